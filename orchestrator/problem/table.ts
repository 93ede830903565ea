import { PLANAR_VARIABLES, REQUIRED, type Variable, VELOCITY } from "../equations/state.js";
import { InputError } from "../errors.js";
import { type Columns, LIKELY_VELOCITY } from "./columns.js";
import { parseCsv } from "./csv.js";
import { alongLine, overGrid } from "./interpolate.js";
import { LIMITS } from "./limits.js";
import { fromNearest } from "./nearest.js";
import type { StateSource } from "./state.js";
import { listWords, quote } from "./suggest.js";
import { readText } from "./text.js";

export interface TableOptions {
  /** Allows a density or pressure of 0, as an exact solution may have. */
  vacuum?: boolean;
  /** That of the problem which the table is for: by default, the table's own. */
  dimension?: number;
  /** The columns' names, in place of the file's own. */
  columns?: string[];
}

/** States at points. */
export interface StateTable {
  dimension: 1 | 2;
  /** Those that the table has. */
  variables: Variable[];
  /** In 1D, x increases. */
  columns: Columns["columns"];
  /** Writes rho, u, v, p, with NaN for absent columns. Outside the table it returns false. */
  at: StateSource;
  /** What may not be as its author meant, if the table is to give a whole state. */
  warnings: string[];
}

function checkPositive({ columns, placeOf }: Columns, vacuum: boolean): void {
  for (const name of REQUIRED.map((index) => PLANAR_VARIABLES[index])) {
    const row = columns[name]?.findIndex((value) => (vacuum ? value < 0 : value <= 0)) ?? -1;
    if (row >= 0) throw new InputError(`${placeOf(row)}: ${name} is ${columns[name]?.[row]}. It must be positive.`);
  }
}

/** Puts a 1D table in order of x. Only the order of its rows tells the two sides of a jump apart. */
function sortByX({ columns, placeOf }: Columns): void {
  const { x } = columns;
  const rises = x.every((value, i) => i === 0 || value >= x[i - 1]);
  if (rises && x.every((value, i) => i < 2 || value > x[i - 2])) return;
  const falls = x.every((value, i) => i === 0 || value <= x[i - 1]);
  const order = Array.from(x.keys());
  order.sort((a, b) => x[a] - x[b] || (falls && !rises ? b - a : a - b));
  const repeat = rises || falls ? 2 : 1;
  const clash = order.findIndex((row, i) => i >= repeat && x[row] === x[order[i - repeat]]);
  if (clash >= 0) {
    const [row, other] = [order[clash], order[clash - repeat]];
    const advice = "A jump is two rows with one x, in a table in order of x; a 2D table needs a column y.";
    throw new InputError(`${placeOf(row)}: x = ${x[row]} is at ${placeOf(other)} too. ${advice}`);
  }
  for (const column of Object.values(columns)) column.set(order.map((row) => column[row]));
}

const isConstant = (column: Float64Array) => column.every((value) => Object.is(value + 0, column[0] + 0));

/** Several times, or a third dimension, would give a point several states, of which any might be taken. */
function refuseLayers({ columns: { x, y }, layers, placeOf }: Columns): void {
  for (const [name, layer] of Object.entries(layers)) {
    if (!y || isConstant(layer)) continue;
    const order = Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b] || y[a] - y[b] || a - b);
    for (let i = 1; i < order.length; i++) {
      const [a, b] = [order[i - 1], order[i]];
      if (x[a] !== x[b] || y[a] !== y[b] || !(Math.abs(layer[a] - layer[b]) > 0)) continue;
      throw new InputError(
        `${placeOf(b)}: this x and y are at ${placeOf(a)} too, with another ${name}. Keep the rows of one ${name}.`,
      );
    }
  }
}

/** Settles which column is the velocity along x, and returns what the user should hear of that. */
function settleVelocity({ columns, headings, passedOver }: Columns, label: string, dimension: number): string[] {
  const { u, v } = columns;
  if (dimension === 1) delete columns.v;
  if (dimension === 1 && !u && headings.v === "v") columns.u = v;
  const [ofU, ofV] = [headings.u ?? "", headings.v ?? ""];
  const dropped = dimension === 1 && columns.u !== v && v?.some(Boolean) ? [ofV] : [];
  if (u && dropped.length)
    return [`${label}: the column ${quote(ofV)} is passed over. In 1D the velocity is ${quote(ofU)} alone.`];
  if (LIKELY_VELOCITY.test(ofU)) {
    return [
      `${label}: the column ${quote(ofU)} is taken as the velocity u, in the problem's units. Call it "u" to confirm that.`,
    ];
  }
  const unused = [...dropped, ...passedOver].slice(0, 12).map(quote);
  const lacking = VELOCITY.slice(0, columns.y ? 2 : 1)
    .map((k) => PLANAR_VARIABLES[k])
    .find((name) => !columns[name]);
  if (!lacking || unused.length === 0) return [];
  const advice = `If one is that velocity, call it "${lacking}" in the header or in "columns".`;
  return [
    `${label}: no column gives the velocity ${lacking}, so it is 0. These are passed over: ${listWords(unused, "and")}. ${advice}`,
  ];
}

/** Linear between its points in 1D, bilinear on a 2D grid, and the nearest of scattered points. */
export function tableOf(read: Columns, label: string, { vacuum = true, dimension }: TableOptions): StateTable {
  const { columns } = read;
  checkPositive(read, vacuum);
  refuseLayers(read);
  // Some codes write a y for a 1D run too.
  if (columns.y && isConstant(columns.y)) delete columns.y;
  const { x, y } = columns;
  const warnings = settleVelocity(read, label, y ? 2 : (dimension ?? 1));
  if (!y) sortByX(read);
  const values = PLANAR_VARIABLES.map((name) => columns[name]);
  const at = y ? (overGrid([x, y], values) ?? fromNearest(x, y, values)) : alongLine(x, values);
  return { dimension: y ? 2 : 1, variables: PLANAR_VARIABLES.filter((name) => columns[name]), columns, at, warnings };
}

export function parseTable(text: string, label: string, options: TableOptions = {}): StateTable {
  return tableOf(parseCsv(text, label, options.columns), label, options);
}

export function readTable(path: string, options?: TableOptions): StateTable {
  return parseTable(readText(path, LIMITS.tableBytes), path, options);
}
