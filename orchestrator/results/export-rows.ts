import { namedIn } from "../equations/state.js";
import type { Field } from "./field.js";

/** A value for each row: from the row's number, its cell, and its place in the cell along x and y. */
export type Column = (row: number, cell: number, a: number, b: number) => number;

/** Further columns, as functions of position. */
export type Extras = Record<string, (x: number, y: number) => number>;

/** About as many rows as are encoded at once. */
const CHUNK_ROWS = 1 << 14;

/** Ranges of cells, from the first to before the last, that are small enough to encode at once. */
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
    for (let b = 0; b < (field.dimension === 2 ? side : 1); b++)
      for (let a = 0; a < side; a++) visit(row++, cell, a, b);
  }
}

/** The columns of the solution's table, in its order, then the extras. */
export function columnsOf(field: Field, extras: Extras): Record<string, Column> {
  const planar = field.dimension === 2;
  const x: Column = (_row, cell, a) => field.position(cell, 0, field.points(cell).offsets[a]);
  const y: Column = (_row, cell, _a, b) => field.position(cell, 1, field.points(cell).offsets[b]);
  const columns: Record<string, Column> = {
    t: () => field.time,
    cell: (_row, cell) => cell,
    level: (_row, cell) => field.level[cell],
    x,
    ...(planar && { y }),
    weight(_row, cell, a, b) {
      const { weights } = field.points(cell);
      return field.volume(cell) * (planar ? weights[a] * weights[b] : weights[a]);
    },
    ...namedIn(
      field.dimension,
      field.columns.map(
        (values): Column =>
          (row) =>
            values[row],
      ),
    ),
    troubled: (_row, cell) => field.troubled[cell],
  };
  for (const [name, at] of Object.entries(extras)) {
    columns[name] ??= (row, cell, a, b) => at(x(row, cell, a, b), y(row, cell, a, b));
  }
  return columns;
}

/** The solution's table as CSV, with all digits. */
export function* encodeCsv(field: Field, extras: Extras, header = true): Generator<string> {
  const named = columnsOf(field, extras);
  if (header) yield `${Object.keys(named).join(",")}\n`;
  const columns = Object.values(named);
  for (const chunk of chunksOf(field)) {
    let text = "";
    forEachRow(field, chunk, (row, cell, a, b) => {
      text += `${columns.map((column) => column(row, cell, a, b)).join(",")}\n`;
    });
    yield text;
  }
}
