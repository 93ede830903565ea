import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { RecordBatch, Schema, Table } from "apache-arrow";
import { InputError } from "../errors.js";
import type { Problem } from "../problem/types.js";
import { type Arrow, arrowForFiles, arrowForUsers, batchOf, schemaOf, vectorOf } from "./arrow.js";
import { ArrowFile, encodeArrowFile } from "./arrow-file.js";
import { type WriteOptions, writeWhole } from "./files.js";
import { checkFormat, metadataOf, storedIn } from "./format.js";
import { isFolder } from "./solution.js";

export const HISTORY_FILE = "history.arrow";

export const isHistoryFile = (path: unknown): path is string =>
  typeof path === "string" && basename(path) === HISTORY_FILE;

const BATCH_ROWS = 1 << 16;

/** A history's numbers: columns of one length, by name. */
export type HistoryColumns = Record<string, Float64Array>;

function historySchema(arrow: Arrow, problem: Problem, columns: HistoryColumns): Schema {
  const types = Object.keys(columns).map((name) => [name, new arrow.Float64()]);
  return schemaOf(arrow, Object.fromEntries(types), metadataOf("history", { problem }));
}

function* batchesOf(arrow: Arrow, schema: Schema, columns: HistoryColumns): Generator<RecordBatch> {
  for (let first = 0; first < columns.t.length; first += BATCH_ROWS) {
    const parts = Object.entries(columns).map(([name, values]) => [name, values.subarray(first, first + BATCH_ROWS)]);
    yield batchOf(arrow, schema, Math.min(BATCH_ROWS, columns.t.length - first), Object.fromEntries(parts));
  }
}

export async function historyTable(problem: Problem, columns: HistoryColumns): Promise<Table> {
  const arrow = await arrowForUsers();
  const schema = historySchema(arrow, problem, columns);
  return new arrow.Table(schema, [...batchesOf(arrow, schema, columns)]);
}

export function writeHistory(
  path: string,
  problem: Problem,
  columns: HistoryColumns,
  options?: WriteOptions,
): Promise<void> {
  const arrow = arrowForFiles();
  const schema = historySchema(arrow, problem, columns);
  return writeWhole(path, encodeArrowFile(schema, batchesOf(arrow, schema, columns)), options);
}

/** Hands `read` a history file, or that of a result folder, once it is known to be one. */
export function withHistory<T>(result: string, read: (file: ArrowFile) => T): T {
  if (typeof result !== "string") throw new InputError("a history is read from its result folder. Give that path.");
  const path = isFolder(result) ? join(result, HISTORY_FILE) : result;
  if (path !== result && !existsSync(path)) {
    throw new InputError(`${result} has no ${HISTORY_FILE}. A run writes one if its problem has a [history] table.`);
  }
  const file = new ArrowFile(path);
  try {
    checkFormat(path, file.schema, "history");
    return read(file);
  } finally {
    file.close();
  }
}

export interface StoredHistory {
  path: string;
  problem: Problem;
  columns: Map<string, number[]>;
}

export function openHistory(result: string): StoredHistory {
  return withHistory(result, (file) => {
    const columns = new Map(file.schema.fields.map(({ name }) => [name, [] as number[]]));
    for (const batch of file.batches()) {
      for (const [name, values] of columns) for (const value of vectorOf(batch, name)) values.push(value ?? Number.NaN);
    }
    return { path: file.path, problem: storedIn(file.path, file.schema, "problem"), columns };
  });
}

/** Reads the history of a result folder, or a history file: a row for each time. */
export async function readHistory(path: string): Promise<Table> {
  const arrow = await arrowForUsers();
  return withHistory(path, (file) => new arrow.Table([...file.batches(arrow)]));
}
