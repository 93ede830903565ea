import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { addressRoom, CODE_MEGABYTES, IS_LIMITED, THREAD_BYTES } from "./address-space.js";

/** Runs the default export of a file, one task at a time. */
export interface Worker {
  run(task: unknown): Promise<unknown>;
  destroy(): Promise<void>;
}

/**
 * Starts threads for a file, each in a Piscina pool of its own, since a pool fails whole if one thread cannot start.
 * There may be fewer than `count`, or none, under a limit on processes or on address space.
 */
export function startThreads(path: string, count: number): Piscina[] {
  const piscina: typeof import("piscina") = createRequire(import.meta.url)("piscina");
  const most = Math.min(count, Math.floor(addressRoom() / 2 / THREAD_BYTES));
  const threads: Piscina[] = [];
  try {
    while (threads.length < most) {
      const thread = new piscina.Piscina({
        filename: pathToFileURL(path).href,
        minThreads: 1,
        maxThreads: 1,
        // With atomics, a thread blocks between tasks, and misses the messages of threads that its last task started.
        atomics: "disabled",
        recordTiming: false,
        // The host program's flags, such as --input-type or a loader, are not meant for these threads.
        execArgv: [],
        resourceLimits: IS_LIMITED ? { codeRangeSizeMb: CODE_MEGABYTES } : undefined,
      });
      // A thread that dies in a task rejects that task. One that dies between tasks is replaced.
      threads.push(thread.on("error", () => {}));
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INIT_FAILED") throw error;
    // Give half of the threads back. The limit counts all of a user's processes, and none of them could start another.
    for (const thread of threads.splice(Math.ceil(threads.length / 2))) void thread.destroy();
  }
  return threads;
}

/** Up to `count` threads for a file. If none can start, the one worker runs its tasks on the calling thread. */
export function startWorkers(path: string, count: number): Worker[] {
  const threads = startThreads(path, count);
  if (threads.length > 0) return threads;
  const run = async (task: unknown) => {
    const { default: work } = await import(pathToFileURL(path).href);
    // Importing a CommonJS bundle wraps its default export in a second one.
    return (work.default ?? work)(task);
  };
  return [{ run, destroy: async () => {} }];
}

export async function stopWorkers(workers: Worker[]): Promise<void> {
  await Promise.all(workers.map((worker) => worker.destroy()));
}

/** The warning that there are fewer threads than were wanted. */
export function fewerThreads(got: number, wanted: number, what: string): string {
  return `the system's limits allow ${got} of ${wanted} ${what}. See "ulimit -u" and "ulimit -v".`;
}
