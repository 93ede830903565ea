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
   * Density, momentum (one or two components) and energy at each point in turn, x running fastest.
   * The points are the N+1 Gauss nodes an axis, or the 2N+1 subcells an axis of a troubled cell.
   */
  values: Float64Array;
  /** The `LEAF_BOUNDS` numbers that the next step reads besides the values: ranges and wave speeds. */
  bounds: Float64Array;
}

/** The least and greatest density, pressure and log entropy, and the wave speed along x and y. */
export const LEAF_BOUNDS = 8;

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
  /** Relative, net of what crossed the boundary. Momentum is relative to sqrt(2 mass energy). */
  drift: { mass: number; momentum: number; energy: number };
  levels: LevelStatistics[];
  /** The troubled fraction of the cell updates in each interval that ends at `time`: a few hundred at most. */
  troubledHistory: { time: number; fraction: number }[];
}

/** All that a solver holds besides its leaves. It survives JSON to the bit. */
export interface SolverState {
  time: number;
  /** Mass, x momentum, y momentum and energy at t = 0. */
  initialTotals: number[];
  /** The same four, as they have left through the boundary, and then their rounding errors. */
  outflow: number[];
  levels: { steps: number; cellUpdates: number; troubledUpdates: number; travel: number }[];
  /** Running totals of cell updates, at the ends of base steps. */
  history: { time: number; cellUpdates: number; troubledUpdates: number }[];
}
