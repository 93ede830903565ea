// Which run comes next. Every step shrinks every cell, in smooth flow too: a part of the mesh that stayed as it was
// would keep its error, and hide it from the differences. So the base mesh always grows, and a level is added for jumps.

import { radialPower } from "../../axes.js";
import { LIMITS } from "../../problem/limits.js";
import type { Problem } from "../../problem/types.js";
import { resolveProblem } from "../../setup/resolve.js";
import { isSmooth, LEAST_GROWTH, SAFETY, SHORTEST, type Verdict } from "./estimate.js";
import { CHOSEN, type Chosen, type FinishedRun, type Goal, type RunPlan, type Study } from "./types.js";

type Task = Goal & { problem: Problem };

/**
 * By dimension: the first mesh, and how many times finer a step makes the jumps, as a rule and at most.
 * The last step's `aim` is a share of the target, and well under `SAFETY`, since a near miss costs a whole run more.
 */
const STRATEGIES = [
  { base: 16, tolerance: 0.03, usual: 3.2, longest: 5, aim: 0.56, highestDegree: 7 },
  { base: 8, tolerance: 0.15, usual: 2.5, longest: 3.2, aim: 0.64, highestDegree: 7 },
  { base: 4, tolerance: 0.2, usual: 2, longest: 2.5, aim: 0.68, highestDegree: 5 },
];
const LONGEST_SMOOTH = 2;
/** The least share of a usual step, until the runs have shown an order. */
const EARLY_STEP = 0.8;
/** After a run of fewer DOF updates, a short cut would save about a second, and blur the estimate. */
const CHEAP = 3e5;

/** Where the error lies at jumps, their subcells are cheapest at this degree. */
const JUMP_DEGREE = 2;
/** Where under `FEW_TROUBLED` of the work is on jumps, the smooth flow between them is cheaper at this one. */
const MIXED_DEGREE = 4;
const FEW_TROUBLED = 0.04;
/** The mesh's indicator is a mode that the cell holds, so it is far above the error, which is of those that it lacks. */
const ROUGHNESS = 100;
const MUCH_REFINED = 1 / 3;
/** A tolerance below this would refine on rounding errors. */
const LEAST_TOLERANCE = 1e-10;
const DEFAULT_CFL = 0.9;
/** Of the time step, after each run that failed. */
const CAUTION = 0.7;

const strategyOf = ({ mesh }: Problem) => STRATEGIES[mesh.cells.length - 1];

function meanCells({ mesh: { cells } }: Problem): number {
  return cells.reduce((product, count) => product * count) ** (1 / cells.length);
}

const keepsDepth = ({ problem, kept }: Task): boolean => kept.includes("levels") || !problem.mesh.adapt;

export function firstPlan(task: Task): RunPlan {
  const { problem, kept } = task;
  const { mesh, scheme } = problem;
  return {
    degree: kept.includes("degree") ? scheme.degree : JUMP_DEGREE,
    base: kept.includes("cells") ? meanCells(problem) : strategyOf(problem).base,
    depth: keepsDepth(task) ? mesh.levels : Math.max(1, ...mesh.refine.map(({ level }) => level)),
    tolerance: kept.includes("tolerance") ? mesh.tolerance : strategyOf(problem).tolerance,
    failures: 0,
  };
}

function smoothDegree({ problem, asked }: Task): number {
  const digits = Math.round(-Math.log10(asked));
  return Math.max(MIXED_DEGREE, Math.min(digits - 2, strategyOf(problem).highestDegree));
}

/** The degree never falls, so the last run is always the best. */
function degreeAfter(task: Task, last: FinishedRun, { estimate }: Verdict): number {
  const { problem, kept, asked } = task;
  if (kept.includes("degree") || last.troubledFraction >= FEW_TROUBLED) return last.degree;
  // Each change costs runs that show the new order, so none is made within a step of the goal.
  const isNear = estimate !== null && estimate <= strategyOf(problem).usual * SAFETY * asked;
  if (isNear && last.dofUpdates >= CHEAP) return last.degree;
  const degree = isSmooth(last) ? smoothDegree(task) : MIXED_DEGREE;
  return degree >= last.degree + 2 ? degree : last.degree;
}

/** How many times finer the next run should be: one that meets the goal if that is within a step. */
function strideAfter(
  { problem, asked }: Task,
  last: FinishedRun,
  { estimate, order, sound }: Verdict,
  isFast: boolean,
): number {
  const { usual, longest } = isFast ? { usual: SHORTEST, longest: LONGEST_SMOOTH } : strategyOf(problem);
  if (estimate === null || (order && !sound)) return usual;
  const needed = (estimate / (strategyOf(problem).aim * asked)) ** (1 / (order ?? 1));
  // A short step cannot show an order among its scatter, and a long one is a gamble without an order.
  const least = last.dofUpdates < CHEAP ? usual : Math.max(SHORTEST, order ? 0 : EARLY_STEP * usual);
  if (needed <= (order || isFast ? longest : usual)) return Math.max(least, needed);
  return isFast && order ? Math.min(longest, Math.max(SHORTEST, needed / SHORTEST)) : usual;
}

