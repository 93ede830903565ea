import type { Problem } from "../problem/types.js";
import { arrowForUsers } from "../results/arrow.js";
import { CHECKPOINT_FILE, type RunRecord, writeCheckpoint } from "../results/checkpoint.js";
import { type WriteOptions, writeWhole } from "../results/files.js";
import { HISTORY_FILE, writeHistory } from "../results/history.js";
import { type Solution, solutionTable, writeLeaves } from "../results/solution.js";
import { SUMMARY_FILE, type Summary } from "../results/summary.js";
import type { Solver } from "../stepping/solver.js";
import type { ResultFolder } from "./folder.js";
import type { History } from "./history/history.js";

/** Files of a shorter run are not flushed to disk: that would be most of its cost, and would protect next to nothing. */
const WORTH_FLUSHING_SECONDS = 1;

/** A solver and its records, during one call of `simulate` or `resume`. */
export interface Invocation {
  problem: Problem;
  solver: Solver;
  threads: number;
  record: RunRecord;
  folder?: ResultFolder;
  history?: History;
}

function writeOptions({ record }: Invocation): WriteOptions {
  return { durable: record.wallSeconds >= WORTH_FLUSHING_SECONDS };
}

/** Writes the present solution to the folder, if there is one, and returns it as a table if that is wanted. */
export async function recordSolution(
  invocation: Invocation,
  name: string,
  table: boolean,
): Promise<Solution | undefined> {
  const { problem, solver, folder } = invocation;
  if (folder) await writeLeaves(folder.file(name), problem, solver.time, solver.leaves(), writeOptions(invocation));
  if (!table) return undefined;
  const arrow = await arrowForUsers();
  return solutionTable(problem, solver.time, solver.leaves(), arrow);
}

export async function recordCheckpoint(invocation: Invocation): Promise<void> {
  const { problem, solver, record, folder, history } = invocation;
  if (!folder) return;
  // The history is written first, so that it always reaches at least to the checkpoint.
  if (history) await writeHistory(folder.file(HISTORY_FILE), problem, history.columns(), writeOptions(invocation));
  const checkpoint = { problem, solver: solver.state(), run: record, leaves: solver.leaves() };
  await writeCheckpoint(folder.file(CHECKPOINT_FILE), checkpoint, writeOptions(invocation));
  // An earlier invocation's summary no longer describes the folder.
  folder.remove([SUMMARY_FILE]);
}

export async function recordSummary(invocation: Invocation, summary: Summary): Promise<void> {
  if (!invocation.folder) return;
  await writeWhole(
    invocation.folder.file(SUMMARY_FILE),
    `${JSON.stringify(summary, null, 2)}\n`,
    writeOptions(invocation),
  );
}
