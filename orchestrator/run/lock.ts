import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.js";
import { causeOf, codeOf } from "../results/files.js";
import type { RunOptions } from "./types.js";

export const LOCK_FILE = "run.lock";

const HEARTBEAT_SECONDS = 5;
/** A process on another machine cannot be checked. Its lock lapses when it has not been touched for this long. */
const LAPSE_SECONDS = 60;
/** A lock is unreadable only between its creation and its first write, unless its maker died there. */
const UNWRITTEN_SECONDS = 1;
const POLL_MILLISECONDS = 250;

interface Holder {
  host: string;
  pid: number;
  /** The process's start time, which tells it from a later process with the same id. */
  started?: string;
  /** The folder's inode, so that a copy of the folder does not count as locked. */
  folder: number;
  /** Tells two runs in one process apart. */
  token: number;
}

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** When Linux says that a process started. Undefined for one that has ended, and on other systems. */
function startOf(pid: number): string | undefined {
  const fields = readText(`/proc/${pid}/stat`)?.split(") ").at(-1)?.split(" ");
  return fields?.[0] === "Z" ? undefined : fields?.[19];
}

function isAlive({ pid, started }: Holder): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  return started === undefined || started === startOf(pid);
}

/**
 * Describes the run that holds a folder's lock. If that is on another machine, `seen` is when it last touched the lock.
 */
function holdOn(folder: string): { who: string; seen?: number } | undefined {
  const path = join(folder, LOCK_FILE);
  // The file is opened before its time is read, since that makes a network file system refresh the time.
  const text = readText(path);
  if (text === undefined) return undefined;
  let age = Number.POSITIVE_INFINITY;
  try {
    const seen = statSync(path).mtimeMs;
    age = (Date.now() - seen) / 1000;
    const holder: Holder = JSON.parse(text);
    if (holder.folder !== statSync(folder).ino) return undefined;
    if (holder.host === hostname()) return isAlive(holder) ? { who: `process ${holder.pid}` } : undefined;
    const who = `process ${holder.pid} on ${holder.host}, seen within the last minute`;
    return age < LAPSE_SECONDS ? { who, seen } : undefined;
  } catch {
    return age < UNWRITTEN_SECONDS ? { who: "just starting" } : undefined;
  }
}

/** Who holds a folder's lock, in words. Undefined if there is none, or its run is gone. */
export function holderOf(folder: string): string | undefined {
  return holdOn(folder)?.who;
}

/**
 * If a run on another machine holds the lock, waits to learn whether that run is alive. A live run touches its lock
 * again, and the lock of a killed run lapses. Rejects with the signal's reason.
 */
export async function outlastLock(
  folder: string,
  { signal, onWarning }: Pick<RunOptions, "signal" | "onWarning">,
): Promise<void> {
  const { who, seen } = holdOn(folder) ?? {};
  if (seen === undefined) return;
  onWarning?.(`${folder} is locked by ${who}. Waiting, in case that run was killed.`);
  while (holdOn(folder)?.seen === seen) {
    signal?.throwIfAborted();
    await sleep(POLL_MILLISECONDS);
  }
}

export function refuseIfLocked(folder: string): void {
  const holder = holderOf(folder);
  if (holder) throw new InputError(`another run (${holder}) is writing to ${folder}. Wait for it, or stop it.`);
}

/**
 * Keeps other runs out of a result folder. A run that is killed leaves its lock behind, and the next run finds it stale
 * and removes it.
 */
export class Lock {
  private readonly path: string;
  private readonly text: string;
  private readonly heartbeat: NodeJS.Timeout;

  constructor(folder: string) {
    const { pid } = process;
    const own = { host: hostname(), pid, started: startOf(pid), folder: statSync(folder).ino, token: Math.random() };
    this.path = join(folder, LOCK_FILE);
    this.text = `${JSON.stringify(own satisfies Holder)}\n`;
    while (!this.create(folder)) {
      refuseIfLocked(folder);
      rmSync(this.path, { force: true });
    }
    this.heartbeat = setInterval(() => this.touch(), 1000 * HEARTBEAT_SECONDS).unref();
  }

  /** False if the folder has gone, or another run has taken it. */
  get held(): boolean {
    return readText(this.path) === this.text;
  }

  release(): void {
    clearInterval(this.heartbeat);
    if (this.held) rmSync(this.path, { force: true });
  }

  private create(folder: string): boolean {
    try {
      writeFileSync(this.path, this.text, { flag: "wx" });
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST") return false;
      if ((error as NodeJS.ErrnoException).syscall === "write") rmSync(this.path, { force: true });
      throw new InputError(`cannot write to ${folder}: ${causeOf(error)}.`);
    }
  }

  private touch(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The next write finds that the lock has gone, and says so.
    }
  }
}
