import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { addressRoom, CODE_MEGABYTES, IS_LIMITED, THREAD_BYTES } from "./address-space.js";

/** What runs the default export of a file, one task at a time. */
export interface Hand {
  run(task: unknown): Promise<unknown>;
  destroy(): Promise<void>;
}

/**
 * Starts threads for a file, each in a Piscina pool of its own, since one pool has all its threads or none.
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
        // A thread that blocks between tasks could not hear from the threads that its last task left behind.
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
    // The limit is on all of a user's processes, and at the limit none of them could start another.
    for (const thread of threads.splice(Math.ceil(threads.length / 2))) void thread.destroy();
  }
  return threads;
}

/** Up to `count` threads for a file, or this one where no other can start. */
export function startHands(path: string, count: number): Hand[] {
  const threads = startThreads(path, count);
  if (threads.length > 0) return threads;
  const run = async (task: unknown) => {
    const { default: work } = await import(pathToFileURL(path).href);
    // A CommonJS bundle has its own default inside.
    return (work.default ?? work)(task);
  };
  return [{ run, destroy: async () => {} }];
}

export async function dismiss(hands: Hand[]): Promise<void> {
  await Promise.all(hands.map((hand) => hand.destroy()));
}

/** Why there are fewer threads than were wanted. */
export function fewerThreads(got: number, wanted: number, what: string): string {
  return `the system's limits allow ${got} of ${wanted} ${what}. See "ulimit -u" and "ulimit -v".`;
}
