// Opens plain tables of states: text files, and Arrow files that lack the metadata of a result.

import type { Vector } from "apache-arrow";
import { InputError } from "../errors.js";
import { isArrowFile } from "../problem/files.js";
import { type Columns, chooseColumns, convertColumns } from "../problem/tables/columns.js";
import type { Sheet } from "../problem/tables/sheet.js";
import { readTable, type StateTable, type TableOptions, tableOf } from "../problem/tables/table.js";
import { readBytes } from "../problem/text.js";
import { arrowForFiles } from "./arrow.js";
import { ArrowFile } from "./arrow-file.js";
import { isFolder } from "./solution.js";

export function isPlainTable(path: string): boolean {
  if (isFolder(path)) return false;
  if (!isArrowFile(path)) return true;
  const file = new ArrowFile(path);
  file.close();
  return !file.schema.metadata.has("aderdg.format");
}

/** A column's numbers, with NaN for each null. */
function numbersIn(vector: Vector): ArrayLike<number> {
  const stored = vector.toArray();
  const isDirect = vector.nullCount === 0 && (stored instanceof Float64Array || stored instanceof Float32Array);
  return isDirect ? stored : Array.from(vector, (value) => Number(value ?? Number.NaN));
}

function arrowSheet(file: ArrowFile): Sheet {
  const {
    path,
    schema: { fields },
  } = file;
  const { DataType } = arrowForFiles();
  const isNumeric = (index: number) => DataType.isFloat(fields[index].type) || DataType.isInt(fields[index].type);
  const read: Sheet["read"] = (wanted) => {
    const odd = wanted.find(({ index, needed }) => needed && !isNumeric(index));
    if (odd)
      throw new InputError(
        `${path}: ${odd.name} has the type ${fields[odd.index].type}. It must be floats or integers.`,
      );
    const rows = file.countRows();
    if (rows < 2) throw new InputError(`${path}: a table needs two rows or more.`);
    const values = wanted.map(() => new Float64Array(rows).fill(Number.NaN));
    let first = 0;
    for (const batch of file.batches()) {
      for (const [k, { index }] of wanted.entries()) {
        if (isNumeric(index)) values[k].set(numbersIn(batch.getChildAt(index) as Vector), first);
      }
      first += batch.numRows;
    }
    const placeOf = (row: number) => `${path}, row ${row + 1}`;
    for (const [k, { name, needed }] of wanted.entries()) {
      const row = needed ? values[k].findIndex((value) => !Number.isFinite(value)) : -1;
      if (row >= 0) throw new InputError(`${placeOf(row)}: ${name} is null or not finite. It must be a finite number.`);
    }
    return { values, placeOf };
  };
  return { label: path, width: fields.length, headers: [fields.map(({ name }) => name)], read };
}

function columnsIn(sheet: Sheet, options: TableOptions): Columns {
  const { conversion, columns: names = sheet.headers[0] } = options;
  if (conversion) return convertColumns(sheet, conversion, options);
  if (names.length !== sheet.width) {
    throw new InputError(`${sheet.label} has ${sheet.width} columns, and "columns" has ${names.length}.`);
  }
  const { wanted, gather } = chooseColumns(names, sheet.label, options);
  const { values, placeOf } = sheet.read(wanted);
  return gather(values, placeOf);
}

/**
 * Reads a plain table. If its first column is t, as in a CSV file from `export`, that gives the table's time, unless the
 * table's units are being converted.
 */
export function openTable(path: string, options: TableOptions = {}): StateTable & { time?: number } {
  const dated = (table: StateTable, time?: number) =>
    Number.isFinite(time) && !options.conversion ? { ...table, time } : table;
  if (!isArrowFile(path)) {
    return dated(readTable(path, options), Number(/^t,.*\r?\n([^,]+),/.exec(readBytes(path, 1024).toString())?.[1]));
  }
  const file = new ArrowFile(path);
  try {
    const read = columnsIn(arrowSheet(file), options);
    return dated(tableOf(read, path, options), file.schema.fields[0].name === "t" ? read.layers.t?.[0] : undefined);
  } finally {
    file.close();
  }
}
