import type { Problem } from "../problem/types.js";
import type { Goal } from "../run/refinement/types.js";
import type { SimulateOptions } from "../run/types.js";
import type { Worker } from "../runtime/pool.js";

/** What sets a case apart. A key is a flag's name, a parameter, a dotted key, or "problem". */
export type CaseSettings = Record<string, unknown>;

/** What each task asks of Slurm. */
export interface SlurmOptions {
  partition?: string;
  /** In a form that `sbatch --time` takes, such as "90" or "2-12:00:00". */
  time?: string;
  cpusPerTask?: number;
  account?: string;
  /** Further arguments of `sbatch`, such as "--qos=long". */
  args?: string[];
  /** False returns once the cases are queued. */
  wait?: boolean;
}

export interface SweepProgress {
  /** The fraction that is done of the estimated work of the cases that were left at the start. */
  fraction: number;
  cases: number;
  finished: number;
  failed: number;
  running: number;
}

/** Where and how a family of runs is carried out. None of these changes its answers. */
export interface ScheduleOptions {
  /** The folder that holds the cases' result folders. */
  out: string;
  /** Discards the cases that the folder holds. */
  force?: boolean;
  /** How many cases may run at once. On one machine, every core by default. */
  jobs?: number;
  /** Bytes for all the running cases together, or under Slurm for each task. */
  memory?: number;
  /** Runs the cases as Slurm job arrays. */
  slurm?: SlurmOptions;
  /** Stops the running cases at a checkpoint, or stops waiting for Slurm, then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: SweepProgress) => void;
  /**
   * Is called once for each warning in the rows, for a case that fails while others go on, and for what holds the sweep
   * up.
   */
  onWarning?: (message: string) => void;
  /** Is called for each job array that Slurm accepts. */
  onSubmit?: (array: { job: string; tasks: number; cluster?: string }) => void;
}

/** The options of `simulate` that hold for every case. */
export type FixedOptions = Omit<SimulateOptions, keyof ScheduleOptions | "tables" | "onLadder">;

export interface SweepOptions extends ScheduleOptions, FixedOptions {
  /** Every combination of these values is a case. The last key changes fastest. */
  vary?: Record<string, readonly unknown[]>;
  /** A list of cases, or the path of a TOML file of them. Each is combined with all that `vary` gives. */
  cases?: readonly CaseSettings[] | string;
}

/** The options that the local pool or the Slurm runner is given. */
export interface RunnerOptions extends SweepOptions {
  /** Passes on those of a row's warnings that have not been reported yet. */
  tellWarnings?: (row: SweepRow) => void;
  /** Threads that were started early. */
  started?: Worker[];
}

export type CaseStatus = "finished" | "failed" | "interrupted" | "running" | "queued" | "pending";

/** A case's settings and how it went. Errors are those of the density. A value that does not apply is null. */
export interface SweepRow {
  /** The name of the case's result folder. */
  case: string;
  status: CaseStatus;
  reason: string | null;
  problem: string;
  degree: number;
  /** Base cells along x, and along y. */
  cells: number;
  cellsY: number | null;
  levels: number;
  /** The width along x of the finest cell that the mesh allows. */
  width: number;
  /** The time that the flow has reached. */
  time: number | null;
  wallSeconds: number | null;
  dofUpdates: number | null;
  troubledFraction: number | null;
  driftMass: number | null;
  driftEnergy: number | null;
  errorL1: number | null;
  errorL2: number | null;
  errorMax: number | null;
  /** What the case's problem and its run were warned of, a line for each. */
  warnings: string | null;
  /** The other settings and totals, each varied key, and what an accuracy or a history adds. */
  [column: string]: string | number | null;
}

export interface SweepResult {
  /** An absolute path. */
  folder: string;
  /** The columns that the cases set. */
  varied: string[];
  rows: SweepRow[];
}

/** A validated case, as the sweep's folder stores it. */
export interface Case {
  name: string;
  /** The value of each varied column that is not one of every table. */
  columns: Record<string, string | number | null>;
  problem: Problem;
  kernel: string;
  snapshots?: SimulateOptions["snapshots"];
  /** Present if the case asks for an accuracy. */
  goal?: Goal;
  /** Given only where the case itself sets it. */
  threads?: number;
  /** The SHA-256 of each file that the initial data come from. */
  inputs?: string[];
  /** A hash of the request that the case came from. Absent from the folders of 0.1. */
  request?: string;
  /** The warnings that are known before it runs. */
  warnings?: string[];
}

/** All that decides a sweep's results. */
export interface Manifest {
  varied: string[];
  cases: Case[];
}

/** A case that is still to run, with a guess at its cost. */
export interface Job {
  index: number;
  /** In arbitrary units, proportional to its running time. */
  work: number;
  bytes: number;
  /** `Problem.velocities` once the case's files have been read. */
  velocities?: string[];
}

/** The options that are passed on to a case's run. */
export type CaseOptions = Pick<SimulateOptions, "threads" | "memoryLimit" | "checkpointEvery">;
