import Flatbush from "flatbush";
import { REQUIRED, STATE_LENGTH, VARIABLES } from "../equations/state.js";
import { InputError } from "../errors.js";
import { type Csv, parseCsv } from "./csv.js";
import { alongLine, overGrid } from "./interpolate.js";
import { LIMITS } from "./limits.js";
import type { StateSource } from "./state.js";
import { readText } from "./text.js";
import type { Variable } from "./types.js";

export { isArrowFile } from "./files.js";

/** States at points, from a CSV file. */
export interface StateTable {
  dimension: 1 | 2;
  /** Those that the table has. */
  variables: Variable[];
  /** In 1D, x increases. */
  columns: Csv["columns"];
  /** Writes rho, u, v, p, with NaN for absent columns. Outside the table it writes the nearest and returns false. */
  at: StateSource;
}

function checkPositive({ columns, lines }: Csv, label: string, vacuum: boolean): void {
  for (const name of REQUIRED.map((index) => VARIABLES[index])) {
    const row = columns[name]?.findIndex((value) => (vacuum ? value < 0 : value <= 0)) ?? -1;
    if (row >= 0)
      throw new InputError(`${label}:${lines[row]}: ${name} is ${columns[name]?.[row]}. It must be positive.`);
  }
}

/** Puts a 1D table in order of x. Only the order of its rows tells the two sides of a jump apart. */
function sortByX({ columns, lines }: Csv, label: string): void {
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
    throw new InputError(`${label}:${lines[row]}: x = ${x[row]} is on line ${lines[other]} too. ${advice}`);
  }
  for (const column of Object.values(columns)) column.set(order.map((row) => column[row]));
}

/** The nearest point's values, as far out as the points' usual spacing beyond their bounding box. */
function fromNearest(xs: Float64Array, ys: Float64Array, values: (Float64Array | undefined)[]): StateSource {
  const index = new Flatbush(xs.length);
  for (let row = 0; row < xs.length; row++) index.add(xs[row], ys[row]);
  index.finish();
  const { minX, maxX, minY, maxY } = index;
  // The coarsest cells of an adaptive mesh are far wider than the mean spacing.
  const share = Math.max(0.05, 1 / Math.sqrt(xs.length));
  const [reachX, reachY] = [share * (maxX - minX), share * (maxY - minY)];
  return (x, y, out) => {
    const [row] = index.neighbors(x, y, 1);
    for (let k = 0; k < STATE_LENGTH; k++) out[k] = values[k]?.[row] ?? Number.NaN;
    return x >= minX - reachX && x <= maxX + reachX && y >= minY - reachY && y <= maxY + reachY;
  };
}

export function parseTable(text: string, label: string, { vacuum = true } = {}): StateTable {
  const csv = parseCsv(text, label);
  const { columns } = csv;
  const { x, y } = columns;
  checkPositive(csv, label, vacuum);
  if (!y) sortByX(csv, label);
  const values = VARIABLES.map((name) => columns[name]);
  const at = y ? (overGrid(x, y, values) ?? fromNearest(x, y, values)) : alongLine(x, values);
  return { dimension: y ? 2 : 1, variables: VARIABLES.filter((name) => columns[name]), columns, at };
}

/**
 * Reads a CSV table: linear between its points in 1D, bilinear on a 2D grid, and the nearest of scattered points.
 * `vacuum` allows a density or pressure of 0, as an exact solution may have.
 */
export function readTable(path: string, options?: { vacuum: boolean }): StateTable {
  return parseTable(readText(path, LIMITS.tableBytes), path, options);
}
