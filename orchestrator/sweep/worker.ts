import { uncached } from "../compiler/modules.js";
import { arrowForFiles } from "../results/arrow.js";
import { heapCapacity } from "../runtime/address-space.js";
import { runCase } from "./case.js";
import type { Case, CaseOptions, SweepRow } from "./types.js";

export interface Task {
  folder: string;
  entry: Case;
  options: CaseOptions;
  /** The main thread sets this to 1 to stop every case at a checkpoint. Piscina's own signal would kill the thread. */
  stop: Int32Array;
  /** The worker writes here what fraction of its end time the case has reached. */
  reached: Float64Array;
  /** The thread's share of the address space. */
  room: number;
  /** The kernels that could not be cached on disk. */
  modules: typeof uncached;
}

// Load Arrow now. The thread may have started while the cases are still being validated, and then has time to spare.
arrowForFiles();

/** Runs one case on a thread of the pool. */
export default function work({ folder, entry, options, stop, reached, room, modules }: Task): Promise<SweepRow> {
  heapCapacity(room);
  for (const [name, binary] of modules) uncached.set(name, binary);
  const controller = new AbortController();
  const checkStop = () => Atomics.load(stop, 0) === 0 || controller.abort();
  checkStop();
  return runCase(folder, entry, {
    ...options,
    signal: controller.signal,
    onProgress({ time, tEnd }) {
      // A refinement study reports no fraction, since the number of its runs is not known.
      if (!entry.goal) reached[0] = tEnd > 0 ? time / tEnd : 1;
      checkStop();
    },
  });
}
