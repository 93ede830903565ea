import { closeSync, fsync, openSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { getSystemErrorMap, promisify } from "node:util";
import { threadId } from "node:worker_threads";
import { RunError } from "../errors.js";
import { discard, renameWithRetries } from "../runtime/rename.js";

export type Chunk = string | Uint8Array;

export interface WriteOptions {
  /** Waits until the disk holds the file, so that it also outlives a power cut. */
  durable?: boolean;
}

const TEMPORARY = /^\.(.+)\.\d+-\d+-\d+\.tmp$/;
/** How many characters of a file's name go into its temporary name, which must fit in 255 bytes. */
const TEMPORARY_STEM = 64;
let temporaries = 0;

/** The file that `writeWhole` was writing under this temporary name, if it is one. */
export function targetOfTemporary(name: string): string | undefined {
  return TEMPORARY.exec(name)?.[1];
}

/** The code of a system call's error, such as "ENOENT". */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a call failed, in words: "no space left on device". */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

const flush = promisify(fsync);

/** Makes a rename durable, on the systems that can flush a folder. */
async function flushFolder(folder: string): Promise<void> {
  try {
    const descriptor = openSync(folder, "r");
    await flush(descriptor).finally(() => closeSync(descriptor));
  } catch {
    // Windows and some network file systems refuse. The file itself is already on the disk.
  }
}

type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

async function writeChunks(path: string, chunks: Chunks, durable: boolean): Promise<void> {
  const descriptor = openSync(path, "w");
  try {
    for await (const chunk of chunks) {
      writeFileSync(descriptor, chunk);
      await setImmediate();
    }
    if (durable) await flush(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function replace(path: string, chunks: Chunks, durable: boolean): Promise<void> {
  const name = basename(path).slice(0, TEMPORARY_STEM);
  const temporary = join(dirname(path), `.${name}.${process.pid}-${threadId}-${temporaries++}.tmp`);
  try {
    await writeChunks(temporary, chunks, durable);
    renameWithRetries(temporary, path);
  } catch (error) {
    discard(temporary);
    throw error;
  }
  if (durable) await flushFolder(dirname(path));
}

/**
 * Writes a file whole or not at all: whatever goes wrong, `path` keeps what it held.
 * A chunk is written before the next is asked for. Throws a `RunError` if the system refuses.
 */
export async function writeWhole(
  path: string,
  content: Chunk | Chunks,
  { durable = false }: WriteOptions = {},
): Promise<void> {
  const chunks = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    // A rename would put a plain file in the place of a device, a pipe or a link.
    if (found && !found.isFile()) await writeChunks(path, chunks, false);
    else await replace(found ? realpathSync(path) : path, chunks, durable);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new RunError(`cannot write ${path}: ${causeOf(error)}.`, { cause: error });
  }
}