/** Smooth flow keeps its count of nodes, and is refined wherever it is much rougher than the error so far. */
function atDegree({ kept, asked }: Task, last: FinishedRun, degree: number): RunPlan {
  const { base, depth, tolerance, failures } = last;
  const plan = { degree, base, depth, tolerance, failures };
  if (!isSmooth(last)) return plan;
  const rough = Math.max(ROUGHNESS * (last.difference ?? last.initialError.density), asked, LEAST_TOLERANCE);
  return {
    ...plan,
    base: kept.includes("cells") ? base : Math.max(4, Math.ceil((base * (last.degree + 1)) / (degree + 1))),
    tolerance: kept.includes("tolerance") ? tolerance : Math.min(tolerance, rough),
  };
}

/**
 * Smooth flow converges evenly only on a mesh whose levels keep their places. So it gives up levels that it has not used,
 * and a base level that saves it little.
 */
function flattened(task: Task, last: FinishedRun): FinishedRun {
  const isFree = !keepsDepth(task) && !task.kept.includes("cells") && task.problem.mesh.refine.length === 0;
  if (!isFree || !isSmooth(last)) return last;
  if (last.deepest === 0) return { ...last, depth: 0 };
  return last.refined > MUCH_REFINED ? { ...last, base: 2 * last.base, depth: last.deepest - 1 } : last;
}

function planAfter(study: Study, verdict: Verdict): RunPlan {
  const last = flattened(study, study.steps[study.steps.length - 1]);
  const keeps = (name: Chosen) => study.kept.includes(name);
  const degree = degreeAfter(study, last, verdict);
  if (degree > last.degree) return atDegree(study, last, degree);

  // A jump that is too weak to trouble a cell shows in the order.
  const isFast = isSmooth(last) && (verdict.order ?? Infinity) >= 2;
  const stride = strideAfter(study, last, verdict, isFast);
  const mayDeepen = !isFast && !keepsDepth(study) && last.levels + 2 <= LIMITS.levels;
  const deepens = mayDeepen && stride >= (keeps("cells") ? 3 : 2 * LEAST_GROWTH);
  const split = deepens ? 2 : 1;
  const base = keeps("cells") ? 2 * last.base : Math.ceil((last.base * stride) / split);
  // The indicator falls as this power of the width. Thresholds that fall with it keep smooth flow on its levels.
  const power = degree > 3 ? degree - 1 : degree;
  const tightening = keeps("tolerance") ? 1 : Math.min(1, split / (base / last.base) ** power);
  const tolerance = Math.max(last.tolerance * tightening, Math.min(last.tolerance, LEAST_TOLERANCE));
  return { degree, base, depth: last.depth + Number(deepens), tolerance, failures: last.failures };
}

/** In place of a run that failed comes one whose faces fall elsewhere. */
export function nextPlan(study: Study, verdict: Verdict): RunPlan {
  const { steps, kept, failures } = study;
  const plan = steps.length === 0 ? firstPlan(study) : planAfter(study, verdict);
  const growth = (kept.includes("cells") ? 2 : LEAST_GROWTH) ** (failures - plan.failures);
  return growth === 1 ? plan : { ...plan, base: plan.base * growth, failures };
}

/** The degrees that a study may come to. */
export function degreesOf(task: Task): number[] {
  const { degree } = firstPlan(task);
  return task.kept.includes("degree") ? [degree] : [...new Set([degree, MIXED_DEGREE, smoothDegree(task)])];
}

/** The problem as a plan runs it. */
export function problemOn({ problem, kept }: Task, { degree, base, depth, tolerance, failures }: RunPlan): Problem {
  const { mesh, scheme, domain } = problem;
  const scale = base / meanCells(problem);
  // Base cells that the user gave are all halved instead.
  const halvings = kept.includes("cells") ? Math.round(Math.log2(scale)) : 0;
  // A thin domain must be refined across its width too.
  const cells = mesh.cells.map((count) => Math.round(Math.max(count * scale, base / 4)));
  const isAtLimit = degree === JUMP_DEGREE && scheme.cfl === DEFAULT_CFL && radialPower(domain) === 0;
  const chosen = {
    degree,
    cfl: failures > 0 ? Math.min(scheme.cfl, 1) * CAUTION ** failures : isAtLimit ? 1 : scheme.cfl,
    sweeps: Math.max(2, degree),
    cells,
    levels: depth + halvings,
    tolerance,
  };
  const free = (Object.keys(CHOSEN) as Chosen[]).filter((name) => !kept.includes(name));
  const set = Object.fromEntries(free.map((name) => [`${CHOSEN[name]}.${name}`, chosen[name]]));
  const planned = resolveProblem(problem, { set });
  if (halvings === 0) return planned;
  const regions = [...planned.mesh.refine, { level: 0 }].map((region) => ({
    ...region,
    level: region.level + halvings,
  }));
  return resolveProblem(planned, { set: { "mesh.refine": regions } });
}

/** The seconds that a run should take, from those of the last. */
export function forecast(last: FinishedRun, next: RunPlan): number {
  const dimension = last.cells.length;
  const growth = next.base / last.base;
  const nodes = (next.degree + 1) / (last.degree + 1);
  // A troubled cell has about two more in its buffer. Their band is one dimension short of the domain.
  const onJumps = Math.min(1, 3 * last.troubledFraction);
  const jumps = (growth * 2 ** (next.depth - last.depth)) ** (1.1 * dimension);
  const work = nodes ** (dimension + 1.5) * (onJumps * jumps + (1 - onJumps) * growth ** (dimension + 1));
  return last.seconds + last.stepping * (work - 1);
}
