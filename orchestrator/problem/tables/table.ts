import { AXES, type Dimension, type GeometryName } from "../../axes.js";
import { InputError } from "../../errors.js";
import { VARIABLES, VELOCITY_NAMES } from "../../systems/state.js";
import { isFraction, type StateSource, toFraction } from "../conditions/source.js";
import { LIMITS } from "../limits.js";
import { listWords, nearestWord, quote } from "../suggest.js";
import { readText } from "../text.js";
import { type ColumnOptions, type Columns, convertColumns, LIKELY_VELOCITY } from "./columns.js";
import { parseCsv } from "./csv.js";
import { alongLine, overGrid } from "./interpolate.js";
import { fromNearest } from "./nearest.js";
import { textSheet } from "./text-sheet.js";

export interface TableOptions extends ColumnOptions {
  /** Allows a density or pressure of 0, as an exact solution may have. */
  vacuum?: boolean;
  /** The velocities to read although the domain lacks their axes. */
  across?: readonly string[];
  geometry?: GeometryName;
}

/** States at points. */
export interface StateTable {
  dimension: Dimension;
  /** The variables that the table has. T stands for p, where it has that in place of p. */
  variables: string[];
  /** In 1D, x increases. */
  columns: Columns["columns"];
  /** Writes a state, with the tracers asked for and NaN for absent columns. Outside the table it returns false. */
  at: StateSource;
  /** Guesses that were made in reading it, which matter if it is to give a whole state. */
  warnings: string[];
  /** By variable, why a column that gives it is passed over. */
  unread: Record<string, string>;
  /** The headings that mean nothing here. */
  passedOver: string[];
}

function checkPositive({ columns, placeOf }: Columns, vacuum: boolean): void {
  for (const name of ["rho", "p"]) {
    const row = columns[name]?.findIndex((value) => (vacuum ? value < 0 : value <= 0)) ?? -1;
    if (row >= 0) throw new InputError(`${placeOf(row)}: ${name} is ${columns[name]?.[row]}. It must be positive.`);
  }
}

/** A result's own fractions may leave their range by about half of this. */
const OVERSHOOT = 2e-3;

