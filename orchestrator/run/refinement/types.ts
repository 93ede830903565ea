// A refinement study solves one problem on ever finer meshes. `ladder.json` stores a `Study`, with these field names.

import type { Problem } from "../../problem/types.js";
import type { SnapshotPlan } from "../../results/checkpoint.js";
import type { Summary } from "../../results/summary.js";

/** The settings that a study chooses unless the user gives them, each with its table in a problem file. */
export const CHOSEN = {
  degree: "scheme",
  cfl: "scheme",
  sweeps: "scheme",
  cells: "mesh",
  levels: "mesh",
  tolerance: "mesh",
} as const;

export type Chosen = keyof typeof CHOSEN;

/** What the user asks of a study. */
export interface Goal {
  /** The relative error to reach. */
  asked: number;
  /** The field or the column of the history whose error that is. Absent for the density. */
  of?: string;
  /** Seconds, over all invocations. */
  budget: number;
  /** The settings that stay as the problem has them. */
  kept: Chosen[];
}

/** The mesh and the degree of one run. */
export interface RunPlan {
  degree: number;
  /** The base cells along an axis, as a geometric mean over the axes. */
  base: number;
  /** How often a base cell may be halved. */
  depth: number;
  tolerance: number;
  /** How many runs had failed before it. Each failure shortens the time step. */
  failures: number;
}

/** What a run's first mesh misses of the initial data and the potential. Each is a relative mean error. */
export interface InitialError {
  density: number;
  /** Of pressure and velocity. */
  motion: number;
  /** The mass that would gather in the part of the potential that the mesh misses. */
  potential?: number;
  /** Of the worst tracer. */
  tracers?: number;
}

/** What a run's mesh cannot carry of the waves that enter through the sides, relative to the mass in the domain. */
export interface InflowError {
  gas: number;
  /** Of the worst tracer, relative to that tracer's mass. */
  tracers: number;
}

export interface FinishedRun extends RunPlan {
  cells: number[];
  levels: number;
  /** The whole time that it took, with its set-up and its comparisons. */
  seconds: number;
  /** The time of its steps alone. */
  stepping: number;
  /** Its relative difference from the run before, in the quantity that the goal names. */
  difference: number | null;
  /** The same from a run on its own mesh with another slope limiter. Present where cooling is unresolved. */
  limiterDifference?: number;
  /** The final value, where the goal names a column of the history. */
  value?: number;
  initialError: InitialError;
  inflowError?: InflowError;
  /** By variable, the mean deviation from the mean at the end, relative to that variable's scale. */
  variations?: [variable: string, variation: number][];
  /** The deepest level that it used. */
  deepest: number;
  /** The share of its base cells that were refined, averaged over its steps. */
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
  /** The time that was spent before the run that is under way. */
  seconds: number;
  /** The finished runs, from the coarsest. */
  steps: FinishedRun[];
  /** How many runs could not be kept physical, and were passed over. */
  failures: number;
  /** Present while a run is under way, once it has been set up. */
  started?: InitialError;
  /** The last finished run. */
  best?: { summary: Summary; warnings: string[] };
  /** Why the study stopped short of its goal. */
  reason?: string;
}
