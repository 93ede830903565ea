// The variables that every fluid has. VELOCITIES is DIM, and more where the gas also moves across the domain's axes.

export const DENSITY: i32 = 0;
/** To the scheme, the density is the variable whose flux carries the tracers, and which jumps at every front. */
export const MASS: i32 = DENSITY;
/** The first component. A primitive state has the velocity in its place. */
export const MOMENTUM: i32 = 1;
export const VELOCITY: i32 = MOMENTUM;
/** A system's own variables start here. */
export const AFTER_MOMENTUM: i32 = MOMENTUM + VELOCITIES;

export function isMomentum(variable: i32): bool {
  return variable >= MOMENTUM && variable < AFTER_MOMENTUM;
}

/** A variable's index in the frame of a face across `axis`, where the normal momentum comes first. It is its own inverse. @inline */
export function rotated(variable: i32, axis: i32): i32 {
  return DIM === 1
    ? variable
    : variable === MOMENTUM
      ? MOMENTUM + axis
      : variable === MOMENTUM + axis
        ? MOMENTUM
        : variable;
}

/** Whether a variable changes its sign in a wall across `axis`. @inline */
export function isMirrored(variable: i32, axis: i32): bool {
  return variable >= MOMENTUM && variable < MOMENTUM + DIM && variable === MOMENTUM + axis;
}

/** Momentum counts for the mesh's indicator so that a shear layer shows. Along the only axis there is no shear. */
export function isIndicated(variable: i32): bool {
  return DIM > 1 || variable !== MOMENTUM;
}
