import { runCase } from "./case.js";
import type { Case, CaseOptions, SweepRow } from "./types.js";

export interface Task {
  folder: string;
  entry: Case;
  options: CaseOptions;
  /** Shared with the pool's owner, which sets it to 1 to stop every case. Piscina's own signal would kill the thread. */
  stop: Int32Array;
  /** Shared too: the share of its end time that the case has reached. */
  reached: Float64Array;
}

/** One case, on a thread of the pool. */
export default function work({ folder, entry, options, stop, reached }: Task): Promise<SweepRow> {
  const controller = new AbortController();
  const checkStop = () => Atomics.load(stop, 0) === 0 || controller.abort();
  checkStop();
  return runCase(folder, entry, {
    ...options,
    signal: controller.signal,
    onProgress({ time, tEnd }) {
      reached[0] = tEnd > 0 ? time / tEnd : 1;
      checkStop();
    },
  });
}
