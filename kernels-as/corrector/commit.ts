// The end of a step.

import { sumOf } from "../grid";
import { ASPECTS, IDLE, MAX_SPEEDS, SLOT_CANDIDATE, SLOT_CURRENT, SLOT_SPEEDS } from "../layout";
import { markUniform } from "../predictor/uniform";
import { candidate, current, entry, item, setStage } from "../slots";

/** Makes each candidate the current state, and then does what `rest` does. */
export function commit(list: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const slot = item(list, index);
    const old = current(slot);
    store<usize>(slot, candidate(slot), SLOT_CURRENT);
    store<usize>(slot, old, SLOT_CANDIDATE);
  }
  rest(list, count);
}

/** Sets cells between steps, and raises MAX_SPEEDS to their wave speeds. Positive numbers sort as their bits do. */
export function rest(list: usize, count: i32): void {
  let summed: i64 = 0;
  let fastest: i64 = 0;
  for (let index = 0; index < count; index++) {
    const slot = item(list, index);
    setStage(slot, IDLE);
    markUniform(slot);
    const speeds = registers(DIM, (axis) => load<f64>(slot, SLOT_SPEEDS + 8 * axis) * load<f64>(entry(ASPECTS, axis)));
    summed = max(summed, reinterpret<i64>(sumOf(DIM, (axis) => speeds[axis])));
    for (let axis = 0; axis < unrolled(DIM); axis++) fastest = max(fastest, reinterpret<i64>(speeds[axis]));
  }
  raise(MAX_SPEEDS, summed);
  raise(MAX_SPEEDS + 8, fastest);
}

function raise(at: usize, bits: i64): void {
  let known = atomic.load<i64>(at);
  while (known < bits) known = atomic.cmpxchg<i64>(at, known, bits);
}
