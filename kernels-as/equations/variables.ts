// The variables of the Euler equations, and their order in a state.

import { add, gather, Lane, scatter, splat, sub } from "../lanes";

/** A value of each variable, for two cells. By custom q is a conserved state and w a primitive one. */
export type State = Lane[];

export const DENSITY: i32 = 0;
/** The first component. */
export const MOMENTUM: i32 = 1;
/** Total energy per volume. */
export const ENERGY: i32 = MOMENTUM + DIM;
/** The first of TRACERS: rho times a mass fraction, and in a primitive state that fraction. */
export const TRACER: i32 = ENERGY + 1;
export const VARIABLES: i32 = TRACER + TRACERS;

// A primitive state has these in the places of momentum and energy.
export const VELOCITY: i32 = MOMENTUM;
export const PRESSURE: i32 = ENERGY;

/** The primitive variables whose jumps and ranges the limiter watches: density, pressure, and each fraction. */
export const WATCHED: i32 = 2 + TRACERS;

export function watched(which: i32): i32 {
  return which === 0 ? DENSITY : PRESSURE + which - 1;
}

/** A variable's index in a face's frame, where the normal momentum comes first. Its own inverse. @inline */
export function rotated(variable: i32, axis: i32): i32 {
  return DIM === 1
    ? variable
    : variable === MOMENTUM
      ? MOMENTUM + axis
      : variable === MOMENTUM + axis
        ? MOMENTUM
        : variable;
}

/** The one variable that changes sign in a mirror across `axis`. */
export function mirrored(axis: i32): i32 {
  return MOMENTUM + axis;
}

export function isMomentum(variable: i32): bool {
  return variable >= MOMENTUM && variable < ENERGY;
}

export function eachVariable(value: (variable: i32) => Lane): State {
  return registers(VARIABLES, value);
}

/** A tracer that is washed out would end in denormal numbers, which many processors are a hundred times slower with. */
export function flushed(tracer: Lane): Lane {
  return sub(add(tracer, splat(1e-150)), splat(1e-150));
}

/** A packed state at `at + offset`, its variables `plane` bytes apart. `offset` and `plane` are constants. */
export function loadState(at: usize, offset: i32, plane: i32): State {
  return eachVariable((k) => load<Lane>(at, offset + k * plane));
}

export function storeState(at: usize, offset: i32, plane: i32, state: State): void {
  for (let k = 0; k < unrolled(VARIABLES); k++) store<Lane>(at, state[k], offset + k * plane);
}

/** From two unpacked states. */
export function gatherState(a: usize, b: usize, plane: i32): State {
  return eachVariable((k) => gather(a + k * plane, b + k * plane));
}

export function scatterState(a: usize, b: usize, plane: i32, state: State): void {
  for (let k = 0; k < unrolled(VARIABLES); k++) scatter(a + k * plane, b + k * plane, state[k]);
}

/** Copies one unpacked state. @inline */
export function copyState(from: usize, fromPlane: i32, to: usize, toPlane: i32): void {
  for (let k = 0; k < unrolled(VARIABLES); k++) store<f64>(to + k * toPlane, load<f64>(from + k * fromPlane));
}
