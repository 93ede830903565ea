import type { Table } from "apache-arrow";
import type { Overrides } from "../problem/types.js";
import type { Solution } from "../results/solution.js";
import type { Accuracy, Summary } from "../results/summary.js";

export interface Progress {
  time: number;
  tEnd: number;
  /** The steps of the base level. */
  steps: number;
  dofUpdates: number;
  leaves: number;
  /** The time spent on steps, without set-up and files. */
  wallSeconds: number;
}

/** How a run is carried out. None of these changes its answer. */
export interface RunOptions {
  /** Every available core by default. */
  threads?: number;
  /** Bytes that the mesh may take. By default, what the machine and WebAssembly allow. */
  memoryLimit?: number;
  /** Seconds between checkpoints, where there is a folder: 300 by default. */
  checkpointEvery?: number;
  /** False returns the summary alone and builds no table in memory. */
  tables?: boolean;
  /** Stops the run, which writes a checkpoint if it has a folder, then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called before the first step, about twenty times a second, and after the last step. */
  onProgress?: (progress: Progress) => void;
  /** Called about twenty times a second while the initial mesh is being built, once that has taken half a second. */
  onSetUp?: (progress: { level: number; fraction: number; leaves: number }) => void;
  /** Called before each run towards an `accuracy`, with the runs so far. The `seconds` of the next are a forecast. */
  onLadder?: (
    study: Accuracy & { next: { degree: number; cells: number[]; levels: number; seconds: number | null } },
  ) => void;
  /** Called with each warning. A warning does not stop the run. */
  onWarning?: (message: string) => void;
}

export interface SimulateOptions extends Overrides, RunOptions {
  /** Chooses the mesh and the degree, so that the mean error of density, over its mean, is under this. */
  accuracy?: number;
  /** What `accuracy` measures in place of the density: a field, an expression, or a column of the history. */
  accuracyOf?: string;
  /** Seconds that all the runs towards an `accuracy` may take: 600 by default. */
  budget?: number;
  /** The name of a kernel variant. */
  kernel?: string;
  /** How many snapshots, evenly spaced with the last at `t_end`; or their times. */
  snapshots?: number | readonly number[];
  /** The result folder. Without it nothing is written. */
  out?: string;
  /** Replaces the results that `out` already holds. */
  force?: boolean;
}

export interface ResumeOptions extends RunOptions {
  /** A new end time, no earlier than the checkpoint's. */
  tEnd?: number;
  /** A new budget for a run towards an accuracy. The time that it has already spent counts against it. */
  budget?: number;
  /** Another field or column for that accuracy to measure. The study goes on from its best run. */
  accuracyOf?: string;
}

export interface Result {
  solution: Solution;
  /** The snapshots that were taken during this call. */
  snapshots: Solution[];
  summary: Summary;
  /** Where the problem has a `[history]`: a row for each time since 0. */
  history?: Table;
}
