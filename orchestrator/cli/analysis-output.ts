import type { Rows } from "../analysis/sample.js";
import { InputError } from "../errors.js";
import { FORMATS } from "../plot/render.js";
import type { PictureFormat } from "../plot/types.js";
import { formatOfName, writeInFolder } from "../results/export-target.js";
import { csvLine, csvText } from "../results/export-text.js";
import type { Chunk } from "../results/files.js";
import { note, printAll } from "./output.js";

const ROWS_AT_ONCE = 4096;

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

/** This many rows take hours to print, and are 100 GB of text in 2D. */
const MOST_ROWS = 1e9;

/** As CSV, with all digits. */
export function printRows({ names, count, at }: Rows): Promise<void> {
  if (count > MOST_ROWS) throw new InputError(`--points asks for ${count} rows. The limit is ${MOST_ROWS}.`);
  function* chunks(): Generator<string> {
    let text = `${names.map(csvText).join(",")}\n`;
    for (let row = 0; row < count; row++) {
      text += csvLine(at(row));
      if ((row + 1) % ROWS_AT_ONCE > 0) continue;
      yield text;
      text = "";
    }
    yield text;
  }
  return printAll(chunks());
}
