import { AXES, type Dimension, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import { inDigits } from "../problem/conditions/state.js";
import { lowerIndex } from "../problem/tables/interpolate.js";
import type { StateTable } from "../problem/tables/table.js";
import type { Domain, Problem } from "../problem/types.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { systemOf } from "../systems/index.js";
import type { GasState } from "../systems/riemann.js";
import { DENSITY, newState, PRESSURE } from "../systems/state.js";

export type Interval = [number, number];

/** A part of the domain. An absent axis spans it. */
export interface Region {
  x?: Interval;
  y?: Interval;
  z?: Interval;
}

/** Gives some of a state. z comes last, so that t is the third argument in every dimension. */
export type StateFunction = (
  x: number,
  y: number,
  t: number,
  z: number,
) => Partial<GasState> & { w?: number; T?: number; tracers?: Record<string, number> };

/** A result, the path of a result or of a table, or a function. */
export type Flowlike = Field | Solution | string | StateFunction;

/** The ends along x, y and z. They are 0 along an axis that the problem lacks. */
export type Box = [number, number, number, number, number, number];

export type Cut = [axis: number, position: number];

/** A state at each position, from a result, a table or a formula. */
export interface Flow {
  /** What to call it in a message. */
  name: string;
  dimension: Dimension;
  /** The variables that it gives, tracers included. */
  variables: string[];
  /**
   * The problem whose system its states belong to. A table takes that of the result which it is compared with, if any.
   */
  problem?: Problem;
  /** Where it is known. */
  extent: Box;
  /** Absent for a table that states no time. */
  time?: number;
  /** Present for a result. */
  field?: Field;
  /** Present for a 1D flow that is laid about a centre. */
  profile?: Flow;
  /** Writes a state from `stateFor`. */
  at(x: number, y: number, z: number, out: Float64Array): void;
  /** A line on which it jumps or kinks, more than `margin` inside the box. Absent where it is smooth throughout. */
  cut(box: Box, margin: number): Cut | undefined;
  /** The distance along an axis between its degrees of freedom near a point. */
  spacing(x: number, y: number, z: number, axis: number): number;
}

export const stateFor = ({ problem }: Flow): Float64Array => newState(problem && systemOf(problem));

/** The power of the radius in a flow's volumes: 0 in a plane, 1 in a cylinder and 2 in a sphere. */
export const powerOf = ({ problem }: Flow): number => (problem ? radialPower(problem.domain) : 0);

export function boxOf({ x, y = [0, 0], z = [0, 0] }: Domain): Box {
  return [...x, ...y, ...z];
}

export function dimensionOfBox(box: Box): number {
  return box[5] > box[4] ? 3 : box[3] > box[2] ? 2 : 1;
}

/** Twelve digits, enough to tell a position from the nearby end of a domain. */
export const describePosition = (position: number): string => inDigits(Number(position), 12);

export function describeBox(box: Box): string {
  const ends = box.map(describePosition);
  return AXES.slice(0, dimensionOfBox(box))
    .map((_, axis) => `[${ends[2 * axis]}, ${ends[2 * axis + 1]}]`)
    .join(" x ");
}

/** Whether a position is within a box's ends along an axis, but for rounding. */
export function isWithin(box: Box, axis: number, position: number): boolean {
  return isInside(box, axis, position, -1e-12 * (box[2 * axis + 1] - box[2 * axis]));
}

/** `what` names the point in a message. */
export function checkPoint({ dimension, extent }: Flow, point: number[], what: string): void {
  if (point?.length === dimension && point.every((position, axis) => isWithin(extent, axis, position))) return;
  const given = [point].flat().map(describePosition);
  throw new InputError(`${what} is ${given}. It must be a point of the domain, ${describeBox(extent)}.`);
}

export function checkCentre(centre: number[], { dimension, problem }: Field): void {
  if (!(Array.isArray(centre) && centre.length === dimension && centre.every(Number.isFinite))) {
    throw new InputError(`the centre is ${centre}, but the result is ${dimension}D. Give a number for each axis.`);
  }
  if (radialPower(problem.domain) > 0 && centre[0] < 0) {
    throw new InputError(`the centre's x is ${describePosition(centre[0])}, but x is a radius here. The axis is at 0.`);
  }
}

/** The part of a flow's extent that lies in a region. `option` names the region in a message. */
export function clip({ name, dimension, extent }: Flow, region: Region | undefined, option: string): Box {
  const box: Box = [...extent];
  if (Array.isArray(region)) throw new InputError(`${option} must name its axes, as in { x: [0, 1] }.`);
  for (const [axis, letter] of AXES.entries()) {
    const interval = region?.[letter];
    if (!interval) continue;
    if (axis >= dimension) throw new InputError(`${option} has a range of ${letter}, but ${name} is ${dimension}D.`);
    checkInterval(`${option} along ${letter}`, interval);
    box[2 * axis] = Math.max(interval[0], extent[2 * axis]);
    box[2 * axis + 1] = Math.min(interval[1], extent[2 * axis + 1]);
    if (!(box[2 * axis] < box[2 * axis + 1])) {
      throw new InputError(`${option} lies outside ${name}, which spans ${describeBox(extent)}.`);
    }
  }
  return box;
}

export function checkInterval(name: string, interval: Interval): void {
  if (interval.length === 2 && interval.every(Number.isFinite) && interval[0] < interval[1]) return;
  throw new InputError(`${name} is ${interval}. It must be two numbers, the lower first.`);
}

export function isInside(box: Box, axis: number, position: number, margin: number): boolean {
  return position > box[2 * axis] + margin && position < box[2 * axis + 1] - margin;
}

/** A spacing that resolves a formula, or the long segments of a table, whatever the mesh. */
export function evenSpacing(extent: Box, parts = [100, 40, 16][dimensionOfBox(extent) - 1]): Flow["spacing"] {
  return (_x, _y, _z, axis) => (extent[2 * axis + 1] - extent[2 * axis]) / parts;
}

export function flowOfField(field: Field, name: string): Flow {
  const { dimension, degree } = field;
  const geometry = new Geometry(field.problem);
  const subcells = 2 * degree + 1;
  return {
    name,
    dimension,
    variables: field.system.columns,
    problem: field.problem,
    extent: boxOf(field.problem.domain),
    time: field.time,
    field,
    at: (x, y, z, out) => field.stateAt(x, y, z, out),
    spacing: (x, y, z, axis) => field.width(field.locate(x, y, z), axis) / (degree + 1),
    cut(box, margin) {
      const cell = field.locate((box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2);
      // The coarsest face is cut first, since a cut along a fine one would also split the coarse cells in line with it.
      for (let level = 0; level <= field.level[cell]; level++) {
        for (let axis = 0; axis < dimension; axis++) {
          const index = Math.floor(field.indices[axis][cell] / (1 << (field.level[cell] - level)));
          for (let side = -0.5; side < 1; side++) {
            const face = geometry.position(axis, level, index, side);
            if (isInside(box, axis, face, margin)) return [axis, face];
          }
        }
      }
      for (let axis = 0; field.troubled[cell] && axis < dimension; axis++) {
        const offset = ((box[2 * axis] + box[2 * axis + 1]) / 2 - field.position(cell, axis)) / field.width(cell, axis);
        const face = field.position(cell, axis, (Math.floor(offset * subcells) + 0.5) / subcells);
        if (isInside(box, axis, face, margin)) return [axis, face];
      }
      return undefined;
    },
  };
}

function spanOf(values: Float64Array): Interval {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export function flowOfTable(table: StateTable, name: string, problem?: Problem): Flow {
  const { dimension, columns } = table;
  // A temperature gives the pressure, with the table's density and the problem's gas constant.
  const system = columns.T && columns.rho && problem && systemOf(problem);
  const variables = table.variables.flatMap((one) => (one !== "T" ? one : system ? "p" : []));
  const extent = boxOf({ x: spanOf(columns.x), y: columns.y && spanOf(columns.y), z: columns.z && spanOf(columns.z) });
  return {
    name,
    dimension,
    variables,
    problem,
    extent,
    at(x, y, z, out) {
      const isCovered = table.at(x, y, z, out);
      if (columns.T) out[PRESSURE] = system?.pressureAt(out[DENSITY], out[PRESSURE]) ?? Number.NaN;
      if (isCovered) return;
      throw new InputError(`${name} spans only ${describeBox(extent)}, less than the result. Give a window within it.`);
    },
    spacing: evenSpacing(extent, dimension > 1 ? columns.x.length ** (1 / dimension) : undefined),
    cut(box, margin) {
      if (dimension > 1) return undefined;
      const [below, last] = [lowerIndex(columns.x, box[0] + margin), lowerIndex(columns.x, box[1] - 2 * margin)];
      const position = columns.x[(below + last + 1) >>> 1];
      return isInside(box, 0, position, margin) ? [0, position] : undefined;
    },
  };
}
