import { AXES } from "../equations/axes.js";
import type { GasState } from "../equations/named.js";
import { type Variable, variablesIn } from "../equations/state.js";
import { InputError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import { lowerIndex } from "../problem/interpolate.js";
import type { StateTable } from "../problem/table.js";
import type { Domain } from "../problem/types.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";

export type Interval = [number, number];

/** A part of the domain. An absent axis spans it. */
export interface Region {
  x?: Interval;
  y?: Interval;
}

/** A result, the path of a result or of a CSV table, or a function that gives some of rho, u, v and p. */
export type Flowlike = Field | Solution | string | ((x: number, y: number, t: number) => Partial<GasState>);

/** The ends along x, then along y, where they are 0 in 1D. */
export type Box = [number, number, number, number];

export type Cut = [axis: number, position: number];

/** A state at each position, from a result, a table or a formula. */
export interface Flow {
  /** What to call it in a message. */
  name: string;
  dimension: 1 | 2;
  variables: Variable[];
  /** Where it is known. */
  extent: Box;
  /** Absent where it does not say. */
  time?: number;
  /** Present for a result. */
  field?: Field;
  /** Writes rho, u, v, p. */
  at(x: number, y: number, out: Float64Array): void;
  /** A line on which it jumps or kinks, more than `margin` inside the box. Absent where it is smooth throughout. */
  cut(box: Box, margin: number): Cut | undefined;
  /** The distance along an axis between its degrees of freedom near a point. */
  spacing(x: number, y: number, axis: number): number;
}

export function boxOf({ x, y = [0, 0] }: Domain): Box {
  return [...x, ...y];
}

export function describeBox(box: Box): string {
  const [x0, x1, y0, y1] = box.map((end) => Number(end.toPrecision(12)));
  return y1 > y0 ? `[${x0}, ${x1}] x [${y0}, ${y1}]` : `[${x0}, ${x1}]`;
}

/** The part of a flow's extent that lies in a region. `option` names the region in a message. */
export function clip({ name, dimension, extent }: Flow, region: Region | undefined, option: string): Box {
  const box: Box = [...extent];
  if (Array.isArray(region)) throw new InputError(`${option} must name its axes, as in { x: [0, 1] }.`);
  for (const [axis, letter] of AXES.entries()) {
    const interval = region?.[letter as keyof Region];
    if (!interval) continue;
    if (axis >= dimension) throw new InputError(`${option} has a range of y, but ${name} is 1D.`);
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
export function evenSpacing(extent: Box, dimension: 1 | 2): Flow["spacing"] {
  return (_x, _y, axis) => (extent[2 * axis + 1] - extent[2 * axis]) / (dimension === 1 ? 100 : 40);
}

export function flowOfField(field: Field, name: string): Flow {
  const { dimension, degree } = field;
  const geometry = new Geometry(field.problem);
  const subcells = 2 * degree + 1;
  return {
    name,
    dimension,
    variables: variablesIn(dimension),
    extent: boxOf(field.problem.domain),
    time: field.time,
    field,
    at: (x, y, out) => field.at(x, y, out),
    spacing: (x, y, axis) => field.width(field.locate(x, y), axis) / (degree + 1),
    cut(box, margin) {
      const cell = field.locate((box[0] + box[1]) / 2, (box[2] + box[3]) / 2);
      // The coarsest face first: a fine one would slice the coarse cells in line with it.
      for (let level = 0; level <= field.level[cell]; level++) {
        for (let axis = 0; axis < dimension; axis++) {
          const index = Math.floor((axis === 0 ? field.i : field.j)[cell] / (1 << (field.level[cell] - level)));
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

export function flowOfTable(table: StateTable, name: string): Flow {
  const { dimension, variables, columns } = table as StateTable & Pick<Flow, "dimension" | "variables">;
  const extent = boxOf({ x: spanOf(columns.x), y: columns.y && spanOf(columns.y) });
  const points = Math.sqrt(columns.x.length);
  return {
    name,
    dimension,
    variables,
    extent,
    at(x, y, out) {
      if (table.at(x, y, 0, out)) return;
      throw new InputError(`${name} spans only ${describeBox(extent)}, less than the result. Give a window within it.`);
    },
    spacing:
      dimension === 1 ? evenSpacing(extent, 1) : (_x, _y, axis) => (extent[2 * axis + 1] - extent[2 * axis]) / points,
    cut(box, margin) {
      if (dimension === 2) return undefined;
      const [below, last] = [lowerIndex(columns.x, box[0] + margin), lowerIndex(columns.x, box[1] - 2 * margin)];
      const position = columns.x[(below + last + 1) >>> 1];
      return isInside(box, 0, position, margin) ? [0, position] : undefined;
    },
  };
}
