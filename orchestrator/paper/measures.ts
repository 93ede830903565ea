import { type Flow, type Interval, stateFor } from "../analysis/flow.js";
import { sample } from "../analysis/sample.js";
import type { Field } from "../results/field.js";
import { VARIABLES, type Variable } from "../systems/state.js";

/** The least and the greatest of the values. */
export function spanOf(values: Float64Array): Interval {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

const JUMP_POINTS = 20_000;

/**
 * Where a 1D solution jumps most within a window: the centre of its largest change over a distance `reach`.
 * The centre is where a sharp step between the same two values would hold the same integral.
 */
export function jumpIn(flow: Flow, variable: Variable, [from, to]: Interval, reach: number): number {
  const step = (to - from) / JUMP_POINTS;
  const state = stateFor(flow);
  const values = Float64Array.from({ length: JUMP_POINTS }, (_, k) => {
    flow.at(from + (k + 0.5) * step, 0, 0, state);
    return state[VARIABLES.indexOf(variable)];
  });
  const span = Math.ceil(reach / step);
  const change = (k: number) => Math.abs(values[k + span] - values[k]);
  let first = 0;
  for (let k = 1; k + span < JUMP_POINTS; k++) if (change(k) > change(first)) first = k;
  const [left, right] = [values[first], values[first + span]];
  const shareLeft = values
    .subarray(first, first + span)
    .reduce((sum, value) => sum + (value - right) / (left - right), 0);
  return from + (first + shareLeft) * step;
}

/** Odd, so that no point lies on a face of the usual meshes, where the side is a matter of rounding. */
const MIRROR_POINTS = 257;

/** The greatest difference of a 2D density from its mirror image in the diagonal. */
export function diagonalAsymmetry(field: Field): number {
  const { rho } = sample(field, MIRROR_POINTS);
  const mirrored = (k: number) => rho[(k % MIRROR_POINTS) * MIRROR_POINTS + Math.floor(k / MIRROR_POINTS)];
  return rho.reduce((greatest, value, k) => Math.max(greatest, Math.abs(value - mirrored(k))), 0);
}
