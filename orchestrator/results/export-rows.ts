import { AXES } from "../axes.js";
import { csvLine, csvText } from "./export-text.js";
import type { Field } from "./field.js";

/** Computes a row's value from the row's number, its cell, and its place (a, b, c) within the cell. */
export type Column = (row: number, cell: number, a: number, b: number, c: number) => number;

/** Further columns, as functions of position. */
export type Extras = Record<string, (x: number, y: number, z: number) => number>;

/** About this many rows are encoded at once. */
const CHUNK_ROWS = 1 << 14;

/** Cuts the cells into ranges [first, end) that are small enough to encode at once. */
export function* chunksOf({ cellCount, firstRow }: Field): Generator<[number, number]> {
  for (let first = 0, end = 0; first < cellCount; first = end) {
    while (end < cellCount && firstRow[end] - firstRow[first] < CHUNK_ROWS) end++;
    yield [first, end];
  }
}

export function forEachRow(
  field: Field,
  [first, end]: [number, number],
  visit: (...row: Parameters<Column>) => void,
): void {
  for (let cell = first, row = field.firstRow[first]; cell < end; cell++) {
    const side = field.points(cell).offsets.length;
    for (let c = 0; c < (field.dimension > 2 ? side : 1); c++) {
      for (let b = 0; b < (field.dimension > 1 ? side : 1); b++)
        for (let a = 0; a < side; a++) visit(row++, cell, a, b, c);
    }
  }
}

/** The columns of the solution's table, in its order, then the extras. */
export function columnsOf(field: Field, extras: Extras): Map<string, Column> {
  const along = (axis: number, cell: number, place: number) =>
    field.position(cell, axis, field.points(cell).offsets[place]);
  const coordinates = AXES.slice(0, field.dimension).map((name, axis): [string, Column] => [
    name,
    (_row, cell, a, b, c) => along(axis, cell, axis === 0 ? a : axis === 1 ? b : c),
  ]);
  const variables = Object.entries(field.variables).map(([name, values]): [string, Column] => [
    name,
    (row) => values[row],
  ]);
  const columns = new Map<string, Column>([
    ["t", () => field.time],
    ["cell", (_row, cell) => cell],
    ["level", (_row, cell) => field.level[cell]],
    ...coordinates,
    ["weight", (_row, cell, a, b, c) => field.weight(cell, a, b, c)],
    ...variables,
    ["troubled", (_row, cell) => field.troubled[cell]],
  ]);
  for (const [name, at] of Object.entries(extras)) {
    if (!columns.has(name))
      columns.set(name, (_row, cell, a, b, c) => at(along(0, cell, a), along(1, cell, b), along(2, cell, c)));
  }
  return columns;
}

/** The solution's table as CSV, with all digits. */
export function* encodeCsv(field: Field, extras: Extras, header = true): Generator<string> {
  const named = columnsOf(field, extras);
  if (header) yield `${[...named.keys()].map(csvText).join(",")}\n`;
  const columns = [...named.values()];
  for (const chunk of chunksOf(field)) {
    let text = "";
    forEachRow(field, chunk, (row, cell, a, b, c) => {
      text += csvLine(columns.map((column) => column(row, cell, a, b, c)));
    });
    yield text;
  }
}
