import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { conditionsOf } from "../problem/conditions.js";
import { resolveProblem } from "../problem/resolve.js";
import { CHECKPOINT_FILE, type Checkpoint, withCheckpoint } from "../results/checkpoint.js";
import { isFolder } from "../results/solution.js";
import { PICTURE_FILE, ResultFolder } from "./folder.js";
import { outlastLock, refuseIfLocked } from "./lock.js";
import { march } from "./march.js";
import { checkOptions, RESUME_RULES, solverOptions } from "./options.js";
import type { Sitting } from "./recorder.js";
import type { Result, ResumeOptions } from "./types.js";

/** The result folder that a path means: itself, or the one that holds the checkpoint that it names. */
export function folderToResume(path: string): string {
  if (typeof path !== "string") throw new InputError("resume needs the path of a result folder.");
  const folder = basename(path) === CHECKPOINT_FILE && !isFolder(path) ? dirname(path) : path;
  if (!isFolder(folder)) {
    const cause = existsSync(folder) ? "it is a file" : "there is no such folder";
    throw new InputError(`cannot resume ${folder}: ${cause}. Name the folder that holds the run's ${CHECKPOINT_FILE}.`);
  }
  if (!existsSync(join(folder, CHECKPOINT_FILE))) {
    refuseIfLocked(folder);
    throw new InputError(
      `cannot resume ${folder}: it holds no ${CHECKPOINT_FILE}. A run that ends before its first checkpoint must start again.`,
    );
  }
  return folder;
}

async function restore(
  { problem: stored, solver: state, run, leaves }: Checkpoint,
  options: ResumeOptions,
): Promise<Sitting> {
  const { tEnd, checkpointEvery = run.checkpointEvery } = options;
  const problem = tEnd === undefined ? stored : resolveProblem(stored, { tEnd });
  if (problem.t_end < state.time) {
    throw new InputError(
      `t_end is ${problem.t_end}, but the checkpoint is already at t = ${state.time}. Give a later time.`,
    );
  }
  const settings = solverOptions(options, run.kernel);
  const { Solver } = await import("../stepping/solver.js");
  const solver = await Solver.restore(problem, conditionsOf(problem), settings, state, leaves);
  return { problem, solver, threads: settings.threads, record: { ...run, checkpointEvery } };
}

/**
 * Continues the run in a result folder from its checkpoint, to the same bits as an unbroken run.
 * With `tEnd` it extends a finished run.
 */
export function resume(folder: string, options?: ResumeOptions & { tables?: true }): Promise<Result>;
export function resume(folder: string, options: ResumeOptions): Promise<Pick<Result, "summary">>;
export async function resume(path: string, options: ResumeOptions = {}): Promise<Partial<Result>> {
  checkOptions(options, RESUME_RULES);
  options.signal?.throwIfAborted();
  await outlastLock(folderToResume(path), options);
  const folder = ResultFolder.reopen(folderToResume(path));
  let sitting: Sitting | undefined;
  try {
    sitting = await withCheckpoint(folder.file(CHECKPOINT_FILE), (checkpoint) => restore(checkpoint, options));
    // A killed run may have taken snapshots after its checkpoint.
    folder.removeSnapshots(sitting.record.snapshots.length);
    if (sitting.solver.time < sitting.problem.t_end) folder.remove([PICTURE_FILE]);
    return await march({ ...sitting, folder }, options);
  } finally {
    folder.close();
    await sitting?.solver.close();
  }
}
