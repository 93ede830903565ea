// The extrema of two packed cells over a set of points: the ranges of the watched variables and of the entropy, and the
// greatest wave speeds. In the scratch they start with the bounds of a time level, in the same order.

import { eachAxis, fold, SIDES } from "../../grid";
import { add, both, everywhere, greatest, half, LANE, Lane, least, less, Mask, mul, scatter, splat } from "../../lanes";
import { emptyRange, include, loadRange, Range, storeRange, widthOf } from "../../lanes/range";
import { BOUNDS, CELL_SUBCELLS, CHILDREN, FACE_NODES, SLOT_SPEEDS, TIME_LEVEL_BOUNDS } from "../../memory/layout";
import { boundsPlace, scratch } from "../../memory/slots";
import { DETECTOR, STRICT } from "../../memory/tables";
import { eachSource } from "../../sources";
import * as system from "../../systems";
import { loadState, placeOfSigned, WATCHED, watched } from "../../systems/state";
import { MASS, POSITIVES, VELOCITY } from "../../systems/variables";

export const ENTROPY_RANGE: i32 = 2 * POSITIVES * LANE;
export const SPEEDS: i32 = BOUNDS * LANE;
/** A bound on |v|², in the frame that moves with the middle of the velocity's ranges. */
export const SHEAR: i32 = SPEEDS + DIM * LANE;
/** The face nodes and the corners, which in 1D are the same. */
export const FACE_POINTS: i32 = SIDES * FACE_NODES + (DIM > 1 ? CHILDREN : 0);
/** Last come the values at each point of the watched variables after the first, which is a conserved variable too. */
const VALUES: i32 = SHEAR + LANE;
const POINT_VALUES: i32 = max(CELL_SUBCELLS, FACE_POINTS) * LANE;
export const EXTREMA_BYTES: i32 = VALUES + (WATCHED - 1) * POINT_VALUES;

export function rangePlace(which: i32): i32 {
  return 2 * LANE * boundsPlace(which);
}

/** A watched variable's range, among the extrema at an offset in the scratch. */
export function rangeIn(extrema: i32, which: i32): Range {
  return loadRange(scratch + extrema + rangePlace(which));
}

export function positivesIn(extrema: i32): Range[] {
  return registers(POSITIVES, (which) => rangeIn(extrema, which));
}

/** Where a watched variable's values lie, for the packed state of `points` points whose extrema are at `out`. @inline */
export function valuesOf(which: i32, state: usize, points: i32, out: usize): usize {
  return which === 0 ? state + MASS * points * LANE : out + VALUES + (which - 1) * POINT_VALUES;
}

/**
 * Writes the extrema to `out`, and tells whether every point is finite and physical by the system's `margin`. The speeds,
 * the shear and the values of other than positive variables are found only `inFull`. @inline
 */
export function findExtrema(state: usize, points: i32, margin: f64, inFull: bool, out: usize): Mask {
  const plane = points * LANE;
  const ranges = registers(WATCHED, () => emptyRange());
  const speeds = eachAxis(() => splat(0));
  const velocity = registers(VELOCITIES, () => emptyRange());
  let physical = everywhere(true);
  for (let at = 0; at < plane; at += LANE) {
    const q = loadState(state + at, 0, plane);
    const w = system.primitive(q);
    physical = both(physical, system.isPhysical(q, w, margin));
    for (let which = 0; which < unrolled(WATCHED); which++) {
      include(ranges[which], w[watched(which)]);
      if (which > 0 && (inFull || which < POSITIVES))
        store<Lane>(out + at, w[watched(which)], VALUES + (which - 1) * POINT_VALUES);
    }
    if (inFull) {
      const waves = system.fastestWaves(w);
      for (let axis = 0; axis < unrolled(DIM); axis++) speeds[axis] = greatest(speeds[axis], waves[axis]);
      for (let n = 0; n < unrolled(VELOCITIES); n++) include(velocity[n], w[VELOCITY + n]);
    }
  }
  for (let which = 0; which < unrolled(WATCHED); which++) storeRange(out + rangePlace(which), ranges[which]);
  storeRange(out + ENTROPY_RANGE, { low: splat(0), high: splat(0) });
  for (let axis = 0; axis < unrolled(DIM); axis++) store<Lane>(out, speeds[axis], SPEEDS + axis * LANE);
  const slip = registers(VELOCITIES, (n) => half(widthOf(velocity[n])));
  const shear = fold(VELOCITIES, (n) => mul(slip[n], slip[n]), add);
  store<Lane>(out, shear, SHEAR);
  const lowest = fold(POSITIVES, (which) => ranges[which].low, least);
  return both(both(physical, less(splat(0), lowest)), less(ranges[0].high, splat(Infinity)));
}

/** Adds the range of the log entropy to the extrema of subcells. Only the `strict` detector reads it. */
export function findEntropyRange(state: usize, out: usize): void {
  if (load<i32>(DETECTOR) !== STRICT) return;
  const entropy = emptyRange();
  for (let at = 0; at < CELL_SUBCELLS * LANE; at += LANE) {
    const positives = registers(POSITIVES, (which) => load<Lane>(valuesOf(which, state, CELL_SUBCELLS, out) + at));
    include(entropy, system.logEntropy(positives));
  }
  storeRange(out + ENTROPY_RANGE, entropy);
}

export function saveBounds(extrema: usize, timeLevelA: usize, timeLevelB: usize): void {
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    const at = TIME_LEVEL_BOUNDS + 8 * k;
    scatter(timeLevelA + at, timeLevelB + at, load<Lane>(extrema, k * LANE));
  }
}

/** Saves the speeds that limit two cells' next step: those of their waves, raised by what the sources ask. */
export function saveSpeeds(extrema: usize, a: usize, b: usize): void {
  const speeds = eachAxis((axis) => load<Lane>(extrema, SPEEDS + axis * LANE));
  const rangeOf = (variable: i32) => loadRange(extrema + rangePlace(placeOfSigned(variable)));
  eachSource((source) => source.raiseSpeeds(a, b, speeds, rangeOf));
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    scatter(a + SLOT_SPEEDS + 8 * axis, b + SLOT_SPEEDS + 8 * axis, speeds[axis]);
  }
}
