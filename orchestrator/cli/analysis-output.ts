import type { Box, Flow } from "../analysis/flow.js";
import { indicesIn, newPlanarState, variablesIn } from "../equations/state.js";
import { InputError } from "../errors.js";
import { FORMATS } from "../plot/render.js";
import type { PictureFormat } from "../plot/types.js";
import { formatOfName, writeInFolder } from "../results/export-target.js";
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

/** Some hours of printing, and 100 GB of text in 2D. */
const MOST_ROWS = 1e9;

/** Prints CSV at the centres of a uniform grid over a box. */
export function printGrid(
  box: Box,
  [nx, ny]: number[],
  names: string[],
  at: (x: number, y: number) => number[],
): Promise<void> {
  if (nx * ny > MOST_ROWS) throw new InputError(`--points asks for ${nx * ny} rows. The limit is ${MOST_ROWS}.`);
  const planar = box[3] > box[2];
  function* chunks(): Generator<string> {
    let text = `${planar ? "x,y" : "x"},${names.join(",")}\n`;
    for (let k = 0; k < nx * ny; k++) {
      const x = box[0] + (((k % nx) + 0.5) * (box[1] - box[0])) / nx;
      const y = box[2] + ((Math.floor(k / nx) + 0.5) * (box[3] - box[2])) / ny;
      text += `${planar ? `${x},${y}` : x},${at(x, y).join(",")}\n`;
      if ((k + 1) % ROWS_AT_ONCE > 0) continue;
      yield text;
      text = "";
    }
    yield text;
  }
  return printAll(chunks());
}

/** The same for a state's variables. */
export function printStates(box: Box, grid: number[], at: Flow["at"]): Promise<void> {
  const dimension = box[3] > box[2] ? 2 : 1;
  const [indices, state] = [indicesIn(dimension), newPlanarState()];
  return printGrid(box, grid, variablesIn(dimension), (x, y) => {
    at(x, y, state);
    return indices.map((k) => state[k]);
  });
}
