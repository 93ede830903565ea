import { namedIn, newPlanarState, PLANAR_LENGTH } from "../equations/state.js";
import { InputError } from "../errors.js";
import { Field } from "./field.js";
import type { Solution } from "./solution.js";

/** Values at the centres of a uniform grid, x running fastest. `y` and `v` are absent in 1D. */
export interface Samples {
  x: Float64Array;
  y?: Float64Array;
  rho: Float64Array;
  u: Float64Array;
  v?: Float64Array;
  p: Float64Array;
}

/** As many as one call returns: 4.8 GB of them in 2D. */
const MOST_POINTS = 1e8;

/** The points along x and y. One number serves both axes in 2D. */
export function gridOf({ dimension }: Field, points: number | readonly number[]): [number, number] {
  const counts = [points].flat();
  if (counts.length === 0 || !counts.every((count) => Number.isSafeInteger(count) && count > 0)) {
    throw new InputError(`points must be whole numbers above 0, not ${counts.join("x")}.`);
  }
  if (counts.length > dimension) {
    const example = dimension === 1 ? "one number" : "NX or NXxNY";
    throw new InputError(`points is ${counts.join("x")}, but the solution is ${dimension}D. Give ${example}.`);
  }
  return [counts[0], dimension === 2 ? (counts[1] ?? counts[0]) : 1];
}

/** The polynomial's value, or the subcell's average in a troubled cell, at the centres of a uniform grid. */
export function sample(solution: Field | Solution | string, points: number | readonly number[]): Samples {
  const field = Field.of(solution);
  const [nx, ny] = gridOf(field, points);
  const count = nx * ny;
  if (count > MOST_POINTS) throw new InputError(`points asks for ${count} samples. The limit is ${MOST_POINTS}.`);
  const [x, y, ...columns] = Array.from({ length: 2 + PLANAR_LENGTH }, () => new Float64Array(count));
  const { x: spanX, y: spanY = [0, 0] } = field.problem.domain;
  const state = newPlanarState();
  for (let k = 0; k < count; k++) {
    x[k] = spanX[0] + (((k % nx) + 0.5) * (spanX[1] - spanX[0])) / nx;
    y[k] = spanY[0] + ((Math.floor(k / nx) + 0.5) * (spanY[1] - spanY[0])) / ny;
    field.at(x[k], y[k], state);
    for (let index = 0; index < PLANAR_LENGTH; index++) columns[index][k] = state[index];
  }
  return { x, ...(field.dimension === 2 && { y }), ...namedIn(field.dimension, columns) };
}
