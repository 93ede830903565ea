// Where each variable lies in a state: rho, u, v, p, w, any variables of the system's own, and the tracers' fractions.
// The layout is the same in every dimension, with 0 for a velocity that the gas does not carry.

/** The primitive variables of the gas, in their order in a state. */
export const VARIABLES = ["rho", "u", "v", "p", "w"] as const;
export type Variable = (typeof VARIABLES)[number];

/** Of a state without tracers. */
export const STATE_LENGTH: number = VARIABLES.length;
export const DENSITY: number = VARIABLES.indexOf("rho");
export const PRESSURE: number = VARIABLES.indexOf("p");
/** By axis. */
export const VELOCITY: readonly number[] = [VARIABLES.indexOf("u"), VARIABLES.indexOf("v"), VARIABLES.indexOf("w")];
export const VELOCITY_NAMES = ["u", "v", "w"] as const;
export const MOST_TRACERS = 8;

// A conserved state has momentum in the place of velocity, total energy in that of pressure, and rho times each
// tracer's fraction, all per volume.
export const MOMENTUM = VELOCITY;
export const ENERGY = PRESSURE;

/** The short state that `Field.at` and Riemann solutions give. */
export const PLANAR_VARIABLES = ["rho", "u", "v", "p"] as const;
export type PlanarVariable = (typeof PLANAR_VARIABLES)[number];
export const PLANAR_LENGTH: number = PLANAR_VARIABLES.length;

/** Without a system, it has no tracers. */
export function newState(system?: { length: number }): Float64Array {
  return new Float64Array(system?.length ?? STATE_LENGTH);
}

export function newPlanarState(): Float64Array {
  return new Float64Array(PLANAR_LENGTH);
}

/** |v|² of a state, or |rho v|² of a conserved one. */
export function speedSquared(state: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += state[VELOCITY[axis]] * state[VELOCITY[axis]];
  return sum;
}

/** The entries of the density, the velocities along the first axes, and the pressure. */
export function indicesIn(dimension: number): number[] {
  return [DENSITY, ...VELOCITY.slice(0, dimension), PRESSURE];
}

export function variablesIn(dimension: number): Variable[] {
  return indicesIn(dimension).map((index) => VARIABLES[index]);
}

/** Writes the variables of `indices` to `packed`, from `at` on. */
export function pack(state: Float64Array, indices: number[], packed: Float64Array, at = 0): void {
  for (let k = 0; k < indices.length; k++) packed[at + k] = state[indices[k]];
}

/** The reverse of `pack`. The other variables of `out` stay as they are. */
export function unpack(packed: Float64Array, at: number, indices: number[], out: Float64Array): Float64Array {
  for (let k = 0; k < indices.length; k++) out[indices[k]] = packed[at + k];
  return out;
}

export function stateOf(named: Partial<Record<Variable, number>>, out = newState()): Float64Array {
  for (let k = 0; k < STATE_LENGTH && k < out.length; k++) out[k] = named[VARIABLES[k]] ?? 0;
  return out;
}

type Named<Entry, Always extends Variable> = Record<Always, Entry> & Partial<Record<Variable, Entry>>;

/** The gas's variables by name, as far as the state has them. */
export function namedOf<Entry>(state: ArrayLike<Entry>): Named<Entry, PlanarVariable> {
  const entries = VARIABLES.slice(0, state.length).map((name, k) => [name, state[k]]);
  return Object.fromEntries(entries);
}

/** One entry for each of the gas's variables that a problem has, by name, out of a list in the order of a state. */
export function namedIn<Entry>(dimension: number, list: ArrayLike<Entry>): Named<Entry, "rho" | "u" | "p"> {
  const entries: unknown[][] = indicesIn(dimension).map((index) => [VARIABLES[index], list[index]]);
  return Object.fromEntries(entries);
}
