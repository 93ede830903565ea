import { join } from "node:path";
import { outlastLock } from "../run/lock.js";
import { readRow } from "./rows.js";
import { isActive, placementsOf, withPlacement } from "./slurm/arrays.js";
import type { Case, SweepOptions, SweepRow } from "./types.js";

/**
 * The status of each case, from its folder and from Slurm's queue. Only the rows that are `stale` are read again. The
 * queue is read before the folders, so that a task that ends in between is seen with its result.
 */
export async function currentRows(
  folder: string,
  cases: Case[],
  rows = cases.map((entry) => readRow(folder, entry)),
  stale = (row: SweepRow) => row.status !== "finished",
): Promise<SweepRow[]> {
  const placements = await placementsOf(folder, (index) => index < rows.length && stale(rows[index]));
  return rows.map((row, index) => {
    const placement = placements.get(index);
    if (!placement) return row.status === "running" ? readRow(folder, cases[index]) : row;
    // Thousands of waiting tasks must not cost thousands of reads on a shared file system.
    return withPlacement(
      placement.task?.state === "PENDING" && row.status === "queued" ? row : readRow(folder, cases[index]),
      placement,
    );
  });
}

/**
 * The rows of a sweep that is about to continue. A case that was killed on another machine seems to be running until
 * its lock lapses, so this waits for that, which takes up to a minute.
 */
export async function rowsOnceUnlocked(folder: string, cases: Case[], options: SweepOptions): Promise<SweepRow[]> {
  const rows = await currentRows(folder, cases);
  const isRunning = (row?: SweepRow) => row?.status === "running";
  const placements = await placementsOf(folder, (index) => isRunning(rows[index]));
  const doubtful = rows.filter((row, index) => isRunning(row) && !isActive(placements.get(index)));
  if (doubtful.length === 0) return rows;
  await Promise.all(doubtful.map((row) => outlastLock(join(folder, row.case), options)));
  return currentRows(folder, cases, rows, isRunning);
}
