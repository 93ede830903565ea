import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { vectorOf } from "./arrow.js";
import { FINAL_FILE, isFolder, withSolution } from "./solution.js";

export const SNAPSHOT_NAME = /^snapshot-\d+\.arrow$/;

/** A solution's time, from its first batch alone. */
function timeOf(path: string): number | undefined {
  return withSolution(path, ({ batches }) => {
    for (const batch of batches) if (batch.numRows > 0) return vectorOf(batch, "t").get(0);
  });
}

/**
 * The files of a result folder's snapshots in order, then its final solution unless the last snapshot has the same time.
 * For a file, or a folder without snapshots, it is just the path.
 */
export function seriesOf(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = readdirSync(path).filter((name) => SNAPSHOT_NAME.test(name));
  const snapshots = names.sort().map((name) => join(path, name));
  const [last, final] = [snapshots.at(-1), join(path, FINAL_FILE)];
  if (!last) return [path];
  return existsSync(final) && timeOf(final) !== timeOf(last) ? [...snapshots, final] : snapshots;
}
