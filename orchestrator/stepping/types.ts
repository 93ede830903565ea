import type { IntakeState } from "../boundary/intakes.js";
import type { SetUpProgress } from "../initial/mesh.js";
import type { Composition } from "../sampling/composition.js";

export type { SetUpProgress };

export interface SolverOptions {
  /** Threads that share the work, the calling one included. */
  threads: number;
  /** A name from `compiler/variants.ts`. The default variant when absent. */
  kernel?: string;
  /** Bytes that the mesh may take. By default, what the machine and WebAssembly allow. */
  memoryLimit?: number;
}

/** How the building of the initial mesh is watched. */
export interface SetUpWatch {
  signal?: AbortSignal;
  onSetUp?: (progress: SetUpProgress) => void;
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
  /**
   * Relative, net of what crossed the boundary and of sources. Momentum is relative to sqrt(2 mass energy).
   * The energy includes the potential energy, which is kept only to the scheme's truncation error.
   */
  drift: { mass: number; momentum: number; energy: number };
  /** Set if gas has been above Mach 30. Cold gas then takes its pressure from its entropy, which shows in `drift.energy`. */
  hypersonic?: true;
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
  /** The mass that has come in through the sides. Checkpoints of earlier releases lack this and the next two. */
  intakes?: IntakeState;
  /** Gravity's work and the potential energy that has left, less the potential energy at the start. */
  potentialEnergySpent?: number;
  /** The tracers' scales and sums in the data. */
  composition?: Composition;
  /** Set once gas has been hypersonic. */
  hypersonic?: true;
  /** Running totals of cell updates, at the ends of base steps. */
  history: { time: number; cellUpdates: number; troubledUpdates: number }[];
}
