// The end of a step.

import { eachAxis, sumOf } from "../../grid";
import { IDLE, SLOT_CANDIDATE, SLOT_CURRENT, SLOT_SPEEDS } from "../../memory/layout";
import { candidate, current, entry, item, setStage } from "../../memory/slots";
import { ASPECTS, MAX_SPEEDS } from "../../memory/tables";
import { markCold } from "../../transfer/cold";
import { markUniform } from "../predictor/uniform";

/** Makes each candidate the current state, and then does what `prepare` does. */
export function commit(list: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const slot = item(list, index);
    const old = current(slot);
    store<usize>(slot, candidate(slot), SLOT_CURRENT);
    store<usize>(slot, old, SLOT_CANDIDATE);
  }
  prepare(list, count);
}

/** Makes cells ready for their next step, and raises MAX_SPEEDS to their wave speeds. */
export function prepare(list: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    setStage(item(list, index), IDLE);
    markUniform(item(list, index));
    markCold(item(list, index));
  }
  measureSpeeds(list, count);
}

/** Raises MAX_SPEEDS to the wave speeds of some cells. */
export function measureSpeeds(list: usize, count: i32): void {
  const most = [i64(0), i64(0)];
  for (let index = 0; index < count; index++) {
    const slot = item(list, index);
    includeSpeeds(most, (axis) => load<f64>(slot, SLOT_SPEEDS + 8 * axis));
  }
  raise(most);
}

/** Raises MAX_SPEEDS to wave speeds that the host has found outside a side. */
export function measureOutside(x: f64, y: f64, z: f64): void {
  const most = [i64(0), i64(0)];
  includeSpeeds(most, (axis) => (axis === 0 ? x : axis === 1 ? y : z));
  raise(most);
}

/** Speeds are compared by their bits, which sort as positive numbers do, so that the maximum can be atomic. */
function includeSpeeds(most: i64[], speedAlong: (axis: i32) => f64): void {
  const speeds = eachAxis((axis) => speedAlong(axis) * load<f64>(entry(ASPECTS, axis)));
  most[0] = max(most[0], reinterpret<i64>(sumOf(DIM, (axis) => speeds[axis])));
  for (let axis = 0; axis < unrolled(DIM); axis++) most[1] = max(most[1], reinterpret<i64>(speeds[axis]));
}

function raise(most: i64[]): void {
  for (let k = 0; k < unrolled(2); k++) {
    let known = atomic.load<i64>(MAX_SPEEDS + 8 * k);
    while (known < most[k]) known = atomic.cmpxchg<i64>(MAX_SPEEDS + 8 * k, known, most[k]);
  }
}
