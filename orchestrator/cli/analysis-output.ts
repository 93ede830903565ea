import { InputError } from "../errors.js";
import { encodeCsvRows, type Rows } from "../export/rows.js";
import { FORMATS } from "../plot/render.js";
import type { PictureFormat } from "../plot/types.js";
import { formatOfName, writeInFolder } from "../results/export-target.js";
import type { Chunk } from "../results/files.js";
import { note, printAll } from "./output.js";

export const pictureFormat = (path: string): PictureFormat => formatOfName(path, FORMATS);

/** Draws to a file if one is named, and says so on standard error, since standard output holds the numbers. */
export async function drawTo(path: string | undefined, draw: (format: PictureFormat) => Promise<Chunk>): Promise<void> {
  if (path === undefined) return;
  await writeInFolder(path, await draw(pictureFormat(path)));
  note(`The picture is ${path}.`);
}

export function printJson(value: unknown): Promise<void> {
  return printAll([`${JSON.stringify(value, null, 2)}\n`]);
}

/** This many rows take hours to compute, and 100 GB as text in 2D. */
const MOST_ROWS = 1e9;

export function checkRowCount({ count }: Rows): void {
  if (count > MOST_ROWS) throw new InputError(`--points asks for ${count} rows. The limit is ${MOST_ROWS}.`);
}

/** Prints the rows as CSV, with all their digits. */
export function printRows(rows: Rows): Promise<void> {
  checkRowCount(rows);
  return printAll(encodeCsvRows(rows));
}