function settleFractions({ columns, placeOf }: Columns, tracers: readonly string[]): void {
  for (const name of tracers) {
    const column = columns[name];
    const row = column?.findIndex((value) => !isFraction(value, OVERSHOOT)) ?? -1;
    if (row >= 0)
      throw new InputError(`${placeOf(row)}: ${name} is ${column?.[row]}. It must be a mass fraction, from 0 to 1.`);
    column?.set(column.map(toFraction));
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
  for (const column of Object.values(columns)) column?.set(order.map((row) => column[row]));
}

/** Scattered points whose y is misspelt would pass for a 1D table that is out of order. */
function doubtsOfLine({ columns: { x }, passedOver }: Columns, label: string): string[] {
  const suspect = passedOver.find((heading) => nearestWord(heading, ["y"]));
  const goes = (sign: number) => x.every((value, i) => i === 0 || sign * (value - x[i - 1]) >= 0);
  if (!suspect || goes(1) || goes(-1)) return [];
  return [`${label}: the table is read as 1D. If its column ${quote(suspect)} is a coordinate, call it "y".`];
}

const isConstant = (column: Float64Array) => column.every((value) => Object.is(value + 0, column[0] + 0));

/** Refuses a table that has one point at several times or heights, since it would be chance which state was taken. */
function refuseLayers({ columns: { x, y, z }, layers, placeOf }: Columns): void {
  for (const [name, layer] of Object.entries(layers)) {
    if (!y || isConstant(layer)) continue;
    const order = Uint32Array.from(x.keys()).sort(
      (a, b) => x[a] - x[b] || y[a] - y[b] || (z ? z[a] - z[b] : 0) || a - b,
    );
    for (let i = 1; i < order.length; i++) {
      const [a, b] = [order[i - 1], order[i]];
      if (x[a] !== x[b] || y[a] !== y[b] || z?.[a] !== z?.[b] || !(Math.abs(layer[a] - layer[b]) > 0)) continue;
      throw new InputError(
        `${placeOf(b)}: this ${z ? "x, y and z" : "x and y"} are at ${placeOf(a)} too, with another ${name}. Keep the rows of one ${name}.`,
      );
    }
  }
}

/**
 * In 1D, a column v without a column u is the velocity along x. Returns what the user should hear of the velocities.
 */
function settleVelocity(
  { columns, optional, headings, passedOver, isExplicit }: Columns,
  label: string,
  dimension: number,
): string[] {
  if (dimension === 1 && !columns.u && headings.v === "v" && !isExplicit) {
    columns.u = columns.v;
    delete columns.v;
    if (optional.w?.some(Boolean)) {
      return [`${label}: the column "v" is taken as the velocity along x. If it runs across x, add a column "u".`];
    }
  }
  const ofU = headings.u ?? "";
  if (LIKELY_VELOCITY.test(ofU)) {
    return [
      `${label}: the column ${quote(ofU)} is taken as the velocity u, in the problem's units. Call it "u" to confirm that.`,
    ];
  }
  const unused = passedOver.slice(0, 12).map(quote);
  const lacking = VELOCITY_NAMES.slice(0, columns.z ? 3 : columns.y ? 2 : 1).find((name) => !columns[name]);
  if (!lacking || unused.length === 0) return [];
  const advice = `If one is that velocity, call it "${lacking}" in the header or in "columns".`;
  return [
    `${label}: no column gives the velocity ${lacking}, so it is 0. These are passed over: ${listWords(unused, "and")}. ${advice}`,
  ];
}

/** Why a column cannot give a velocity across the axes. Undefined if it can. */
function whyNotAcross(name: string, heading: string, column: Float64Array, { across, geometry }: TableOptions) {
  if (geometry === "spherical") return "The gas of a sphere moves along the radius alone.";
  if (!across?.includes(name)) return `The gas has no velocity ${name}.`;
  if (!column.every(Number.isFinite)) return "It does not hold a number in every row.";
  // Codes differ in which of their velocities is the swirl, and vz is most often the one along the axis.
  if (geometry === "cylindrical" && heading !== name) {
    return 'In a cylinder, call the swirl "w" and the velocity along the axis "v", in the header or in "columns".';
  }
  return undefined;
}

/** Keeps the columns of T and of the velocities across the axes where they count. Returns why any others do not. */
function settleOptional(
  { columns, optional, headings }: Columns,
  label: string,
  dimension: number,
  options: TableOptions,
) {
  const unread: StateTable["unread"] = {};
  for (const name of VELOCITY_NAMES.slice(dimension)) {
    const [column, heading = ""] = [name === "w" ? optional.w : columns[name], headings[name]];
    const reason = column && whyNotAcross(name, heading, column, options);
    if (column && !reason) columns[name] = column;
    else delete columns[name];
    if (reason && column.some((value) => value !== 0)) {
      unread[name] = `${label}: the column ${quote(heading)} is passed over. ${reason}`;
    }
  }
  if (optional.T?.every((value) => value > 0 && value < Infinity)) columns.T = optional.T;
  else if (optional.T)
    unread.T = `${label}: the column "T" is passed over. It does not hold a positive number in every row.`;
  return unread;
}

/** Linear along each axis in 1D and on a grid, and the nearest of scattered points. */
export function tableOf(read: Columns, label: string, options: TableOptions): StateTable {
  const { vacuum = true, dimension, tracers = [] } = options;
  const { columns, passedOver } = read;
  checkPositive(read, vacuum);
  settleFractions(read, tracers);
  refuseLayers(read);
  // Some codes write a y for a 1D run too.
  for (const axis of AXES.slice(1)) if (columns[axis] && isConstant(columns[axis])) delete columns[axis];
  const { x, y, z } = columns;
  const own = z ? 3 : y ? 2 : 1;
  const served = own > 1 ? Math.max(own, dimension ?? 1) : (dimension ?? 1);
  const warnings = settleVelocity(read, label, served);
  const unread = settleOptional(read, label, served, options);
  if (own === 1) {
    warnings.push(...doubtsOfLine(read, label));
    sortByX(read);
  }
  const names = [...VARIABLES.map((name) => (name === "p" && columns.T ? "T" : name)), ...tracers];
  const values = names.map((name) => columns[name]);
  const at = own > 1 ? (overGrid([x, y, z], values) ?? fromNearest([x, y, z], values)) : alongLine(x, values);
  at.givesTemperature = columns.T !== undefined;
  const variables = names.filter((name) => columns[name]);
  return { dimension: own, variables, columns, at, warnings, unread, passedOver };
}

export function parseTable(text: string, label: string, options: TableOptions = {}): StateTable {
  const { conversion } = options;
  const read = conversion
    ? convertColumns(textSheet(text, label), conversion, options)
    : parseCsv(text, label, options);
  return tableOf(read, label, options);
}

export function readTable(path: string, options?: TableOptions): StateTable {
  return parseTable(readText(path, LIMITS.tableBytes), path, options);
}
