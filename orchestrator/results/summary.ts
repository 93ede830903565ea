import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import type { Problem } from "../problem/types.js";
import type { Statistics } from "../stepping/types.js";
import type { Variable } from "../systems/state.js";
import { causeOf } from "./files.js";
import { checkVersion } from "./format.js";
import { isFolder } from "./solution.js";

export const SUMMARY_FILE = "summary.json";

/** The mean, the root mean square and the greatest of |result - reference|. Means are by true volume. */
export interface Norms {
  l1: number;
  l2: number;
  max: number;
}

/** The errors of the variables that the reference has. */
export interface ErrorReport extends Partial<Record<Variable, Norms>> {
  /** What the reference is, in words. */
  against: string;
  tracers?: Record<string, Norms>;
}

/** How near a run came to the accuracy that was asked: a mean error of density, over the mean density. */
export interface Accuracy {
  asked: number;
  /** The field or the column of the history that was measured, unless that is the density. */
  of?: string;
  /** Null after a single run. */
  estimate: number | null;
  met: boolean;
  /** Why it was not met. */
  reason?: string;
  /** From the coarsest to the one that was kept, each with its `difference` from the one before. */
  runs: { degree: number; cells: number[]; levels: number; seconds: number; difference: number | null }[];
}

/** What a run was and how it went. `summary.json` holds it. */
export interface Summary extends Statistics {
  version: number;
  status: "finished" | "interrupted" | "failed";
  /** Why it failed. */
  reason?: string;
  /** The problem's name. */
  problem: string;
  /** The problem, with every setting resolved. */
  settings: Problem;
  kernel: string;
  threads: number;
  /** The time spent stepping, summed over all invocations of a resumed run. */
  wallSeconds: number;
  /** The time of each snapshot so far. */
  snapshots: number[];
  /** The last row of the history, where the problem has one. */
  history?: Record<string, number | null>;
  /** Against the problem's `[solution]`, if it has one that holds at `time`. */
  error?: ErrorReport;
  /** Present if the run was asked for an accuracy. */
  accuracy?: Accuracy;
}

/** Reads a result folder's summary, or a summary file. */
export function readSummary(path: string): Summary {
  const file = isFolder(path) ? join(path, SUMMARY_FILE) : path;
  let summary: Summary;
  try {
    summary = JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError(`${file} is not an aderdg summary: it is not valid JSON.`);
    throw new InputError(`cannot read ${file}: ${causeOf(error)}.`);
  }
  checkVersion(file, "summary", summary?.version);
  if (!summary.settings || !summary.status)
    throw new InputError(`${file} is not an aderdg summary: it has no settings.`);
  return summary;
}
