// Cases that ask for an accuracy in place of a mesh.

import { buildOf } from "../compiler/build.js";
import { moduleOf } from "../compiler/modules.js";
import { InputError } from "../errors.js";
import { valueAt } from "../problem/schema/document.js";
import type { Problem } from "../problem/types.js";
import type { Summary } from "../results/summary.js";
import { describeShortfall, isOwnName, isShortfall } from "../run/refinement/goal.js";
import { degreesOf, firstPlan, problemOn } from "../run/refinement/runs.js";
import { CHOSEN, type Goal } from "../run/refinement/types.js";
import type { SimulateOptions } from "../run/types.js";
import type { Setting } from "./settings.js";
import type { Case, SweepOptions } from "./types.js";
import { oneLine } from "./warnings.js";

const GOAL_KEYS = ["accuracy", "budget"];
/** By dimension, about the finest mesh along an axis that a ladder reaches in its default budget. */
const FINEST_CELLS = [1e5, 1000, 100];

/**
 * Parts the settings that are `--accuracy` and `--budget` from the rest. A parameter of either name stays a parameter.
 * `load` resolves the case's problem. Of the settings, a case's `own` override the options, and the others yield to them.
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
  const asked: Record<string, unknown> = { accuracy: options.accuracy, budget: options.budget };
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

/** The options under which `simulate` climbs a case's ladder. */
export function ladderOptions({ problem, goal }: Case): SimulateOptions {
  if (!goal) return {};
  const kept = goal.kept.map((name) => [`${CHOSEN[name]}.${name}`, valueAt(problem, [CHOSEN[name], name])]);
  return { accuracy: goal.asked, budget: goal.budget, set: Object.fromEntries(kept) };
}

/** A ladder's first problem, and a guess at its last: an error at jumps is about one over the finest cells along an axis. */
export function endsOfLadder(problem: Problem, goal: Goal): [first: Problem, last: Problem] {
  const task = { ...goal, problem };
  const rung = firstPlan(task);
  const first = problemOn(task, rung);
  const finest = Math.min(1 / goal.asked, FINEST_CELLS[problem.mesh.cells.length - 1]);
  const levels = Math.max(rung.depth, Math.round(Math.log2(finest / rung.base)));
  return [first, { ...first, mesh: { ...first.mesh, levels } }];
}

/** Compiles the kernels that a ladder may come to need. Cases side by side would otherwise each compile their own. */
export async function compileLadder({ problem, goal, kernel }: Case): Promise<void> {
  for (const degree of goal ? degreesOf({ ...goal, problem }) : []) {
    await moduleOf({ ...buildOf(problem, kernel), degree });
  }
}

/** The problem of a ladder's result, with the case's own settings in place of those that the ladder chose. */
export function beforeLadder(settings: Problem, { problem, goal }: Case): Problem {
  if (!goal) return settings;
  const { degree, cfl, sweeps } = problem.scheme;
  return { ...settings, mesh: problem.mesh, scheme: { ...settings.scheme, degree, cfl, sweeps } };
}

/** A case may have been resumed with a larger budget since it was warned, so its summary says whether it falls short. */
export function withShortfall(heard: string[], summary?: Summary): string[] {
  const now = summary?.accuracy?.met === false ? [oneLine(describeShortfall(summary.accuracy))] : [];
  return [...heard.filter((warning) => !isShortfall(warning)), ...now];
}
