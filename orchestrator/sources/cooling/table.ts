import { InputError } from "../../errors.js";
import { power } from "../../problem/expression/power.js";
import { SettingError } from "../../problem/keys.js";
import { LIMITS } from "../../problem/limits.js";
import { conversionAt } from "../../problem/schema/columns.js";
import { quote } from "../../problem/suggest.js";
import { plainHeading } from "../../problem/tables/columns.js";
import { fieldsOf, rowsLayoutOf } from "../../problem/tables/csv-layout.js";
import { readRows } from "../../problem/tables/csv-rows.js";
import { convert } from "../../problem/tables/expressions.js";
import { columnsHeaded, describeColumns, headerWith, nameOfHeading, type Sheet } from "../../problem/tables/sheet.js";
import { textSheet } from "../../problem/tables/text-sheet.js";
import { readText } from "../../problem/text.js";
import type { Cooling, CoolingPiece, Problem } from "../../problem/types.js";
import { joined } from "./pieces.js";

const NAMES = ["T", "the function"];
const TEMPERATURE = /^(log(10)?_?)?(t|temp|temperature)(_k)?$/;
const FUNCTION = /lambda|λ|cool|rate|function/;
/** A field that starts like a number, or that stands for a missing number. */
const VALUE = /^[\s"(]*[-+−.]*(\p{Nd}|(nan|inf|infinity|n\/?a|null|none)\b)/iu;

/**
 * Whether a line is a mistyped row and not a title. A word and a number between blanks, such as "Table 6", are a title.
 */
function isSpoiltRow(line: string, delimiter: string): boolean {
  const fields = fieldsOf(line, delimiter);
  const isTitle = delimiter === " " && /^\p{L}/u.test(line.trim()) && !VALUE.test(line);
  return (
    fields.length <= NAMES.length && !isTitle && fields.some((field) => VALUE.test(field) && !/ \p{L}+ /u.test(field))
  );
}

const valuesOf = (row: number[], { log }: Cooling): number[] => (log ? row.map((value) => power(10, value)) : row);

function faultIn(rows: number[][], k: number, cooling: Cooling): string | undefined {
  const [written, [T, rate]] = [rows[k], valuesOf(rows[k], cooling)];
  const hint = 'If both columns are logarithms, add "log = true" to [cooling].';
  if (cooling.log && !(T > 0 && T < Infinity && rate < Infinity)) {
    const value = written[rate < Infinity ? 0 : 1];
    return `${value} is too large for a logarithm. With "log = true", both columns must be log10.`;
  }
  if (T <= 0) return `T is ${T}. It must be positive. ${hint}`;
  if (rate < 0) return `the cooling function is ${rate}. It cannot be negative. ${hint}`;
  if (k === 0 || T > valuesOf(rows[k - 1], cooling)[0]) return undefined;
  const advice =
    written[0] === rows[k - 1][0]
      ? "Keep one of the two rows, or for a jump raise the second T a little."
      : "Sort the table by T. If it holds several curves, keep one.";
  return `T = ${written[0]} follows T = ${rows[k - 1][0]}. ${advice}`;
}

/** Throws an `InputError` for the first row that is out of order, negative or out of range. */
export function checkRows(rows: number[][], cooling: Cooling, placeOf: (row: number) => string): void {
  for (const k of rows.keys()) {
    const fault = faultIn(rows, k, cooling);
    if (fault) throw new InputError(`${placeOf(k)}: ${fault}`);
  }
}

/** A file of just two columns needs no header. They are swapped if a header says that T is the second. */
function readTwoColumns(text: string, path: string): ReturnType<Sheet["read"]> {
  const { above, delimiter } = rowsLayoutOf(text, path, NAMES.length);
  const lines = text.split("\n", above + 1);
  const width = fieldsOf(lines[above], delimiter).length;
  if (width !== NAMES.length) {
    const sheet = textSheet(text, path);
    const advice = "Say which are T and the function in [cooling], as in columns = [1, 2].";
    throw new InputError(`${path}:${above + 1}: this row has ${width} values. ${advice} ${describeColumns(sheet)}`);
  }
  const start = lines.slice(0, above).findLastIndex((line) => !isSpoiltRow(line, delimiter)) + 1;
  const isSwapped = lines.slice(0, above).some((line) => {
    const [first, second, third] = fieldsOf(line.replace(/^\s*#|\s*[[(][^[(]*[\])]/g, ""), delimiter).map(plainHeading);
    return third === undefined && FUNCTION.test(first) && TEMPERATURE.test(second);
  });
  const wanted = NAMES.map((name, k) => ({ name, index: isSwapped ? 1 - k : k, needed: true }));
  return readRows(text, path, { above: start, delimiter, width, wanted, source: "a cooling table" });
}

/** The two columns that `cooling.columns` lists, each by its number from 1 or by its heading. */
function readListed(sheet: Sheet, listed: (number | string)[]): ReturnType<Sheet["read"]> {
  const headings = headerWith(sheet, listed.map(String).map(nameOfHeading));
  const fail = (fault: string) =>
    new SettingError(["cooling", "columns"], `cooling.columns: ${fault}. ${describeColumns(sheet, headings)}`);
  const indices = listed.map((column) => {
    const found = typeof column === "number" ? [column - 1] : columnsHeaded(column, headings);
    if (found.length === 1 && found[0] < sheet.width) return found[0];
    const name = typeof column === "number" ? column : quote(column);
    throw fail(`${sheet.label} has ${found.length > 1 ? "more than one" : "no"} column ${name}`);
  });
  if (indices[0] === indices[1]) throw fail(`T and the function are the same column of ${sheet.label}`);
  return sheet.read(NAMES.map((name, k) => ({ name, index: indices[k], needed: true })));
}

function readColumns(problem: Problem, path: string): ReturnType<Sheet["read"]> {
  const [text, columns] = [readText(path, LIMITS.coolingBytes), problem.cooling?.columns];
  if (Array.isArray(columns)) return readListed(textSheet(text, path), columns);
  const conversion = conversionAt(problem, ["cooling"]);
  if (!conversion) return readTwoColumns(text, path);
  const { columns: values, placeOf } = convert(textSheet(text, path), conversion);
  return { values: [values.T, values.function], placeOf };
}

/** The rows of T and the function, in rising order of T and without repeats. Logarithms stay as they are. */
export function readCoolingTable(problem: Problem, path: string, cooling: Cooling): number[][] {
  const {
    values: [T, rate],
    placeOf,
  } = readColumns(problem, path);
  const kept = [...T.keys()].filter((k) => T[k] !== T[k - 1] || rate[k] !== rate[k - 1]);
  if (kept.length < 2) throw new InputError(`${path}: a cooling table needs two rows or more.`);
  if (kept.every((k) => k === 0 || T[k] <= T[k - 1]) && T[0] > T[T.length - 1]) kept.reverse();
  const rows = kept.map((k) => [T[k] + 0, rate[k] + 0]);
  checkRows(rows, cooling, (row) => placeOf(kept[row]));
  return rows;
}

export function piecesOfTable(rows: number[][], cooling: Cooling): CoolingPiece[] {
  const points = rows.map((row) => valuesOf(row, cooling)).map(([T, rate]) => [T, rate * (cooling.scale ?? 1)]);
  const pieces = points.slice(1).map(([to, end], k) => joined(points[k][0], points[k][1], to, end));
  const [from, rate] = points[pieces.length];
  // If the last interval rises from 0 it has no slope to extrapolate, so the function stays constant above the table.
  return rate > 0 && pieces.at(-1)?.rate === 0 ? [...pieces, { from, rate, power: 0 }] : pieces;
}
