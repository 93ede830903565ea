// Cases that ask for an accuracy in place of a mesh. Each runs a refinement study of its own.

import { buildOf } from "../compiler/build.js";
import { moduleOf } from "../compiler/modules.js";
import { InputError } from "../errors.js";
import { valueAt } from "../problem/schema/document.js";
import { carrying } from "../problem/schema/states.js";
import type { Problem } from "../problem/types.js";
import type { Summary } from "../results/summary.js";
import { describeShortfall, isOwnName, isShortfall } from "../run/refinement/goal.js";
import { degreesOf, firstPlan, problemOn } from "../run/refinement/runs.js";
import { CHOSEN, type Goal } from "../run/refinement/types.js";
import type { SimulateOptions } from "../run/types.js";
import type { Setting } from "./settings.js";
import type { Case, Job, SweepOptions } from "./types.js";
import { oneLine } from "./warnings.js";

const GOAL_KEYS = ["accuracy", "budget"];
/** By dimension, roughly the most cells along an axis that a study reaches within its default budget. */
const FINEST_CELLS = [1e5, 1000, 100];

/**
 * Separates the settings that mean `--accuracy` and `--budget` from the rest. If the problem has a parameter of either
 * name, the setting is for that parameter. `load` resolves the case's problem. The case's `own` settings override the
 * options, and the options override the other settings.
 */
export function splitGoal(
  settings: Setting[],
  own: Setting[],
  options: SweepOptions,
  load: (settings: Setting[]) => Problem,
) {
  const named = settings.filter(({ key }) => GOAL_KEYS.includes(key));
  const bare = named.length > 0 && load(settings.filter((setting) => !named.includes(setting)));
  const flags = named.filter(({ key }) => bare && !isOwnName(bare, key));
  const asked: Record<string, unknown> = {
    accuracy: options.accuracy,
    accuracyOf: options.accuracyOf,
    budget: options.budget,
  };
  for (const setting of flags) {
    const { key, value, where } = setting;
    if (asked[key] !== undefined && where.startsWith("--vary")) {
      throw new InputError(`${where}: ${key} is both varied and fixed. Leave one of the two out.`);
    }
    if (asked[key] === undefined || own.includes(setting))
      asked[key] = (typeof value === "string" && Number(value)) || value;
  }
  return { asked: asked as SimulateOptions, rest: settings.filter((setting) => !flags.includes(setting)) };
}

/** The options that make `simulate` run a case's study. */
export function studyOptions({ problem, goal }: Case): SimulateOptions {
  if (!goal) return {};
  const kept = goal.kept.map((name) => [`${CHOSEN[name]}.${name}`, valueAt(problem, [CHOSEN[name], name])]);
  return { accuracy: goal.asked, accuracyOf: goal.of, budget: goal.budget, set: Object.fromEntries(kept) };
}

/**
 * The problem of a study's first run, and a guess at that of its last. With jumps in the flow, the error is about 1 /
 * n, where n counts the finest cells along an axis.
 */
export function endsOfStudy(problem: Problem, goal: Goal): [first: Problem, last: Problem] {
  const task = { ...goal, problem };
  const plan = firstPlan(task);
  const first = problemOn(task, plan);
  const finest = Math.min(1 / goal.asked, FINEST_CELLS[problem.mesh.cells.length - 1]);
  const levels = Math.max(plan.depth, Math.round(Math.log2(finest / plan.base)));
  return [first, { ...first, mesh: { ...first.mesh, levels } }];
}

/** Compiles every kernel that a study may need. Cases that run side by side would otherwise each compile it. */
export async function compileStudy({ problem, goal, kernel }: Case, { velocities = [] }: Job): Promise<void> {
  for (const degree of goal ? degreesOf({ ...goal, problem }) : []) {
    await moduleOf({ ...buildOf(carrying(problem, velocities), kernel), degree });
  }
}

/** The problem of a study's result, with the case's own settings put back in place of those that the study chose. */
export function beforeStudy(settings: Problem, { problem, goal }: Case): Problem {
  if (!goal) return settings;
  const { degree, cfl, sweeps } = problem.scheme;
  return { ...settings, mesh: problem.mesh, scheme: { ...settings.scheme, degree, cfl, sweeps } };
}

/**
 * Brings the warning of an accuracy that was not met up to date from the summary, since the case may have been resumed
 * with a larger budget.
 */
export function withShortfall(warned: string[], summary?: Summary): string[] {
  const now = summary?.accuracy?.met === false ? [oneLine(describeShortfall(summary.accuracy))] : [];
  return [...warned.filter((warning) => !isShortfall(warning)), ...now];
}
