// States of the build's system, in registers and in memory. In memory a state's variables lie `plane` bytes apart.
// A packed state holds two cells, a Lane for each variable. An unpacked state holds one cell.

import { add, gather, LANE, Lane, scatter, splat, sub } from "../lanes";
import { FIRST_SIGNED, POSITIVES, positive, SIGNED, TRACER } from "./variables";

/** A value of each variable, for two cells. By custom q is a conserved state and w a primitive one. */
export type State = Lane[];

export const VARIABLES: i32 = TRACER + TRACERS;
/** The bytes of a packed state whose variables lie side by side. */
export const STATE_BYTES: i32 = VARIABLES * LANE;

/** The detector watches the positive variables, then each tracer's fraction, and then the signed variables. */
export const WATCHED: i32 = POSITIVES + TRACERS + SIGNED;

/** The primitive variable that is watched in place `which`. */
export function watched(which: i32): i32 {
  return which < POSITIVES
    ? positive(which)
    : isSigned(which)
      ? FIRST_SIGNED + which - POSITIVES - TRACERS
      : TRACER + which - POSITIVES;
}

export function isSigned(which: i32): bool {
  return which >= POSITIVES + TRACERS;
}

/** The inverse of `watched`, for a signed variable. */
export function placeOfSigned(variable: i32): i32 {
  return POSITIVES + TRACERS + variable - FIRST_SIGNED;
}

export function eachVariable(value: (variable: i32) => Lane): State {
  return registers(VARIABLES, value);
}

/** Rounds a tiny tracer to 0. It would decay to denormal numbers, which slow many processors a hundredfold. */
export function flushed(tracer: Lane): Lane {
  return sub(add(tracer, splat(1e-150)), splat(1e-150));
}

/** A packed state at `at + offset`. `offset` and `plane` are constants. */
export function loadState(at: usize, offset: i32, plane: i32): State {
  return eachVariable((k) => load<Lane>(at, offset + k * plane));
}

export function storeState(at: usize, offset: i32, plane: i32, state: State): void {
  for (let k = 0; k < unrolled(VARIABLES); k++) store<Lane>(at, state[k], offset + k * plane);
}

/** Packs two unpacked states. */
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
