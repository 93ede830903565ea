// The ranges of density, pressure, entropy, fractions and wave speed over the points of two packed cells.

import { fastestWaves, logEntropy, primitive } from "../equations/gas";
import { DENSITY, ENERGY, loadState, PRESSURE, TRACER, VELOCITY } from "../equations/variables";
import { eachAxis, overAxes } from "../grid";
import {
  add,
  both,
  everywhere,
  greatest,
  half,
  LANE,
  Lane,
  least,
  less,
  Mask,
  mul,
  mulAdd,
  root,
  scatter,
  splat,
} from "../lanes";
import { emptyRange, include, storeRange, widthOf } from "../lanes/range";
import {
  BODY_FALLS,
  BOUNDS,
  CELL_SUBCELLS,
  CHILDREN,
  DETECTOR,
  FACE_NODES,
  SIDES,
  SLICE_BOUNDS,
  SLOT_SPEEDS,
  STRICT,
} from "../layout";
import { fromBodies } from "../slots";

// A survey. It starts with a slice's bounds, in their order.
export const DENSITY_RANGE: i32 = 0;
export const PRESSURE_RANGE: i32 = 2 * LANE;
export const ENTROPY_RANGE: i32 = 4 * LANE;
const FRACTION_RANGES: i32 = 6 * LANE;
const SPEEDS: i32 = BOUNDS * LANE;
/** A bound on |v|² in the frame of the middle of its ranges. */
export const SHEAR: i32 = SPEEDS + DIM * LANE;
/** The face nodes and the corners, which in 1D are the same. */
export const FACE_POINTS: i32 = SIDES * FACE_NODES + (DIM > 1 ? CHILDREN : 0);
/** The pressure at each point, and then each fraction. */
export const PRESSURES: i32 = SHEAR + LANE;
export const POINT_VALUES: i32 = max(CELL_SUBCELLS, FACE_POINTS) * LANE;
export const SURVEY_BYTES: i32 = PRESSURES + (1 + TRACERS) * POINT_VALUES;

export function fractionRange(tracer: i32): i32 {
  return FRACTION_RANGES + 2 * LANE * tracer;
}

/** Below this share of the energy, a polynomial's pressure is round-off, whose sign depends on the order of sums. */
export const PRESSURE_MARGIN: f64 = 1e-13;

/** Whether every point is finite, with positive density and a pressure above `margin` times its energy. @inline */
export function survey(state: usize, points: i32, margin: f64, withSpeeds: bool, out: usize): Mask {
  const plane = points * LANE;
  const density = emptyRange();
  const pressure = emptyRange();
  const speeds = eachAxis(() => splat(0));
  const velocity = eachAxis(() => emptyRange());
  const fractions = registers(TRACERS, () => emptyRange());
  let physical = everywhere(true);
  for (let at = 0; at < plane; at += LANE) {
    const q = loadState(state + at, 0, plane);
    const w = primitive(q);
    store<Lane>(out + at, w[PRESSURE], PRESSURES);
    // A NaN or an infinite energy anywhere fails this comparison.
    physical = both(physical, less(mul(splat(margin), q[ENERGY]), w[PRESSURE]));
    include(density, w[DENSITY]);
    include(pressure, w[PRESSURE]);
    for (let k = 0; k < unrolled(TRACERS); k++) {
      include(fractions[k], w[TRACER + k]);
      if (withSpeeds) store<Lane>(out + at, w[TRACER + k], PRESSURES + (1 + k) * POINT_VALUES);
    }
    if (withSpeeds) {
      const waves = fastestWaves(w);
      for (let axis = 0; axis < unrolled(DIM); axis++) speeds[axis] = greatest(speeds[axis], waves[axis]);
      for (let axis = 0; axis < unrolled(DIM); axis++) include(velocity[axis], w[VELOCITY + axis]);
    }
  }
  storeRange(out + DENSITY_RANGE, density);
  storeRange(out + PRESSURE_RANGE, pressure);
  for (let k = 0; k < unrolled(TRACERS); k++) storeRange(out + fractionRange(k), fractions[k]);
  storeRange(out + ENTROPY_RANGE, { low: splat(0), high: splat(0) });
  for (let axis = 0; axis < unrolled(DIM); axis++) store<Lane>(out, speeds[axis], SPEEDS + axis * LANE);
  const slip = eachAxis((axis) => half(widthOf(velocity[axis])));
  store<Lane>(
    out,
    overAxes((axis) => mul(slip[axis], slip[axis])),
    SHEAR,
  );
  return both(both(physical, less(splat(0), least(density.low, pressure.low))), less(density.high, splat(Infinity)));
}

/** Adds the range of the log entropy to a survey of subcells. Only the `strict` detector reads it. */
export function surveyEntropy(state: usize, out: usize): void {
  if (load<i32>(DETECTOR) !== STRICT) return;
  const entropy = emptyRange();
  for (let at = 0; at < CELL_SUBCELLS * LANE; at += LANE) {
    include(
      entropy,
      logEntropy(load<Lane>(state + at, DENSITY * CELL_SUBCELLS * LANE), load<Lane>(out + at, PRESSURES)),
    );
  }
  storeRange(out + ENTROPY_RANGE, entropy);
}

export function saveBounds(survey: usize, sliceA: usize, sliceB: usize): void {
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    scatter(sliceA + SLICE_BOUNDS + 8 * k, sliceB + SLICE_BOUNDS + 8 * k, load<Lane>(survey, k * LANE));
  }
}

/** Under gravity, cold gas would outrun any step that its own waves allow. So s is raised to solve s² = s wave + fall. */
export function saveSpeeds(survey: usize, a: usize, b: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    let speed = load<Lane>(survey, SPEEDS + axis * LANE);
    if (GRAVITY)
      speed = add(half(speed), root(mulAdd(half(speed), half(speed), fromBodies(a, b, BODY_FALLS + 8 * axis))));
    scatter(a + SLOT_SPEEDS + 8 * axis, b + SLOT_SPEEDS + 8 * axis, speed);
  }
}
