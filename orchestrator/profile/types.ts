import type { Overrides } from "../problem/types.js";
import type { Phase } from "../runtime/jobs.js";

export interface ProfileOptions extends Omit<Overrides, "degree"> {
  /** By default, every variant that this Node can run. */
  kernels?: readonly string[];
  /** By default, the problem's. */
  degrees?: readonly number[];
  /** By default, one thread. */
  threads?: readonly number[];
  /** Timed runs of each case: 5 by default. */
  repeats?: number;
  /** Without `tEnd`, a run covers what the default kernel does on one thread in this many seconds: 0.3 by default. */
  seconds?: number;
  signal?: AbortSignal;
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface ProfileRow {
  kernel: string;
  degree: number;
  threads: number;
  /** Where each of the case's runs ends, and the work that it does. */
  time: number;
  dofUpdates: number;
  /** Wall time for each DOF update over the repeats, in nanoseconds. */
  nanoseconds: { median: number; min: number; max: number };
  /** Each phase's share of the calling thread's time, from one further run in which the phases are timed. */
  shares: Record<Phase | "orchestration", number>;
  /** The predictor's rate on one core. */
  predictorGflops: number;
  /** The largest difference from the scalar kernel in any variable, over that variable's scale. */
  difference: number;
}

export interface Profile {
  format: 1;
  problem: string;
  processor: string;
  node: string;
  /** One core's unfused `f64x2` peak, measured in this run. */
  peakGflops: number;
  rows: ProfileRow[];
}
