import { createRequire } from "node:module";
import type * as ApacheArrow from "apache-arrow";
import type { Data, DataType, RecordBatch, Schema, Table, Vector } from "apache-arrow";

export type Arrow = Omit<typeof ApacheArrow, "default">;

const require = createRequire(import.meta.url);
let loaded: Arrow | undefined;

/** Arrow for reading and writing files, loaded on first use. Its own one-file build loads several times faster, with no `await`. */
export function arrowForFiles(): Arrow {
  loaded ??= require("apache-arrow/Arrow.es2015.min") as Arrow;
  return loaded;
}

/** Arrow as users import it. A table that they receive must come from it: the builds' types do not mix. */
export function arrowForUsers(): Promise<Arrow> {
  return import("apache-arrow");
}

/** Arrow leaves the unpacking of compressed batches to its user. pyarrow writes LZ4 by default. */
export function withCodecs(arrow: Arrow): Arrow {
  const { compressionRegistry: registry, CompressionType } = arrow;
  for (const [type, name] of [
    [CompressionType.LZ4_FRAME, "lz4js"],
    [CompressionType.ZSTD, "fzstd"],
  ] as const) {
    const codec = registry.get(type);
    // The copy is aligned for doubles, as a view of the packed bytes need not be.
    const decode = (bytes: Uint8Array) => new Uint8Array(require(name).decompress(bytes));
    if (!codec?.decode) registry.set(type, { ...codec, decode });
  }
  return arrow;
}

/** A user's table in the types of `arrowForFiles`, whether they imported Arrow or required it. */
export async function tableForFiles(table: Table): Promise<Table> {
  const { Table, tableFromIPC } = arrowForFiles();
  if (table.constructor === Table) return table;
  const imported = await arrowForUsers();
  const theirs: Arrow = table.constructor === imported.Table ? imported : require("apache-arrow");
  return tableFromIPC(theirs.tableToIPC(table));
}

/** A schema of columns that hold no nulls. */
export function schemaOf(arrow: Arrow, columns: Record<string, DataType>, metadata: Map<string, string>): Schema {
  const fields = Object.entries(columns).map(([name, type]) => new arrow.Field(name, type, false));
  return new arrow.Schema(fields, metadata);
}

export function columnOf(arrow: Arrow, type: DataType, length: number, data: ArrayLike<number>): Data {
  return arrow.makeData({ type: type as ApacheArrow.Float, length, nullCount: 0, data });
}

/** The first `length` rows of each column: an array of numbers, booleans packed by `setBit`, or Arrow's own data. */
export function batchOf(
  arrow: Arrow,
  schema: Schema,
  length: number,
  columns: Record<string, ArrayLike<number> | Data>,
): RecordBatch {
  const children = schema.fields.map(({ name, type }) => {
    const data = columns[name];
    return "type" in data ? data : columnOf(arrow, type, length, data);
  });
  const type = new arrow.Struct(schema.fields);
  return new arrow.RecordBatch(schema, arrow.makeData({ type, length, nullCount: 0, children }));
}

export function setBit(bits: Uint8Array, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

/** One column of a batch, which must have it. */
export function vectorOf(batch: RecordBatch, name: string): Vector {
  return batch.getChild(name) as Vector;
}
