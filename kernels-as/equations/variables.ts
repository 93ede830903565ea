// The variables of the Euler equations, and their order in a state.

import { gather, Lane, scatter } from "../lanes";

/** A value of each variable, for two cells. By custom q is a conserved state and w a primitive one. */
export type State = Lane[];

export const DENSITY: i32 = 0;
/** The first component. */
export const MOMENTUM: i32 = 1;
/** Total energy per volume. */
export const ENERGY: i32 = MOMENTUM + DIM;
export const VARIABLES: i32 = ENERGY + 1;

// A primitive state has these in the places of momentum and energy.
export const VELOCITY: i32 = MOMENTUM;
export const PRESSURE: i32 = ENERGY;

/** The host's states have the same length in every dimension: see orchestrator/equations/state.ts. */
export const HOST_VARIABLES: i32 = 4;

export function hostIndex(variable: i32): i32 {
  return variable === ENERGY ? HOST_VARIABLES - 1 : variable;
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
