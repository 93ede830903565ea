import type { Makeup } from "../equations/state.js";

export interface SolverOptions {
  /** Threads that share the work, the calling one included. */
  threads: number;
  /** A name from `engine/variants.ts`. The default variant when absent. */
  kernel?: string;
  /** Bytes that the mesh may take. By default, what the machine and WebAssembly allow. */
  memoryLimit?: number;
}

/** How far the initial mesh has come. */
export interface SetUpProgress {
  /** The level being built, and how much of it is done, from 0 to 1. */
  level: number;
  fraction: number;
  leaves: number;
}

/** How the building of the initial mesh is watched. */
export interface SetUpWatch {
  signal?: AbortSignal;
  onSetUp?: (progress: SetUpProgress) => void;
}

/** A leaf's whole state. The solver reuses the object and its arrays: copy what you keep. */
export interface LeafState {
  level: number;
  /** The cell's index along x, y and z among the cells of its level, or 0 for an absent axis. Up to 2^53. */
  i: number;
  j: number;
  k: number;
  troubled: boolean;
  /**
   * Density, momentum along each axis, energy and each tracer's density at each point in turn, x running fastest.
   * The points are the N+1 Gauss nodes an axis, or the 2N+1 subcells an axis of a troubled cell.
   */
  values: Float64Array;
  /** The `boundsLength` numbers that the next step reads besides the values: ranges and wave speeds. */
  bounds: Float64Array;
}

/** The least and greatest density, pressure, log entropy and fraction of each tracer, and the wave speed along two or three axes. */
export function boundsLength({ dimension, tracers }: Pick<Makeup, "dimension" | "tracers">): number {
  return 2 * (3 + tracers.length) + Math.max(2, dimension);
}

export interface LevelStatistics {
  level: number;
  /** Leaves on this level now. */
  cells: number;
  steps: number;
  cellUpdates: number;
  troubledFraction: number;
}

export interface Statistics {
  time: number;
  /** Of the base level. */
  steps: number;
  dofUpdates: number;
  leaves: number;
  /** Of all cell updates. */
  troubledFraction: number;
  /** Relative, net of what crossed the boundary and of sources. Momentum is relative to sqrt(2 mass energy). */
  drift: { mass: number; momentum: number; energy: number };
  levels: LevelStatistics[];
  /** The troubled fraction of the cell updates in each interval that ends at `time`: a few hundred at most. */
  troubledHistory: { time: number; fraction: number }[];
}

/** All that a solver holds besides its leaves. It survives JSON to the bit. */
export interface SolverState {
  time: number;
  /** At t = 0, as a conserved state. It is a planar one unless the problem has z or tracers. */
  initialTotals: number[];
  /** The same, as they have left through the boundary or been taken by sources, and then their rounding errors. */
  outflow: number[];
  levels: { steps: number; cellUpdates: number; troubledUpdates: number; travel: number }[];
  /** Running totals of cell updates, at the ends of base steps. */
  history: { time: number; cellUpdates: number; troubledUpdates: number }[];
}
