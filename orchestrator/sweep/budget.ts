import {
  addressRoom,
  GUARDED_BYTES,
  HEAP_SHARE,
  IS_GUARDED,
  MOST_HEAP_BYTES,
  THREAD_BYTES,
} from "../runtime/address-space.js";
import { freeBytes, usableCores } from "../runtime/machine.js";
import type { Job, SweepOptions } from "./types.js";

/** What a thread takes besides its mesh: its heap, compiled code and the buffers of files. */
export const WORKER_BYTES = 100 * 2 ** 20;

/** How one machine is shared among the cases. */
export interface Budget {
  /** How many cases may run at once. */
  workers: number;
  /** The threads of each case that does not set its own. */
  threads: number;
  /** The cores and the memory of all the running cases together. */
  cores: number;
  bytes: number;
  /** The address space that each case may use, besides that of its own thread. */
  room: number;
  /** Whether more cases would run at once if there were more memory. */
  isShortOfMemory: boolean;
}

/** The address space in which any of the jobs could run, with a mesh twice as large as guessed. */
function roomNeeded(jobs: Job[]): number {
  const most = jobs.reduce((largest, job) => Math.max(largest, job.bytes), WORKER_BYTES);
  const heap = Math.min(MOST_HEAP_BYTES, 2 * most);
  return THREAD_BYTES + heap / HEAP_SHARE + (IS_GUARDED ? GUARDED_BYTES : 0);
}

/**
 * Divides the machine among the jobs. If too few cases or too little memory leave cores idle, the running cases get
 * them as threads.
 */
export function budgetFor(jobs: Job[], options: Pick<SweepOptions, "jobs" | "threads" | "memory">): Budget {
  const { threads, memory: bytes = freeBytes() } = options;
  const machine = usableCores();
  const space = addressRoom();
  const slots = options.jobs ?? Math.max(1, Math.floor(machine / (threads ?? 1)));
  const least = jobs.reduce((smallest, job) => Math.min(smallest, job.bytes), Number.POSITIVE_INFINITY);
  const wanted = Math.max(1, Math.min(slots, jobs.length, Math.floor(space / roomNeeded(jobs))));
  const workers = Math.max(1, Math.min(wanted, Math.floor(bytes / (least + WORKER_BYTES))));
  const each = threads ?? Math.max(1, Math.floor(Math.min(slots, machine) / workers));
  const room = space / workers - THREAD_BYTES;
  // The cases all start their threads at once, so none can measure the address space that the others will leave. Each
  // is given a fixed share.
  const affordable = Math.max(1, Math.min(each, Math.floor(((1 - HEAP_SHARE) * room) / 2 / THREAD_BYTES)));
  return {
    workers,
    threads: workers > 1 ? affordable : each,
    cores: Math.max(machine, workers * each),
    bytes,
    room,
    isShortOfMemory: workers < wanted,
  };
}
