import type { ProblemInput } from "../problem/types.js";
import { loadProblem } from "../setup/load.js";
import { resolveProblem } from "../setup/resolve.js";
import { checkFolder } from "./folder.js";
import { outlastLock } from "./lock.js";
import { checkOptions, SIMULATE_RULES } from "./options.js";
import { prepareProblem } from "./prepare.js";
import { goalOf } from "./refinement/goal.js";
import { planSnapshots } from "./snapshots.js";
import { startRun } from "./start.js";
import type { Result, SimulateOptions } from "./types.js";

/**
 * Runs a problem to its end time: a built-in name, the path of a problem file, or an object with a file's keys.
 * Rejects with an `InputError` before any stepping or writing, with a `RunError` after, or with the signal's reason.
 */
export function simulate(
  problem: ProblemInput | string,
  options?: SimulateOptions & { tables?: true },
): Promise<Result>;
export function simulate(problem: ProblemInput | string, options: SimulateOptions): Promise<Pick<Result, "summary">>;
export async function simulate(input: ProblemInput | string, options: SimulateOptions = {}): Promise<Partial<Result>> {
  checkOptions(options, SIMULATE_RULES);
  const { out, force = false } = options;
  options.signal?.throwIfAborted();
  const resolved = typeof input === "string" ? loadProblem(input, options) : resolveProblem(input, options);
  const snapshotPlan = planSnapshots(options.snapshots, resolved.t_end);
  const goal = goalOf(resolved, options);
  if (out) await outlastLock(out, options);
  if (out) checkFolder(out, force);
  if (goal) return (await import("./refinement/study.js")).startStudy(resolved, goal, snapshotPlan, options);
  return startRun(await prepareProblem(resolved, options.onWarning), snapshotPlan, options);
}
