// The control block is the shared array through which threads divide a job. The job's list is cut into chunks, and each
// thread is given a range of them, so that it meets the same cells in its cache from job to job. A thread that has done
// its own range steals chunks from the others. The job ends when its last chunk does, so nobody waits for a thread that
// is still starting, is asleep or has no core.

import type { Job } from "./jobs.js";

/** The words in a cache line. Words that different threads write are kept on different lines. */
const LINE = 32;

/** A counter that the workers watch. It rises with each new job, and when they are to stop. */
export const GENERATION = 0;
export const JOB = 1;
export const LIST = 2;
export const COUNT = 3;
export const CHUNK = 4;
export const STOP = 5;
/** 1 once a worker has run a chunk. */
export const HELPED = 6;
/** Chunks not yet finished. */
export const PENDING: number = LINE;
export const MAIN_ASLEEP: number = LINE + 1;
export const SLEEPERS: number = 2 * LINE;
export const JOINED: number = 2 * LINE + 1;
/** 1 if a worker has died. */
export const FAULT: number = 2 * LINE + 2;
/** For each thread, on a line of its own: how many chunks of its range are unclaimed, and where the range ends. */
const RANGES = 3 * LINE;

/** About 200 µs of polling before a thread sleeps. */
export const SPINS = 30_000;

export function newControl(threads: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (RANGES + threads * LINE)));
}

export function dealChunks(control: Int32Array, threads: number, chunks: number): void {
  for (let thread = 0; thread < threads; thread++) {
    const end = Math.floor((chunks * (thread + 1)) / threads);
    control[RANGES + thread * LINE + 1] = end;
    Atomics.store(control, RANGES + thread * LINE, end - Math.floor((chunks * thread) / threads));
  }
}

/** Runs chunks until none is left to claim, and returns how many it ran. */
export function claimChunks(control: Int32Array, jobs: Job[], thread: number, threads: number): number {
  let done = 0;
  for (let turn = 0; turn < threads; turn++) {
    const range = RANGES + ((thread + turn) % threads) * LINE;
    // The job is read after the claim: it cannot change while a claimed chunk is unfinished.
    for (let left = Atomics.sub(control, range, 1); left > 0; left = Atomics.sub(control, range, 1)) {
      const job = jobs[control[JOB]];
      const first = (control[range + 1] - left) * control[CHUNK];
      job.run((control[LIST] + 4 * job.words * first) | 0, Math.min(control[CHUNK], control[COUNT] - first));
      done++;
    }
  }
  if (done > 0 && Atomics.sub(control, PENDING, done) === done && Atomics.load(control, MAIN_ASLEEP)) {
    Atomics.notify(control, PENDING);
  }
  return done;
}
