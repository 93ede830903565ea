// A sweep's table, as pictures read it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { ArrowFile } from "../results/arrow-file.js";
import { checkFormat, storedIn } from "../results/format.js";
import { isFolder } from "../results/solution.js";
import { short } from "./numbers.js";

const TABLE_FILE = "results.arrow";

export type Row = Record<string, number | string | null>;

const tableIn = (path: string) => (isFolder(path) ? join(path, TABLE_FILE) : path);

/** Whether a path is a sweep's folder or its table. */
export function isSweep(path: string): boolean {
  if (isFolder(path)) return existsSync(tableIn(path));
  const file = new ArrowFile(path);
  file.close();
  return file.schema.metadata.get("aderdg.format") === "sweep";
}

export function readSweep(sweep: string): { path: string; names: string[]; varied: string[]; rows: Row[] } {
  const path = tableIn(sweep);
  const file = new ArrowFile(path);
  try {
    checkFormat(path, file.schema, "sweep");
    const names = file.schema.fields.map(({ name }) => name);
    const rows = [...file.batches()].flatMap((batch) =>
      Array.from({ length: batch.numRows }, (_, row) =>
        Object.fromEntries(names.map((name, k) => [name, batch.getChildAt(k)?.get(row) ?? null])),
      ),
    );
    return { path, names, varied: storedIn(path, file.schema, "varied"), rows };
  } finally {
    file.close();
  }
}

/** For each row, the values of those keys that differ among the rows. Numbers are rounded unless that would merge two. */
export function labelsOf(rows: Row[], keys: string[]): string[] {
  const columns = keys.flatMap((key) => {
    const values = rows.map((row) => row[key]);
    const rounded = values.map((value) => (typeof value === "number" ? short(value) : value));
    const count = new Set(values).size;
    const shown = new Set(rounded).size === count ? rounded : values;
    return count > 1 ? [shown.map((value) => `${key} = ${value}`)] : [];
  });
  return rows.map((_, row) => columns.map((column) => column[row]).join(", "));
}
