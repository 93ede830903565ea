// Plans the next run of a study. Each run shrinks every cell, even in smooth flow, because a part of the mesh that stayed
// as it was would keep its error and hide it from the differences. So the base mesh always grows, and jumps gain levels.

import { radialPower } from "../../axes.js";
import { LIMITS } from "../../problem/limits.js";
import type { Problem } from "../../problem/types.js";
import { resolveProblem } from "../../setup/resolve.js";
import { isSmooth, LEAST_GROWTH, LEAST_RATIO, SAFETY, type Verdict } from "./estimate.js";
import { CHOSEN, type Chosen, type FinishedRun, type Goal, type RunPlan, type Study } from "./types.js";

type Task = Goal & { problem: Problem };

/**
 * By dimension. `base` and `tolerance` give the first mesh. From run to run the cells at jumps shrink by the ratio `usual`,
 * and at most by `greatest`. The last run aims at the share `aim` of the target, well under `SAFETY`, since a near miss
 * costs a whole run more.
 */
const STRATEGIES = [
  { base: 16, tolerance: 0.03, usual: 3.2, greatest: 5, aim: 0.56, highestDegree: 7 },
  { base: 8, tolerance: 0.15, usual: 2.5, greatest: 3.2, aim: 0.64, highestDegree: 7 },
  { base: 4, tolerance: 0.2, usual: 2, greatest: 2.5, aim: 0.68, highestDegree: 5 },
];
/** The greatest ratio of resolutions in smooth flow. */
const GREATEST_SMOOTH = 2;
/** Until the runs have shown an order, the ratio is at least this share of the usual one. */
const EARLY_SHARE = 0.8;
/** After a run of fewer DOF updates, a smaller ratio would save about a second and make the estimate less certain. */
const CHEAP = 3e5;

/** Where the error lies at jumps, it is cheapest to reduce at this degree. */
const JUMP_DEGREE = 2;
/** Where under `FEW_TROUBLED` of the cell updates are troubled, the smooth flow between jumps is cheaper at this degree. */
const MIXED_DEGREE = 4;
const FEW_TROUBLED = 0.04;
/** The refinement indicator over the error. The first measures a mode that a cell holds, and the second those it lacks. */
const ROUGHNESS = 100;
/** A base level with more than this share of its cells refined saves too little to keep. */
const MUCH_REFINED = 1 / 3;
/** A tolerance below this would refine on rounding errors. */
const LEAST_TOLERANCE = 1e-10;
const DEFAULT_CFL = 0.9;
/** Multiplies the time step after each run that failed. */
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
  // After a change of degree it takes further runs to show the new order, so none is made within one run of the goal.
  const isNear = estimate !== null && estimate <= strategyOf(problem).usual * SAFETY * asked;
  if (isNear && last.dofUpdates >= CHEAP) return last.degree;
  const degree = isSmooth(last) ? smoothDegree(task) : MIXED_DEGREE;
  return degree >= last.degree + 2 ? degree : last.degree;
}

/** How many times finer the next run should be: enough to meet the goal, if one run can do that. */
function ratioAfter(
  { problem, asked }: Task,
  last: FinishedRun,
  { estimate, order, sound }: Verdict,
  isFast: boolean,
): number {
  const { usual, greatest } = isFast ? { usual: LEAST_RATIO, greatest: GREATEST_SMOOTH } : strategyOf(problem);
  if (estimate === null || (order && !sound)) return usual;
  const needed = (estimate / (strategyOf(problem).aim * asked)) ** (1 / (order ?? 1));
  // With a small ratio, scatter hides the order. A large ratio is a gamble until the order is known.
  const least = last.dofUpdates < CHEAP ? usual : Math.max(LEAST_RATIO, order ? 0 : EARLY_SHARE * usual);
  if (needed <= (order || isFast ? greatest : usual)) return Math.max(least, needed);
  return isFast && order ? Math.min(greatest, Math.max(LEAST_RATIO, needed / LEAST_RATIO)) : usual;
}

/** The plan for a higher degree. Smooth flow keeps its count of nodes, and is refined where it is rough beside its error. */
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
 * Smooth flow converges at a steady order only if the boundaries between levels stay in place. So its mesh drops the
 * levels that it has not used, and a base level that is mostly refined.
 */
function withFewerLevels(task: Task, last: FinishedRun): FinishedRun {
  const isFree = !keepsDepth(task) && !task.kept.includes("cells") && task.problem.mesh.refine.length === 0;
  if (!isFree || !isSmooth(last)) return last;
  if (last.deepest === 0) return { ...last, depth: 0 };
  return last.refined > MUCH_REFINED ? { ...last, base: 2 * last.base, depth: last.deepest - 1 } : last;
}

function planAfter(study: Study, verdict: Verdict): RunPlan {
  const last = withFewerLevels(study, study.steps[study.steps.length - 1]);
  const keeps = (name: Chosen) => study.kept.includes(name);
  const degree = degreeAfter(study, last, verdict);
  if (degree > last.degree) return atDegree(study, last, degree);

  // A jump that is too weak to trouble a cell still lowers the observed order.
  const isFast = isSmooth(last) && (verdict.order ?? Infinity) >= 2;
  const ratio = ratioAfter(study, last, verdict, isFast);
  const mayDeepen = !isFast && !keepsDepth(study) && last.levels + 2 <= LIMITS.levels;
  const deepens = mayDeepen && ratio >= (keeps("cells") ? 3 : 2 * LEAST_GROWTH);
  const split = deepens ? 2 : 1;
  const base = keeps("cells") ? 2 * last.base : Math.ceil((last.base * ratio) / split);
  // The indicator falls as this power of the width. Thresholds that fall with it keep smooth flow on its levels.
  const power = degree > 3 ? degree - 1 : degree;
  const tightening = keeps("tolerance") ? 1 : Math.min(1, split / (base / last.base) ** power);
  const tolerance = Math.max(last.tolerance * tightening, Math.min(last.tolerance, LEAST_TOLERANCE));
  return { degree, base, depth: last.depth + Number(deepens), tolerance, failures: last.failures };
}

/** After a failed run the base mesh grows again, so that the faces fall in other places. */
export function nextPlan(study: Study, verdict: Verdict): RunPlan {
  const { steps, kept, failures } = study;
  const plan = steps.length === 0 ? firstPlan(study) : planAfter(study, verdict);
  const growth = (kept.includes("cells") ? 2 : LEAST_GROWTH) ** (failures - plan.failures);
  return growth === 1 ? plan : { ...plan, base: plan.base * growth, failures };
}

/** The degrees that a study may use. */
export function degreesOf(task: Task): number[] {
  const { degree } = firstPlan(task);
  return task.kept.includes("degree") ? [degree] : [...new Set([degree, MIXED_DEGREE, smoothDegree(task)])];
}

/** The problem with the mesh and the scheme of a plan. */
export function problemOn({ problem, kept }: Task, { degree, base, depth, tolerance, failures }: RunPlan): Problem {
  const { mesh, scheme, domain } = problem;
  const scale = base / meanCells(problem);
  // The user's base cells are kept, so a finer base is had by refining the whole domain.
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
  // About two refined cells lie beside each troubled one, in a band of one dimension less than the domain.
  const onJumps = Math.min(1, 3 * last.troubledFraction);
  const jumps = (growth * 2 ** (next.depth - last.depth)) ** (1.1 * dimension);
  const work = nodes ** (dimension + 1.5) * (onJumps * jumps + (1 - onJumps) * growth ** (dimension + 1));
  return last.seconds + last.stepping * (work - 1);
}
