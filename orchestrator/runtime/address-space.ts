// Many clusters limit a process's address space with `ulimit -v`. V8 reserves far more of it than it uses, and aborts
// the process where a thread finds none, so under a limit memories and threads are sized to what is left.

import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { InputError } from "../errors.js";
import { systemFile } from "./machine.js";

const MB = 2 ** 20;
const GB = 2 ** 30;

/** All that a WebAssembly memory can hold. */
export const MOST_HEAP_BYTES: number = 4 * GB;
/** V8 reserves this much for a memory of any size. Most is a guard region, where a stray address faults without a check. */
export const GUARDED_BYTES: number = 10 * GB;
/** Makes V8 check addresses instead, and reserve no more than a memory's greatest size. Node has it from 20.15. */
export const UNGUARDED_FLAG = "--disable-wasm-trap-handler";
/** The room for a thread's compiled JavaScript. By default V8 reserves 512 MB. */
export const CODE_MEGABYTES = 24;
/** The address space of a thread: its code, stack and young heap, and glibc's arena for it unless MALLOC_ARENA_MAX is set. */
export const THREAD_BYTES: number = (process.env.MALLOC_ARENA_MAX ? 64 : 128) * MB;
/**
 * The share of a run's address space that its WebAssembly memory may take. The rest is for its threads, and for
 * JavaScript's heap, where each cell is an object too.
 */
export const HEAP_SHARE = 0.6;

/** The limit of `ulimit -v` in bytes, or infinity. */
export const ADDRESS_LIMIT: number =
  Number(/^Max address space +(\d+)/m.exec(systemFile("/proc/self/limits"))?.[1]) || Number.POSITIVE_INFINITY;

export const IS_LIMITED: boolean = Number.isFinite(ADDRESS_LIMIT);

const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(" ").replaceAll("_", "-");
export const IS_GUARDED: boolean =
  Boolean(getEnvironmentData("aderdg.guarded") ?? true) && !flags.includes(UNGUARDED_FLAG);
// Our threads are started without the process's flags, so they learn the answer from here.
setEnvironmentData("aderdg.guarded", IS_GUARDED);

/** The bytes that are not reserved yet. */
export function addressRoom(): number {
  if (!IS_LIMITED) return ADDRESS_LIMIT;
  return ADDRESS_LIMIT - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(systemFile("/proc/self/status"))?.[1] ?? 0);
}

let capacity: number | undefined;

/** How large this thread's memories may grow. The first call fixes it, from the `room` that the thread may use. */
export function heapCapacity(room?: number): number {
  capacity ??= Math.min(MOST_HEAP_BYTES, HEAP_SHARE * (room ?? addressRoom()));
  return capacity;
}

/** The error for a memory that could not be reserved, with what to do about it. */
export function noAddressSpace(cause: unknown): Error {
  const limit = IS_LIMITED ? ` "ulimit -v" allows ${(ADDRESS_LIMIT / GB).toFixed(1)} GB.` : "";
  const cure = IS_GUARDED
    ? `Node reserves 10 GB for each run, unless it is started with ${UNGUARDED_FLAG} (Node 20.15 or later), or with that flag in NODE_OPTIONS`
    : "Raise the limit, or run fewer cases at once";
  return new InputError(`there is no address space for the solver's memory.${limit} ${cure}.`, { cause });
}
