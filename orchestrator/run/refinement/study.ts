// Starts a refinement study, or continues the one that a folder holds.

import { InputError } from "../../errors.js";
import type { Problem } from "../../problem/types.js";
import type { SnapshotPlan } from "../../results/checkpoint.js";
import { SUMMARY_FILE, type Summary } from "../../results/summary.js";
import { resolveProblem } from "../../setup/resolve.js";
import { type ResultFolder, STUDY_FILE } from "../folder.js";
import { DEFAULT_CHECKPOINT_SECONDS } from "../options.js";
import { continueRun } from "../start.js";
import type { Result, ResumeOptions, SimulateOptions } from "../types.js";
import { judge } from "./estimate.js";
import { targetName } from "./goal.js";
import { Refinement } from "./refine.js";
import { promote, readStudy } from "./store.js";
import { checkTarget, finalValue } from "./target.js";
import type { Goal, Study } from "./types.js";

export function startStudy(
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
  const study = {
    ...goal,
    problem: stored,
    kernel,
    checkpointEvery,
    snapshotPlan,
    seconds: 0,
    steps: [],
    failures: 0,
  };
  return new Refinement(study, problem, options).toEnd();
}

function refuseIfUnderWay(folder: ResultFolder, study: Study, flag: string): void {
  if (study.reason || judge(study).met) return;
  throw new InputError(`${folder.path} is still on its way to an accuracy. Resume it without ${flag} first.`);
}

/** Turns a study to another quantity. Only its best run is still stored, so that becomes its first. */
function retarget(folder: ResultFolder, study: Study, of: string | undefined): void {
  checkTarget(study.best?.summary.settings ?? study.problem, of);
  refuseIfUnderWay(folder, study, "--accuracy-of");
  const value = finalValue(of, study.best?.summary as Summary);
  const steps = study.steps.slice(-1).map((run) => ({ ...run, difference: null, limiterDifference: undefined, value }));
  Object.assign(study, { of, steps, reason: undefined });
}

/** Takes the best run on to a later time, as an ordinary run: the study says nothing of its error there. */
function extend(folder: ResultFolder, study: Study, options: ResumeOptions): Promise<Partial<Result>> {
  if (options.accuracyOf !== undefined) throw new InputError("--t-end drops the accuracy. Leave out --accuracy-of.");
  refuseIfUnderWay(folder, study, "--t-end");
  promote(folder);
  return continueRun(folder, options, () => {
    folder.remove([SUMMARY_FILE, STUDY_FILE]);
    options.onWarning?.(`the estimate of the error was for t = ${study.problem.t_end}, and is dropped.`);
  });
}

export function continueStudy(folder: ResultFolder, options: ResumeOptions): Promise<Partial<Result>> {
  const study = readStudy(folder);
  const { tEnd, budget = study.budget, checkpointEvery = study.checkpointEvery } = options;
  if (resolveProblem(study.problem, { tEnd }).t_end !== study.problem.t_end) return extend(folder, study, options);
  const of = targetName(study.problem, options.accuracyOf ?? study.of);
  if (of !== study.of) retarget(folder, study, of);
  // More time or memory is a reason to try again.
  if (options.budget !== undefined || options.memoryLimit !== undefined) study.reason = undefined;
  return new Refinement({ ...study, budget, checkpointEvery }, study.problem, options, folder).toEnd();
}
