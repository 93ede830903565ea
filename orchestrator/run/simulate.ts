import { loadProblem } from "../problem/load.js";
import { resolveProblem } from "../problem/resolve.js";
import type { ProblemInput } from "../problem/types.js";
import { unusedBlocks } from "../problem/unseen.js";
import { warningsOf } from "../problem/warnings.js";
import { checkFolder, ResultFolder } from "./folder.js";
import { outlastLock } from "./lock.js";
import { march } from "./march.js";
import { checkOptions, DEFAULT_CHECKPOINT_SECONDS, SIMULATE_RULES, solverOptions } from "./options.js";
import { prepareProblem } from "./prepare.js";
import { planSnapshots } from "./snapshots.js";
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
  const { out, force = false, checkpointEvery = DEFAULT_CHECKPOINT_SECONDS } = options;
  options.signal?.throwIfAborted();
  const resolved = typeof input === "string" ? loadProblem(input, options) : resolveProblem(input, options);
  const snapshotPlan = planSnapshots(options.snapshots, resolved.t_end);
  if (out) await outlastLock(out, options);
  if (out) checkFolder(out, force);
  const { problem, conditions } = await prepareProblem(resolved, options.onWarning);

  const settings = solverOptions(options, options.kernel);
  const { Solver } = await import("../stepping/solver.js");
  const solver = await Solver.start(problem, conditions, settings, options);
  let folder: ResultFolder | undefined;
  try {
    if (out) folder = ResultFolder.create(out, force);
    for (const warning of [...warningsOf(problem), ...unusedBlocks(problem, conditions.initialPatch)])
      options.onWarning?.(warning);
    const record = { kernel: solver.kernel, wallSeconds: 0, checkpointEvery, snapshotPlan, snapshots: [] };
    return await march({ problem, solver, threads: settings.threads, record, folder }, options);
  } finally {
    folder?.close();
    await solver.close();
  }
}
