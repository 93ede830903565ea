import { AFTER_MOMENTUM, DENSITY, VELOCITY } from "../fluid/variables";

export * from "../fluid/variables";

export const HAS_ENERGY: bool = false;
export const ENERGY: i32 = -1;
export const PRESSURE_VARIABLE: i32 = DENSITY;
export const TRACER: i32 = AFTER_MOMENTUM;

export const POSITIVES: i32 = 1;

export function positive(_which: i32): i32 {
  return DENSITY;
}

/** A shear layer leaves the density uniform, so each velocity that can be sheared is watched. */
export const FIRST_SIGNED: i32 = DIM > 1 ? VELOCITY : VELOCITY + 1;
export const SIGNED: i32 = AFTER_MOMENTUM - FIRST_SIGNED;
