import { DENSITY, ENERGY, MOMENTUM, PLANAR_LENGTH, PRESSURE, VELOCITY } from "../state.js";

export { speedSquared } from "../state.js";

/** The number of velocities that a state holds. */
const axesIn = (state: Float64Array): number => (state.length > PLANAR_LENGTH ? 3 : 2);

export function soundSpeed(state: Float64Array, gamma: number): number {
  return Math.sqrt((gamma * state[PRESSURE]) / state[DENSITY]);
}

/** |v| + c along an axis. */
export function fastestWave(state: Float64Array, axis: number, gamma: number): number {
  return Math.abs(state[VELOCITY[axis]]) + soundSpeed(state, gamma);
}

/** Whether a conserved state has positive density and pressure. */
export function isPhysical(conserved: Float64Array): boolean {
  const rho = conserved[DENSITY];
  let twiceKinetic = 0;
  for (let axis = 0; axis < axesIn(conserved); axis++) {
    twiceKinetic += (conserved[MOMENTUM[axis]] / rho) * conserved[MOMENTUM[axis]];
  }
  return rho > 0 && conserved[ENERGY] > twiceKinetic / 2;
}
