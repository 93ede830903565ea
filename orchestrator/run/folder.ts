import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, RunError } from "../errors.js";
import { CHECKPOINT_FILE } from "../results/checkpoint.js";
import { causeOf, codeOf, targetOfTemporary } from "../results/files.js";
import { HISTORY_FILE } from "../results/history.js";
import { FINAL_FILE } from "../results/solution.js";
import { SUMMARY_FILE } from "../results/summary.js";
import { Lock, refuseIfLocked } from "./lock.js";

export const PICTURE_FILE = "final.png";
/** The record of a refinement study, and the folder of its run that is under way. */
export const STUDY_FILE = "ladder.json";
export const NEXT_RUN_FOLDER = "next-run.tmp";

/** In the order of removal. A summary says that the other files are complete, so it goes first. */
const RESULT_FILES = [
  SUMMARY_FILE,
  STUDY_FILE,
  CHECKPOINT_FILE,
  HISTORY_FILE,
  FINAL_FILE,
  PICTURE_FILE,
  NEXT_RUN_FOLDER,
];

export function snapshotFile(number: number): string {
  return `snapshot-${String(number).padStart(4, "0")}.arrow`;
}

/** The number in a snapshot's name, or NaN for any other file. */
function snapshotNumber(name: string): number {
  return Number(/^snapshot-(\d{4,})\.arrow$/.exec(name)?.[1]);
}

export function resultsAmong(names: string[]): string[] {
  return [...RESULT_FILES.filter((name) => names.includes(name)), ...names.filter((name) => snapshotNumber(name) >= 0)];
}

function namesIn(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw new InputError(`cannot use ${path} as the result folder: ${causeOf(error)}.`);
  }
}

export function isResumable(path: string): boolean {
  return [CHECKPOINT_FILE, STUDY_FILE].some((name) => existsSync(join(path, name)));
}

function refuseIfUsed(path: string): void {
  const results = resultsAmong(namesIn(path));
  if (results.length === 0) return;
  const resumable = isResumable(path) ? ', continue that run with "aderdg resume",' : "";
  throw new InputError(
    `${path} already holds a run's results (${results[0]}). Choose another folder${resumable} or replace them with --force.`,
  );
}

/** Refuses a folder that a new run could not have, and changes nothing. */
export function checkFolder(path: string, force: boolean): void {
  refuseIfLocked(path);
  if (force) namesIn(path);
  else refuseIfUsed(path);
}

/** Makes a folder and its parents. False if it was there. Node's own recursion never returns under /proc. */
export function makeFolder(path: string): boolean {
  if (existsSync(path) || dirname(path) === path) return false;
  makeFolder(dirname(path));
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    return false;
  }
}

const openFolders = new Set<ResultFolder>();

function closeAll(): void {
  for (const folder of openFolders) folder.close();
}

/** A result folder that this run alone may write to. It touches no file but those that runs write. */
export class ResultFolder {
  readonly path: string;
  private made = false;
  private lock?: Lock;

  private constructor(path: string) {
    this.path = resolve(path);
  }

  /** For a new run. With `force` it removes an earlier run's files. */
  static create(path: string, force: boolean): ResultFolder {
    return new ResultFolder(path).take((folder) => {
      if (force) folder.remove(resultsAmong(namesIn(path)));
      else refuseIfUsed(path);
    });
  }

  /** For a run that continues. */
  static reopen(path: string): ResultFolder {
    return new ResultFolder(path).take(() => {});
  }

  /** The path to write a file to. */
  file(name: string): string {
    if (this.lock?.held) return join(this.path, name);
    throw new RunError(`cannot write ${name}: ${this.path} was moved, removed or taken by another run.`);
  }

  remove(names: string[]): void {
    for (const name of names) rmSync(this.file(name), { force: true, recursive: name === NEXT_RUN_FOLDER });
  }

  /** Removes the snapshots from this number on. */
  removeSnapshots(first: number): void {
    this.remove(namesIn(this.path).filter((name) => snapshotNumber(name) >= first));
  }

  /** Releases the lock, and removes the folder if this run made it and wrote nothing. */
  close(): void {
    openFolders.delete(this);
    if (openFolders.size === 0) process.off("exit", closeAll);
    try {
      if (this.lock?.held) this.removeTemporaries();
      this.lock?.release();
      if (this.made) rmdirSync(this.path);
    } catch {
      // The folder holds files or cannot be tidied. That must not hide how the run ended.
    }
  }

  private take(prepare: (folder: ResultFolder) => void): this {
    try {
      this.made = makeFolder(this.path);
      this.lock = new Lock(this.path);
      if (openFolders.size === 0) process.on("exit", closeAll);
      openFolders.add(this);
      prepare(this);
      this.removeTemporaries();
      return this;
    } catch (error) {
      this.close();
      if (!codeOf(error)) throw error;
      throw new InputError(`cannot use ${this.path} as the result folder: ${causeOf(error)}.`);
    }
  }

  private removeTemporaries(): void {
    this.remove(namesIn(this.path).filter((name) => resultsAmong([targetOfTemporary(name) ?? ""]).length > 0));
  }
}
