import { rmSync } from "node:fs";
import { join } from "node:path";
import { uncached } from "../compiler/modules.js";
import { describeBytes } from "../mesh/messages.js";
import { packagePath } from "../paths.js";
import { LOCK_FILE } from "../run/lock.js";
import { IS_LIMITED } from "../runtime/address-space.js";
import { usableCores } from "../runtime/machine.js";
import { fewerThreads, startThreads, startWorkers, stopWorkers, type Worker } from "../runtime/pool.js";
import { budgetFor, WORKER_BYTES } from "./budget.js";
import { failCase } from "./case.js";
import { reportProgress } from "./tally.js";
import type { Case, Job, RunnerOptions, SweepResult, SweepRow } from "./types.js";
import type { Task } from "./worker.js";

const PROGRESS_MILLISECONDS = 200;
/** The most threads that are started early. More would be wasted on a sweep that turns out to have little to do. */
const MOST_EARLY = 2;

const WORKER_SCRIPT = packagePath("dist", "sweep-worker.cjs");

const shared = (bytes: number) => new SharedArrayBuffer(bytes);

/**
 * Starts threads that load their code while this one validates the cases. Under a limit on address space none is
 * started, since the space must be divided first.
 */
export function startEarly(options: RunnerOptions): Worker[] {
  if (options.slurm || IS_LIMITED || usableCores() === 1) return [];
  return startThreads(WORKER_SCRIPT, Math.min(MOST_EARLY, options.jobs ?? usableCores()));
}

/**
 * Runs the jobs in their order, side by side on this machine, and keeps `rows` up to date.
 * Returns when all have ended, or when the signal has stopped those that were running.
 */
export async function runOnPool(
  { folder, rows }: SweepResult,
  cases: Case[],
  jobs: Job[],
  options: RunnerOptions,
  script = WORKER_SCRIPT,
): Promise<void> {
  const { signal, memoryLimit, checkpointEvery } = options;
  const { workers, threads, cores, bytes, room, isShortOfMemory } = budgetFor(jobs, options);
  const early = options.started?.slice(0, workers) ?? [];
  const pool =
    early.length > 0 ? [...early, ...startThreads(script, workers - early.length)] : startWorkers(script, workers);
  const idle = [...pool];

  const stop = new Int32Array(shared(4));
  const running = new Map<Job, { reached: Float64Array; ended: Promise<void> }>();
  const unreported: SweepRow[] = [];
  const threadsOf = (job: Job) => cases[job.index].threads ?? threads;
  const bytesOf = (job: Job) => Math.min(job.bytes, memoryLimit ?? job.bytes) + WORKER_BYTES;
  const fits = (job: Job) => {
    const all = [job, ...running.keys()];
    const total = (of: (job: Job) => number) => all.reduce((sum, other) => sum + of(other), 0);
    return all.length === 1 || (idle.length > 0 && total(threadsOf) <= cores && total(bytesOf) <= bytes);
  };
  const run = async (job: Job, reached: Float64Array) => {
    const entry = cases[job.index];
    const task: Task = {
      folder,
      entry,
      options: { threads, memoryLimit, checkpointEvery },
      stop,
      reached,
      room,
      modules: uncached,
    };
    const worker = idle.pop() as Worker;
    rows[job.index] = { ...rows[job.index], status: "running", reason: null };
    const row = await (worker.run(task) as Promise<SweepRow>).catch((error) => {
      // The case's lock names this process, which is still alive, so it would keep the next attempt out.
      rmSync(join(folder, entry.name, LOCK_FILE), { force: true });
      return failCase(folder, entry, `its worker thread died: ${error.message}`);
    });
    unreported.push(row);
    rows[job.index] = row;
    running.delete(job);
    idle.push(worker);
  };

  // An error in the caller's own callback stops the sweep as the signal does, and is thrown once the cases have stopped.
  const faults: unknown[] = [];
  const halt = () => Atomics.store(stop, 0, 1);
  const report = () => {
    try {
      for (const row of unreported.splice(0)) {
        options.tellWarnings?.(row);
        if (row.status === "failed") options.onWarning?.(`case ${row.case} failed: ${row.reason}`);
      }
      reportProgress(options, rows, jobs, (job) => running.get(job)?.reached[0] ?? 0);
    } catch (error) {
      faults.push(error);
      halt();
    }
  };
  const timer = setInterval(report, PROGRESS_MILLISECONDS);
  signal?.addEventListener("abort", halt);
  if (signal?.aborted) halt();
  try {
    if (pool.length < workers) options.onWarning?.(fewerThreads(pool.length, workers, "cases at once"));
    if (isShortOfMemory && options.memory === undefined) {
      const cause = `the free memory, ${describeBytes(bytes)}, holds only ${workers} of these cases at once`;
      options.onWarning?.(`${cause}. If more is free than that, say how much with --mem.`);
    }
    report();
    for (const job of jobs) {
      while (!fits(job)) await Promise.race([...running.values()].map(({ ended }) => ended));
      if (stop[0] !== 0) break;
      const reached = new Float64Array(shared(8));
      running.set(job, { reached, ended: run(job, reached) });
    }
    await Promise.all([...running.values()].map(({ ended }) => ended));
    report();
  } finally {
    clearInterval(timer);
    signal?.removeEventListener("abort", halt);
    await stopWorkers(pool);
  }
  if (faults.length > 0) throw faults[0];
}
