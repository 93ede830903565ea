import { createRequire } from "node:module";
import type * as ApacheArrow from "apache-arrow";
import type { Data, DataType, RecordBatch, Schema, Table, Vector } from "apache-arrow";

export type Arrow = Omit<typeof ApacheArrow, "default">;

const require = createRequire(import.meta.url);
let loaded: Arrow | undefined;

/** Arrow's one-file build, for reading and writing files. It loads several times faster than its modules, and needs no `await`. */
export function arrowForFiles(): Arrow {
  loaded ??= require("apache-arrow/Arrow.es2015.min") as Arrow;
  return loaded;
}

/** Arrow as users import it. Tables for users must come from this build, since one build rejects another's classes. */
export function arrowForUsers(): Promise<Arrow> {
  return import("apache-arrow");
}

/** Each decoder is loaded only when a file needs it. */
const DECODERS = {
  LZ4_FRAME: (bytes: Buffer): Uint8Array => require("lz4-napi").decompressFrameSync(bytes),
  ZSTD: (bytes: Buffer): Uint8Array => require("fzstd").decompress(bytes),
};

/** Lets Arrow read compressed batches, for which it has no decoders of its own. */
export function withCodecs(arrow: Arrow): Arrow {
  const { compressionRegistry: registry, CompressionType } = arrow;
  for (const [name, decompress] of Object.entries(DECODERS)) {
    const type = CompressionType[name as keyof typeof DECODERS];
    const codec = registry.get(type);
    // Arrow views the result as doubles, so it is copied to an address that is a multiple of 8.
    const decode = (bytes: Uint8Array) => new Uint8Array(decompress(Buffer.from(bytes)));
    if (!codec?.decode) registry.set(type, { ...codec, decode });
  }
  return arrow;
}

/** Converts a user's table to the classes of `arrowForFiles`, whether they loaded Arrow by `import` or by `require`. */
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

/** A batch of the first `length` rows. A column is an array of numbers, booleans packed by `setBit`, or Arrow's own data. */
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

/** A column that the batch is known to have. */
export function vectorOf(batch: RecordBatch, name: string): Vector {
  return batch.getChild(name) as Vector;
}
