import { AFTER_MOMENTUM, DENSITY, VELOCITY } from "../fluid/variables";

export * from "../fluid/variables";

export const HAS_ENERGY: bool = true;
/** Total energy per volume. A primitive state has the pressure in its place. */
export const ENERGY: i32 = AFTER_MOMENTUM;
export const PRESSURE: i32 = ENERGY;
export const PRESSURE_VARIABLE: i32 = PRESSURE;
/** The first of TRACERS: rho times a mass fraction, and in a primitive state that fraction. */
export const TRACER: i32 = ENERGY + 1;

export const POSITIVES: i32 = 2;

export function positive(which: i32): i32 {
  return which === 0 ? DENSITY : PRESSURE;
}

/** The velocities across the domain's axes. No wave carries a jump of theirs into density or pressure. */
export const FIRST_SIGNED: i32 = VELOCITY + DIM;
export const SIGNED: i32 = VELOCITIES - DIM;
