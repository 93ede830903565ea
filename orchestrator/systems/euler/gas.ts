// The ideal gas: p = (gamma − 1) (E − rho |v|² / 2). A state is primitive unless it is called conserved.
// No function allocates, and `out` may be the state itself.

import { DENSITY, ENERGY, FIRST_TRACER, MOMENTUM, PLANAR_LENGTH, PRESSURE, VELOCITY } from "../state.js";

/** The number of velocities that a state holds. */
const axesIn = (state: Float64Array): number => (state.length > PLANAR_LENGTH ? 3 : 2);

/** |v|² of a state, or |rho v|² of a conserved one. */
export function speedSquared(state: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < axesIn(state); axis++) sum += state[VELOCITY[axis]] * state[VELOCITY[axis]];
  return sum;
}

/** Total energy per volume. */
export function energyOf(state: Float64Array, gamma: number): number {
  return state[PRESSURE] / (gamma - 1) + 0.5 * state[DENSITY] * speedSquared(state);
}

/** From the total and the kinetic energy per volume. It is linear, so it serves their derivatives too. */
export function pressureOf(energy: number, kinetic: number, gamma: number): number {
  return (gamma - 1) * (energy - kinetic);
}

export function toConserved(state: Float64Array, gamma: number, out: Float64Array): Float64Array {
  const rho = state[DENSITY];
  out[ENERGY] = energyOf(state, gamma);
  out[DENSITY] = rho;
  for (let axis = 0; axis < axesIn(state); axis++) out[MOMENTUM[axis]] = rho * state[VELOCITY[axis]];
  for (let k = FIRST_TRACER; k < state.length; k++) out[k] = rho * state[k];
  return out;
}

export function toPrimitive(conserved: Float64Array, gamma: number, out: Float64Array): Float64Array {
  const rho = conserved[DENSITY];
  out[PRESSURE] = pressureOf(conserved[ENERGY], (0.5 * speedSquared(conserved)) / rho, gamma);
  out[DENSITY] = rho;
  for (let axis = 0; axis < axesIn(conserved); axis++) out[VELOCITY[axis]] = conserved[MOMENTUM[axis]] / rho;
  for (let k = FIRST_TRACER; k < conserved.length; k++) out[k] = conserved[k] / rho;
  return out;
}

/** Turns the derivative of a conserved state, from `slopes[at]` on, into that of the primitive `state`. */
export function toPrimitiveSlope(state: Float64Array, gamma: number, slopes: Float64Array, at: number): void {
  const ofDensity = slopes[at + DENSITY];
  let work = 0;
  for (let axis = 0; axis < axesIn(state); axis++) {
    const k = VELOCITY[axis];
    work += state[k] * slopes[at + k];
    slopes[at + k] = (slopes[at + k] - state[k] * ofDensity) / state[DENSITY];
  }
  for (let k = FIRST_TRACER; k < state.length; k++) {
    slopes[at + k] = (slopes[at + k] - state[k] * ofDensity) / state[DENSITY];
  }
  slopes[at + PRESSURE] = pressureOf(slopes[at + ENERGY], work - 0.5 * speedSquared(state) * ofDensity, gamma);
}

/** Per mass. */
export function internalEnergy(state: Float64Array, gamma: number): number {
  return state[PRESSURE] / ((gamma - 1) * state[DENSITY]);
}

/** p / rho^gamma. */
export function entropyOf(state: Float64Array, gamma: number): number {
  return state[PRESSURE] / state[DENSITY] ** gamma;
}

export function soundSpeed(state: Float64Array, gamma: number): number {
  return Math.sqrt((gamma * state[PRESSURE]) / state[DENSITY]);
}

/** p / (rho gas_constant). */
export function temperatureOf(state: Float64Array, gasConstant = 1): number {
  return state[PRESSURE] / (state[DENSITY] * gasConstant);
}

/** |v| + c along an axis. */
export function fastestWave(state: Float64Array, axis: number, gamma: number): number {
  return Math.abs(state[VELOCITY[axis]]) + soundSpeed(state, gamma);
}

/** Makes a state, primitive or conserved, its mirror image in a wall across `axis`. */
export function reflect(state: Float64Array, axis: number): void {
  state[VELOCITY[axis]] *= -1;
}

/** The index of a variable that makes the state unphysical, or -1. */
export function unphysicalVariable(state: Float64Array): number {
  if (!(state[DENSITY] > 0 && state[DENSITY] < Infinity)) return DENSITY;
  for (let axis = 0; axis < axesIn(state); axis++) if (!Number.isFinite(state[VELOCITY[axis]])) return VELOCITY[axis];
  return state[PRESSURE] > 0 && state[PRESSURE] < Infinity ? -1 : PRESSURE;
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

/** The size against which a change of each variable is judged. */
export function scalesOf(state: Float64Array, out: Float64Array): Float64Array {
  const speed = Math.sqrt(speedSquared(state)) + Math.sqrt(state[PRESSURE] / state[DENSITY]);
  out.set(state);
  for (let axis = 0; axis < axesIn(state); axis++) out[VELOCITY[axis]] = speed;
  return out.fill(1, FIRST_TRACER);
}

/** The largest relative difference of density, pressure, velocity and tracers, from 0 to 1, in any units and any frame. */
export function contrast(a: Float64Array, b: Float64Array, speed = 0): number {
  const density = Math.abs(a[DENSITY] - b[DENSITY]) / Math.max(a[DENSITY], b[DENSITY]);
  const pressure = Math.abs(a[PRESSURE] - b[PRESSURE]) / Math.max(a[PRESSURE], b[PRESSURE]);
  let slip = 0;
  for (let axis = 0; axis < axesIn(a); axis++) {
    slip = Math.max(slip, Math.abs(a[VELOCITY[axis]] - b[VELOCITY[axis]]));
  }
  let most = Math.max(density, pressure);
  for (let k = FIRST_TRACER; k < a.length; k++) most = Math.max(most, Math.abs(a[k] - b[k]));
  if (slip === 0) return most;
  const thermal = Math.sqrt(Math.max(a[PRESSURE] / a[DENSITY], b[PRESSURE] / b[DENSITY]));
  return Math.max(most, slip / (slip + thermal + speed));
}

/** As `contrast`, but velocities count against the flow's own speed too, so that cold smooth flow varies little. */
export function variation(a: Float64Array, b: Float64Array): number {
  const speed = Math.sqrt(Math.max(speedSquared(a), speedSquared(b)));
  return contrast(a, b, speed);
}
