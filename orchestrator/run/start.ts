// Starts a run from its initial data, or continues one from its checkpoint.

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
import type { Invocation } from "./recorder.js";
import type { Result, SimulateOptions } from "./types.js";

async function historyFor(problem: Problem, { onWarning }: SimulateOptions) {
  return problem.history && new (await import("./history/history.js")).History(problem, onWarning);
}

export type StartOptions = SimulateOptions & MarchOptions;

/** Called once the solver is ready, before anything is written. */
type OnReady = (invocation: Invocation) => void | Promise<void>;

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
  const invocation: Invocation = { problem, solver, threads: settings.threads, record };
  try {
    invocation.history = await historyFor(problem, options);
    await onReady?.(invocation);
    if (out) invocation.folder = ResultFolder.create(out, force);
    const warnings = [
      ...(options.isPartOfStudy ? [] : warningsOf(problem)),
      ...unusedBlocks(problem, conditions.initialPatch),
    ];
    for (const warning of warnings) options.onWarning?.(warning);
    return await march(invocation, options);
  } finally {
    invocation.folder?.close();
    await solver.close();
  }
}

async function restore(
  { problem: stored, solver: state, run, leaves }: Checkpoint,
  options: StartOptions,
): Promise<Invocation> {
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
  let invocation: Invocation | undefined;
  try {
    invocation = await withCheckpoint(folder.file(CHECKPOINT_FILE), (checkpoint) => restore(checkpoint, options));
    invocation.folder = folder;
    invocation.history = await historyFor(invocation.problem, options);
    invocation.history?.recover(folder.file(HISTORY_FILE), invocation.solver.time);
    await onReady?.(invocation);
    // A killed run may have taken snapshots after its checkpoint.
    folder.removeSnapshots(invocation.record.snapshots.length);
    if (invocation.solver.time < invocation.problem.t_end) folder.remove([PICTURE_FILE]);
    return await march(invocation, options);
  } finally {
    await invocation?.solver.close();
  }
}
