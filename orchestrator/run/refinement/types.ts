import type { Problem } from "../../problem/types.js";
import type { SnapshotPlan } from "../../results/checkpoint.js";
import type { Summary } from "../../results/summary.js";

/** The settings that a study chooses, unless the user gives them. */
export const CHOSEN = {
  degree: "scheme",
  cfl: "scheme",
  sweeps: "scheme",
  cells: "mesh",
  levels: "mesh",
  tolerance: "mesh",
} as const;

export type Chosen = keyof typeof CHOSEN;

/** What a study climbs towards. */
export interface Goal {
  asked: number;
  /** Seconds, over all its invocations. */
  budget: number;
  /** The settings that stay as the problem has them. */
  kept: Chosen[];
}

/** The mesh and the degree of one run. */
export interface RunPlan {
  degree: number;
  /** Coarsest cells along an axis, as a geometric mean over the axes. */
  base: number;
  /** How often those may be halved. */
  depth: number;
  tolerance: number;
  /** How many runs had failed before it. Each shortens its time step. */
  failures: number;
}

/** How far a run's start is from the initial data: the mean error of density, and that of what moves the gas. */
export interface InitialError {
  density: number;
  motion: number;
}

/** A finished run. */
export interface FinishedRun extends RunPlan {
  cells: number[];
  levels: number;
  /** With its set-up and its comparison. */
  seconds: number;
  /** Without them. */
  stepping: number;
  /** From the run before, by the measure of the accuracy. */
  difference: number | null;
  initialError: InitialError;
  /** The deepest level that it used, and the share of its base cells that were refined, over its steps. */
  deepest: number;
  refined: number;
  troubledFraction: number;
  dofUpdates: number;
}

/** All that a study carries from one invocation to the next. */
export interface Study extends Goal {
  problem: Problem;
  kernel?: string;
  checkpointEvery: number;
  snapshotPlan: SnapshotPlan;
  /** Spent before the run that is under way. */
  seconds: number;
  steps: FinishedRun[];
  /** Runs that could not be kept physical, and were passed over. */
  failures: number;
  /** Of the run that is under way, once it has been set up. */
  started?: InitialError;
  /** The last of the steps. */
  best?: { summary: Summary; warnings: string[] };
  /** Why it stopped short. */
  reason?: string;
}
