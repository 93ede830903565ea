import { availableParallelism, freemem } from "node:os";
import type { Job, SweepOptions } from "./types.js";

/** What a thread takes besides its mesh: its heap, compiled code and the buffers of files. */
export const WORKER_BYTES = 100 * 2 ** 20;

/** How one machine is shared among the cases. */
export interface Budget {
  /** How many cases may run at once. */
  workers: number;
  /** For each case that does not set its own. */
  threads: number;
  /** For all the running cases together. */
  cores: number;
  bytes: number;
}

/** Free memory, within a container's or a batch job's limit on the versions of Node that can tell. */
function availableBytes(): number {
  return (process as { availableMemory?(): number }).availableMemory?.() ?? freemem();
}

/** Cores that too few cases or too little memory leave idle become threads of the cases that do run. */
export function budgetFor(jobs: Job[], options: Pick<SweepOptions, "jobs" | "threads" | "memory">): Budget {
  const { threads, memory: bytes = availableBytes() } = options;
  const machine = availableParallelism();
  const slots = options.jobs ?? Math.max(1, Math.floor(machine / (threads ?? 1)));
  const least = jobs.reduce((smallest, job) => Math.min(smallest, job.bytes), Number.POSITIVE_INFINITY);
  const workers = Math.max(1, Math.min(slots, jobs.length, Math.floor(bytes / (least + WORKER_BYTES))));
  const each = threads ?? Math.max(1, Math.floor(Math.min(slots, machine) / workers));
  return { workers, threads: each, cores: Math.max(machine, workers * each), bytes };
}
