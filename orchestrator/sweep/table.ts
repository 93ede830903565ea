import { join } from "node:path";
import { arrowForFiles, batchOf } from "../results/arrow.js";
import { encodeArrowFile } from "../results/arrow-file.js";
import { writeWhole } from "../results/files.js";
import { TABLE_FILE } from "./folder.js";
import type { SweepResult } from "./types.js";

/** These columns are text, even if every row is null. */
const TEXT = ["reason", "warnings"];

/** Writes `results.arrow`: a column of numbers as float64, and any other as text. */
export async function writeTable({ folder, varied, rows }: SweepResult): Promise<void> {
  const arrow = arrowForFiles();
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const values = rows.map((row) => row[name] ?? null);
    const isText = values.some((value) => typeof value === "string") || (TEXT.includes(name) && !varied.includes(name));
    const type = isText ? new arrow.Utf8() : new arrow.Float64();
    const builder = arrow.makeBuilder({ type, nullValues: [null] });
    for (const value of values) builder.append((isText && value !== null ? String(value) : value) as never);
    return { field: new arrow.Field(name, type, true), data: builder.finish().flush() };
  });
  const metadata = new Map([
    ["aderdg.format", "sweep"],
    // The table's version is independent of the manifest's, since it holds no problem.
    ["aderdg.version", "1"],
    ["aderdg.varied", JSON.stringify(varied)],
  ]);
  const schema = new arrow.Schema(
    columns.map(({ field }) => field),
    metadata,
  );
  const data = Object.fromEntries(columns.map(({ field, data }) => [field.name, data]));
  await writeWhole(join(folder, TABLE_FILE), encodeArrowFile(schema, [batchOf(arrow, schema, rows.length, data)]));
}
