import { type Field, newGradient } from "../results/field.js";
import { VELOCITY } from "../systems/state.js";
import { type Flow, powerOf, stateFor } from "./flow.js";

/** Something to draw or to print, for the flow that it was looked up in. */
export interface Quantity {
  name: string;
  /** For an axis or a colour bar. */
  label: string;
  /** From a state and its place, and where `differentiates` is set its derivatives along each axis in turn. */
  of(state: Float64Array, gradient: Float64Array, x: number, y: number, z: number): number;
  differentiates?: boolean;
  /** Set where 0 belongs in the middle of its colours. */
  signed?: boolean;
  isExpression?: boolean;
}

export type Probe = (x: number, y: number, z: number) => number;

/** Within this share of a cell's width from the axis, w / r would be mostly round-off, so dw/dr stands for it. */
const NEAR_AXIS = 1e-6;

/**
 * The polynomials' own derivatives. In a troubled cell, central differences over a subcell's width, which reach into
 * the next cell so that a jump on a face shows like any other.
 */
function gradientOf(flow: Flow, field: Field, state: Float64Array, out: Float64Array) {
  const { extent, dimension } = flow;
  const [behind, ahead] = [stateFor(flow), stateFor(flow)];
  const subcells = 2 * field.degree + 1;
  const centreOf = (cell: number, axis: number, position: number) => {
    if (axis >= dimension) return 0;
    const offset = Math.round(((position - field.position(cell, axis)) / field.width(cell, axis)) * subcells);
    return field.position(cell, axis, Math.max(-field.degree, Math.min(field.degree, offset)) / subcells);
  };
  // The centre of the troubled subcell whose values `state` and `out` hold. Further points in it reuse them.
  const centre = Float64Array.of(Number.NaN, 0, 0);
  const beside = (axis: number, step: number, into: Float64Array) =>
    field.stateAt(
      centre[0] + (axis === 0 ? step : 0),
      centre[1] + (axis === 1 ? step : 0),
      centre[2] + (axis === 2 ? step : 0),
      into,
    );
  const [U, , W] = VELOCITY;
  const hasSwirl = powerOf(flow) === 1 && field.system.velocities.includes(2);
  // The radial direction turns along the swirl, so there u has the derivative −w / r.
  const setTurning = (angularSpeed: number) => {
    out[2 * state.length + U] = -angularSpeed;
  };
  /** w / r. A polynomial's w is not exactly 0 on the axis, so beside it the value there is taken off first. */
  const angularSpeedAt = (x: number, y: number, cell: number): number => {
    if (extent[0] > 0 || field.i[cell] > 0) return state[W] / x;
    if (x < NEAR_AXIS * field.width(cell, 0)) return out[W];
    return (state[W] - field.stateAt(0, y, 0, behind, cell)[W]) / x;
  };
  return (x: number, y: number, z: number): void => {
    const cell = field.locate(x, y, z);
    if (!field.troubled[cell]) {
      centre[0] = Number.NaN;
      field.differentiate(x, y, z, cell, state, out);
      if (hasSwirl) setTurning(angularSpeedAt(x, y, cell));
      return;
    }
    const centreX = centreOf(cell, 0, x);
    const centreY = centreOf(cell, 1, y);
    const centreZ = centreOf(cell, 2, z);
    if (centreX === centre[0] && centreY === centre[1] && centreZ === centre[2]) return;
    centre[0] = centreX;
    centre[1] = centreY;
    centre[2] = centreZ;
    field.stateAt(centreX, centreY, centreZ, state, cell);
    if (hasSwirl) setTurning(state[W] / centreX);
    for (let axis = 0; axis < dimension; axis++) {
      const step = field.width(cell, axis) / subcells;
      const back = centre[axis] - step > extent[2 * axis] ? step : 0;
      const forth = centre[axis] + step < extent[2 * axis + 1] ? step : 0;
      beside(axis, -back, behind);
      beside(axis, forth, ahead);
      for (let k = 0; k < state.length; k++) out[state.length * axis + k] = (ahead[k] - behind[k]) / (back + forth);
    }
  };
}

/** A quantity of a flow as a function of position. */
export function probe(flow: Flow, quantity: Quantity): Probe {
  const state = stateFor(flow);
  const gradient = newGradient(state);
  const differentiate = quantity.differentiates && flow.field && gradientOf(flow, flow.field, state, gradient);
  return (x, y, z) => {
    if (differentiate) differentiate(x, y, z);
    else flow.at(x, y, z, state);
    return quantity.of(state, gradient, x, y, z);
  };
}
