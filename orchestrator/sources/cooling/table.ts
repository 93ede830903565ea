import { InputError } from "../../errors.js";
import { power } from "../../problem/expression/power.js";
import { LIMITS } from "../../problem/limits.js";
import { plainHeading } from "../../problem/tables/columns.js";
import { readRows } from "../../problem/tables/csv.js";
import { fieldsOf, rowsLayoutOf } from "../../problem/tables/csv-layout.js";
import { readText } from "../../problem/text.js";
import type { Cooling, CoolingPiece } from "../../problem/types.js";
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
  return `T = ${written[0]} follows T = ${rows[k - 1][0]}. Sort the table so that T rises from each row to the next.`;
}

/** Throws an `InputError` for the first row that is out of order, negative or out of range. */
export function checkRows(rows: number[][], cooling: Cooling, placeOf: (row: number) => string): void {
  for (const k of rows.keys()) {
    const fault = faultIn(rows, k, cooling);
    if (fault) throw new InputError(`${placeOf(k)}: ${fault}`);
  }
}

/** The rows of T and the function, as they are written. It needs no header. */
export function readCoolingTable(path: string, cooling: Cooling): number[][] {
  const text = readText(path, LIMITS.coolingBytes);
  const { above, delimiter } = rowsLayoutOf(text, path, NAMES.length);
  const lines = text.split("\n", above + 1);
  const width = fieldsOf(lines[above], delimiter).length;
  if (width !== NAMES.length) {
    const fault = `this row has ${width} values, and a cooling table has two columns`;
    throw new InputError(`${path}:${above + 1}: ${fault}. Keep T and the function alone.`);
  }
  const start = lines.slice(0, above).findLastIndex((line) => !isSpoiltRow(line, delimiter)) + 1;
  const isSwapped = lines.slice(0, above).some((line) => {
    const [first, second, third] = fieldsOf(line.replace(/^\s*#|\s*[[(][^[(]*[\])]/g, ""), delimiter).map(plainHeading);
    return third === undefined && FUNCTION.test(first) && TEMPERATURE.test(second);
  });
  const wanted = NAMES.map((name, k) => ({ name, index: isSwapped ? 1 - k : k, needed: true }));
  const { values, placeOf } = readRows(text, path, {
    above: start,
    delimiter,
    width,
    wanted,
    source: "a cooling table",
  });
  const rows = Array.from(values[0], (T, k) => [T + 0, values[1][k] + 0]);
  if (rows.length < 2) throw new InputError(`${path}: a cooling table needs two rows or more.`);
  checkRows(rows, cooling, placeOf);
  return rows;
}

export function piecesOfTable(rows: number[][], cooling: Cooling): CoolingPiece[] {
  const points = rows.map((row) => valuesOf(row, cooling)).map(([T, rate]) => [T, rate * (cooling.scale ?? 1)]);
  const pieces = points.slice(1).map(([to, end], k) => joined(points[k][0], points[k][1], to, end));
  const [from, rate] = points[pieces.length];
  // If the last interval rises from 0 it has no slope to extrapolate, so the function stays constant above the table.
  return rate > 0 && pieces.at(-1)?.rate === 0 ? [...pieces, { from, rate, power: 0 }] : pieces;
}
