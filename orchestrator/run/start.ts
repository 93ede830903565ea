// The two ways into a march: from the initial data, and from a checkpoint.

import { InputError } from "../errors.js";
import { unusedBlocks } from "../problem/conditions/unseen.js";
import type { Conditions, Problem } from "../problem/types.js";
import { warningsOf } from "../problem/warnings.js";
import { CHECKPOINT_FILE, type Checkpoint, type SnapshotPlan, withCheckpoint } from "../results/checkpoint.js";
import { HISTORY_FILE } from "../results/history.js";
import { conditionsOf } from "../setup/conditions.js";
import { resolveProblem } from "../setup/resolve.js";
import { PICTURE_FILE, ResultFolder } from "./folder.js";
import { type MarchOptions, march } from "./march.js";
import { DEFAULT_CHECKPOINT_SECONDS, solverOptions } from "./options.js";
import type { Sitting } from "./recorder.js";
import type { Result, SimulateOptions } from "./types.js";

async function historyFor(problem: Problem, { onWarning }: SimulateOptions) {
  return problem.history && new (await import("./history/history.js")).History(problem, onWarning);
}

export type StartOptions = SimulateOptions & MarchOptions;

/** Hears that the solver is ready, before anything is written. */
type OnReady = (sitting: Sitting) => void | Promise<void>;

export async function startRun(
  { problem, conditions }: { problem: Problem; conditions: Conditions },
  snapshotPlan: SnapshotPlan,
  options: StartOptions,
  onReady?: OnReady,
): Promise<Partial<Result>> {
  const { out, force = false, checkpointEvery = DEFAULT_CHECKPOINT_SECONDS } = options;
  const settings = solverOptions(options, options.kernel);
  const { Solver } = await import("../stepping/solver.js");
  const solver = await Solver.start(problem, conditions, settings, options);
  const record = { kernel: solver.kernel, wallSeconds: 0, checkpointEvery, snapshotPlan, snapshots: [] };
  const sitting: Sitting = { problem, solver, threads: settings.threads, record };
  try {
    sitting.history = await historyFor(problem, options);
    await onReady?.(sitting);
    if (out) sitting.folder = ResultFolder.create(out, force);
    const warnings = [
      ...(options.isRung ? [] : warningsOf(problem)),
      ...unusedBlocks(problem, conditions.initialPatch),
    ];
    for (const warning of warnings) options.onWarning?.(warning);
    return await march(sitting, options);
  } finally {
    sitting.folder?.close();
    await solver.close();
  }
}

async function restore(
  { problem: stored, solver: state, run, leaves }: Checkpoint,
  options: StartOptions,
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

export async function continueRun(
  folder: ResultFolder,
  options: StartOptions,
  onReady?: OnReady,
): Promise<Partial<Result>> {
  let sitting: Sitting | undefined;
  try {
    sitting = await withCheckpoint(folder.file(CHECKPOINT_FILE), (checkpoint) => restore(checkpoint, options));
    sitting.folder = folder;
    sitting.history = await historyFor(sitting.problem, options);
    sitting.history?.recover(folder.file(HISTORY_FILE), sitting.solver.time);
    await onReady?.(sitting);
    // A killed run may have taken snapshots after its checkpoint.
    folder.removeSnapshots(sitting.record.snapshots.length);
    if (sitting.solver.time < sitting.problem.t_end) folder.remove([PICTURE_FILE]);
    return await march(sitting, options);
  } finally {
    await sitting?.solver.close();
  }
}
