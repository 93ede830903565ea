// The two ways into a climb: a new ladder, and one that a folder holds.

import { InputError } from "../../errors.js";
import type { Problem } from "../../problem/types.js";
import type { SnapshotPlan } from "../../results/checkpoint.js";
import { SUMMARY_FILE } from "../../results/summary.js";
import { resolveProblem } from "../../setup/resolve.js";
import { LADDER_FILE, type ResultFolder } from "../folder.js";
import { DEFAULT_CHECKPOINT_SECONDS } from "../options.js";
import { continueRun } from "../start.js";
import type { Result, ResumeOptions, SimulateOptions } from "../types.js";
import { judge } from "./estimate.js";
import { Climb } from "./refine.js";
import { promote, readLadder } from "./store.js";
import type { Goal, Ladder } from "./types.js";

export function startLadder(
  problem: Problem,
  goal: Goal,
  snapshotPlan: SnapshotPlan,
  options: SimulateOptions,
): Promise<Partial<Result>> {
  const { kernel, checkpointEvery = DEFAULT_CHECKPOINT_SECONDS } = options;
  const stored = {
    ...problem,
    initial: typeof problem.initial === "function" ? ("function" as const) : problem.initial,
  };
  const ladder = {
    ...goal,
    problem: stored,
    kernel,
    checkpointEvery,
    snapshotPlan,
    seconds: 0,
    steps: [],
    failures: 0,
  };
  return new Climb(ladder, problem, options).toEnd();
}

/** Takes the best run on to a later time, as an ordinary run: the ladder says nothing of its error there. */
function extend(folder: ResultFolder, ladder: Ladder, options: ResumeOptions): Promise<Partial<Result>> {
  if (!ladder.reason && !judge(ladder).met) {
    throw new InputError(`${folder.path} is still on its way to an accuracy. Resume it without --t-end first.`);
  }
  promote(folder);
  return continueRun(folder, options, () => {
    folder.remove([SUMMARY_FILE, LADDER_FILE]);
    options.onWarning?.(`the estimate of the error was for t = ${ladder.problem.t_end}, and is dropped.`);
  });
}

export function continueLadder(folder: ResultFolder, options: ResumeOptions): Promise<Partial<Result>> {
  const ladder = readLadder(folder);
  const { tEnd, budget = ladder.budget, checkpointEvery = ladder.checkpointEvery } = options;
  if (resolveProblem(ladder.problem, { tEnd }).t_end !== ladder.problem.t_end) return extend(folder, ladder, options);
  // More time or memory is a reason to try again.
  if (options.budget !== undefined || options.memoryLimit !== undefined) ladder.reason = undefined;
  return new Climb({ ...ladder, budget, checkpointEvery }, ladder.problem, options, folder).toEnd();
}
