import { arrowForFiles, batchOf, schemaOf } from "../results/arrow.js";
import { encodeArrowFile } from "../results/arrow-file.js";
import { csvLine, csvText } from "../results/export-text.js";

/** A table that is computed a row at a time. */
export interface Rows {
  names: string[];
  count: number;
  /** For a grid, the points along each axis. The first columns are then the coordinates, and x runs fastest. */
  grid?: number[];
  /** The next call may overwrite the array that this one returns. */
  at(row: number): number[] | Float64Array;
}

/** Computes the named columns at a point, and writes them to `out` from the index `at` on. */
export interface Reader {
  names: string[];
  read(x: number, y: number, z: number, out: Float64Array, at: number): void;
}

const BATCH_ROWS = 1 << 14;

/** The columns of these numbers, for the rows from `first` to before `end`. */
export function columnsIn(
  rows: Rows,
  numbers = [...rows.names.keys()],
  first = 0,
  end = rows.count,
): Float64Array<ArrayBuffer>[] {
  const columns = numbers.map(() => new Float64Array(end - first));
  for (let row = first; row < end; row++) {
    const values = rows.at(row);
    for (let k = 0; k < numbers.length; k++) columns[k][row - first] = values[numbers[k]];
  }
  return columns;
}

/** The table in batches of rows, each as the columns of these numbers. */
export function* batchesIn(rows: Rows, numbers?: number[]): Generator<Float64Array<ArrayBuffer>[]> {
  for (let first = 0; first < rows.count; first += BATCH_ROWS) {
    yield columnsIn(rows, numbers, first, Math.min(first + BATCH_ROWS, rows.count));
  }
}

export function* encodeCsvRows({ names, count, at }: Rows): Generator<string> {
  yield `${names.map(csvText).join(",")}\n`;
  for (let first = 0; first < count; first += BATCH_ROWS) {
    let text = "";
    for (let row = first; row < Math.min(first + BATCH_ROWS, count); row++) text += csvLine(at(row));
    yield text;
  }
}

/** An Arrow file of float64 columns. It has no metadata, so aderdg reads it back as a plain table. */
export function encodeArrowRows(rows: Rows): Generator<Uint8Array> {
  const arrow = arrowForFiles();
  const byName = <Value>(values: Value[]) => Object.fromEntries(rows.names.map((name, k) => [name, values[k]]));
  const schema = schemaOf(arrow, byName(rows.names.map(() => new arrow.Float64())), new Map());
  function* batches() {
    for (const columns of batchesIn(rows)) yield batchOf(arrow, schema, columns[0].length, byName(columns));
  }
  return encodeArrowFile(schema, batches());
}
