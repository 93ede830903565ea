import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { columnsIn, type Reader, type Rows } from "../export/rows.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { type Box, checkPoint, dimensionOfBox, type Flow, stateFor } from "./flow.js";
import { probe } from "./probe.js";
import { quantityIn } from "./quantities.js";
import { openResult } from "./reference.js";
import { shellMeans } from "./shells.js";

/** Values at the centres of a uniform grid, x running fastest. Each tracer is there too, under its own name. */
export interface Samples {
  x: Float64Array;
  /** There is a coordinate for each axis of the solution, and a column for each velocity that its gas has. */
  y?: Float64Array;
  z?: Float64Array;
  rho: Float64Array;
  u: Float64Array;
  v?: Float64Array;
  w?: Float64Array;
  p: Float64Array;
}

export interface SampleOptions {
  /** Samples the line between two points, with `s` as the distance from the first. */
  line?: number[][];
  /** Takes means over shells about this point, with `r` as the middle of each. */
  radial?: number[];
  /** Derived quantities or expressions to add. */
  fields?: string[];
}

export type { Reader, Rows };

/** The most points that `sample` returns. In 2D they take 4.8 GB. */
const MOST_POINTS = 1e8;

/** The number of points along each axis. A single number applies to every axis. */
function countsOf(
  dimension: number,
  points: number | readonly number[],
  what = `the solution is ${dimension}D`,
): number[] {
  const counts = [points].flat();
  if (counts.length === 0 || !counts.every((count) => Number.isSafeInteger(count) && count > 0)) {
    throw new InputError(`points must be whole numbers above 0, not ${counts.join("x")}.`);
  }
  if (counts.length !== 1 && counts.length !== dimension) {
    const example = ["one number", "NX or NXxNY", "NX or NXxNYxNZ"][dimension - 1];
    throw new InputError(`points is ${counts.join("x")}, but ${what}. Give ${example}.`);
  }
  return AXES.slice(0, dimension).map((_, axis) => counts[axis] ?? counts[0]);
}

/** A row for each centre of a uniform grid over a box, with x running fastest and z slowest. */
export function gridRows(box: Box, points: number | readonly number[], { names, read }: Reader): Rows {
  const counts = countsOf(dimensionOfBox(box), points);
  const [point, out] = [new Float64Array(AXES.length), new Float64Array(counts.length + names.length)];
  return {
    names: [...AXES.slice(0, counts.length), ...names],
    count: counts.reduce((a, b) => a * b),
    grid: counts,
    at(row) {
      for (let axis = 0, rest = row; axis < counts.length; rest = Math.floor(rest / counts[axis++])) {
        const length = box[2 * axis + 1] - box[2 * axis];
        out[axis] = point[axis] = box[2 * axis] + (((rest % counts[axis]) + 0.5) * length) / counts[axis];
      }
      read(point[0], point[1], point[2], out, counts.length);
      return out;
    },
  };
}

/** A row for the centre of each of `count` equal parts of a line. */
function lineRows(flow: Flow, ends: number[][], count: number, { names, read }: Reader): Rows {
  if (ends.length !== 2) throw new InputError(`a line has two ends, not ${ends.length}.`);
  for (const end of ends) checkPoint(flow, end, "an end of the line");
  const [from, to] = ends;
  const length = Math.hypot(...to.map((end, axis) => end - from[axis]));
  if (length === 0) throw new InputError("the line's two ends are the same point.");
  const out = new Float64Array(1 + from.length + names.length);
  return {
    names: ["s", ...AXES.slice(0, from.length), ...names],
    count,
    at(row) {
      const point = from.map((start, axis) => start + ((row + 0.5) * (to[axis] - start)) / count);
      out.set([((row + 0.5) * length) / count, ...point]);
      read(point[0], point[1] ?? 0, point[2] ?? 0, out, 1 + from.length);
      return out;
    },
  };
}

/** Reads a result's variables, and then those of the fields that are not variables. */
function readerOf(flow: Flow & { field: Field }, fields: string[]): Reader {
  const { columnIndices: indices, columns: variables } = flow.field.system;
  const quantities = new Map(fields.map((name) => quantityIn(flow, name)).map((one) => [one.name, one]));
  const further = [...quantities.values()].filter(({ name }) => !variables.includes(name));
  const probes = further.map((quantity) => probe(flow, quantity));
  const state = stateFor(flow);
  return {
    names: [...variables, ...further.map(({ name }) => name)],
    read(x, y, z, out, at) {
      flow.at(x, y, z, state);
      for (let k = 0; k < indices.length; k++) out[at + k] = state[indices[k]];
      for (let k = 0; k < probes.length; k++) out[at + indices.length + k] = probes[k](x, y, z);
    },
  };
}

/** Rows along the line if there is one, and otherwise over shells. Shells need a result, not a plain table. */
export function cutRows(
  flow: Flow,
  points: number | readonly number[],
  { line, radial = [] }: SampleOptions,
  reader: Reader,
): Rows {
  if (line && radial.length > 0) throw new InputError("a sample is along a line or over shells, not both.");
  const [count] = countsOf(1, points, `a ${line ? "line" : "radial profile"} has one direction`);
  return line
    ? lineRows(flow, line, count, reader)
    : shellMeans(flow as Flow & { field: Field }, radial, count, reader);
}

export function sampleRows(
  flow: Flow & { field: Field },
  points: number | readonly number[],
  options: SampleOptions,
): Rows {
  const reader = readerOf(flow, options.fields ?? []);
  const rows =
    options.line || options.radial ? cutRows(flow, points, options, reader) : gridRows(flow.extent, points, reader);
  const twice = rows.names.find((name, k) => rows.names.indexOf(name) < k);
  if (twice) throw new InputError(`the sample has a column ${twice} of its own. For the field, write "(${twice})".`);
  return rows;
}

/** The polynomial's value, or the subcell's average in a troubled cell, at the centres of a uniform grid. */
export function sample(solution: Field | Solution | string, points: number | readonly number[]): Samples;
/** The columns that `aderdg sample` prints, by name. */
export function sample(
  solution: Field | Solution | string,
  points: number | readonly number[],
  options: SampleOptions,
): Record<string, Float64Array>;
export function sample(
  solution: Field | Solution | string,
  points: number | readonly number[],
  options: SampleOptions = {},
): object {
  const rows = sampleRows(openResult(solution), points, options);
  const { names, count } = rows;
  if (count > MOST_POINTS) throw new InputError(`points asks for ${count} samples. The limit is ${MOST_POINTS}.`);
  const columns = columnsIn(rows);
  return Object.fromEntries(names.map((name, k) => [name, columns[k]]));
}
