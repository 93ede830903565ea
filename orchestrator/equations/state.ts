// Where each variable lies in a state. A state has the same layout in every dimension, with 0 for a velocity that a
// problem lacks. It starts with rho, u, v and p, as `Field.at` promises: any further variable goes after those.

/** The primitive variables, in their order in a state. */
export const VARIABLES = ["rho", "u", "v", "p"] as const;
export type Variable = (typeof VARIABLES)[number];

export const STATE_LENGTH: number = VARIABLES.length;
export const DENSITY: number = VARIABLES.indexOf("rho");
export const PRESSURE: number = VARIABLES.indexOf("p");
/** By axis. */
export const VELOCITY: readonly number[] = [VARIABLES.indexOf("u"), VARIABLES.indexOf("v")];

// A conserved state has momentum in the place of velocity, and total energy in that of pressure, both per volume.
export const MOMENTUM = VELOCITY;
export const ENERGY = PRESSURE;

/** For messages. */
export const VARIABLE_WORDS: Record<Variable, string> = {
  rho: "density",
  u: "velocity u",
  v: "velocity v",
  p: "pressure",
};

/** The variables that a whole state must give. The others are 0 unless given. */
export const REQUIRED: readonly number[] = [DENSITY, PRESSURE];

export function newState(): Float64Array {
  return new Float64Array(STATE_LENGTH);
}

/** The indices of the variables that a problem has, in the order in which kernels, checkpoints and tables pack them. */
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
  for (let k = 0; k < STATE_LENGTH; k++) out[k] = named[VARIABLES[k]] ?? 0;
  return out;
}

export function namedOf<Entry>(state: ArrayLike<Entry>): Record<Variable, Entry> {
  return Object.fromEntries(VARIABLES.map((name, k) => [name, state[k]])) as Record<Variable, Entry>;
}

/** One entry for each variable that a problem has, by name, out of a list in the order of a state. */
export function namedIn<Entry>(dimension: number, list: ArrayLike<Entry>) {
  const entries = indicesIn(dimension).map((index) => [VARIABLES[index], list[index]]);
  return Object.fromEntries(entries) as Record<Exclude<Variable, "v">, Entry> & { v?: Entry };
}
