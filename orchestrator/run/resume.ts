import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../errors.js";
import { CHECKPOINT_FILE } from "../results/checkpoint.js";
import { isFolder } from "../results/solution.js";
import { isResumable, ResultFolder, STUDY_FILE } from "./folder.js";
import { outlastLock, refuseIfLocked } from "./lock.js";
import { checkOptions, RESUME_RULES } from "./options.js";
import { continueRun } from "./start.js";
import type { Result, ResumeOptions } from "./types.js";

/** The result folder that a path means: itself, or the one that holds the checkpoint that it names. */
export function folderToResume(path: string): string {
  if (typeof path !== "string") throw new InputError("resume needs the path of a result folder.");
  const folder = basename(path) === CHECKPOINT_FILE && !isFolder(path) ? dirname(path) : path;
  if (!isFolder(folder)) {
    const cause = existsSync(folder) ? "it is a file" : "there is no such folder";
    throw new InputError(`cannot resume ${folder}: ${cause}. Name the folder that holds the run's ${CHECKPOINT_FILE}.`);
  }
  if (!isResumable(folder)) {
    refuseIfLocked(folder);
    throw new InputError(
      `cannot resume ${folder}: it holds no ${CHECKPOINT_FILE}. A run that ends before its first checkpoint must start again.`,
    );
  }
  return folder;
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
  try {
    if (existsSync(folder.file(STUDY_FILE)))
      return await (await import("./refinement/study.js")).continueStudy(folder, options);
    const flag = options.budget !== undefined ? "--budget" : options.accuracyOf !== undefined && "--accuracy-of";
    if (flag) throw new InputError(`${flag} is for a run with --accuracy, and ${path} had none.`);
    return await continueRun(folder, options);
  } finally {
    folder.close();
  }
}
