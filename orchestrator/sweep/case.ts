import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../results/files.js";
import { isResumable, makeFolder } from "../run/folder.js";
import { outlastLock, refuseIfLocked } from "../run/lock.js";
import { resume } from "../run/resume.js";
import { simulate } from "../run/simulate.js";
import type { RunOptions } from "../run/types.js";
import { studyOptions } from "./accuracy.js";
import { FAILURE_FILE } from "./folder.js";
import { readRow, rowOf } from "./rows.js";
import type { Case, SweepRow } from "./types.js";
import { keepWarning, oneLine, readWarnings, WARNINGS_FILE } from "./warnings.js";

/**
 * Returns the row of a failed case, and writes the reason to its folder. If the disk is full, the row still holds it.
 */
export async function failCase(folder: string, entry: Case, reason: string): Promise<SweepRow> {
  try {
    makeFolder(join(folder, entry.name));
    await writeWhole(join(folder, entry.name, FAILURE_FILE), `${reason}\n`);
    return { ...readRow(folder, entry), status: "failed", reason };
  } catch {
    return rowOf(entry, "failed", reason);
  }
}

/** Starts a case, or continues it from its checkpoint. However the run ends, the row says so. */
export async function runCase(folder: string, entry: Case, given: RunOptions): Promise<SweepRow> {
  const out = join(folder, entry.name);
  const { problem, kernel, snapshots, threads = given.threads } = entry;
  try {
    await outlastLock(out, given);
    refuseIfLocked(out);
    const continues = isResumable(out);
    const outdated = continues ? [FAILURE_FILE] : [FAILURE_FILE, WARNINGS_FILE];
    if (existsSync(out)) for (const name of outdated) rmSync(join(out, name), { force: true });
    const warned = continues ? readWarnings(out) : [];
    const onWarning = (message: string) => {
      const line = oneLine(message);
      if (warned.includes(line)) return;
      warned.push(line);
      keepWarning(out, line);
      given.onWarning?.(line);
    };
    const options = { ...given, threads, onWarning, tables: false };
    const { summary } = continues
      ? await resume(out, options)
      : await simulate(problem, { ...options, ...studyOptions(entry), kernel, snapshots, out, force: true });
    return rowOf(entry, "finished", null, summary, warned);
  } catch (error) {
    if (given.signal?.aborted && error === given.signal.reason) return readRow(folder, entry);
    return failCase(folder, entry, error instanceof Error ? error.message : String(error));
  }
}
