// A weak jump is too small for the mesh's indicator, but it would ring if it ran off its level. Noise also troubles
// cells, and must not keep them refined. These tests tell the two apart, from the bounds of the cells around.

import { SIDES, sumOf } from "../grid";
import { firstOf } from "../lanes";
import { SLOT_SPEEDS } from "../memory/layout";
import { current, lowerBound, peerAcross, tracerScale, upperBound } from "../memory/slots";
import { isSigned, WATCHED } from "../systems/state";
import { POSITIVES } from "../systems/variables";
import { NOISE } from "../tuning";

/** What `troubleAround` finds. A blip varies by more than noise, but has the same gas on both sides. */
export const ONLY_NOISE: i32 = 0;
export const A_BLIP: i32 = 1;
export const A_STEP: i32 = 2;

export function troubleAround(slot: usize): i32 {
  if (!anyWatched((which) => variesAround(slot, which))) return ONLY_NOISE;
  return anyWatched((which) => stepsAcross(slot, which)) ? A_STEP : A_BLIP;
}

/** The mass jumps wherever another positive variable does, so those are left out. */
function anyWatched(holds: (which: i32) => bool): bool {
  return i32(holds(0)) + sumOf(WATCHED - POSITIVES, (k) => i32(holds(POSITIVES + k))) > 0;
}

/** The mass is measured against itself, a fraction against its scale, and a signed variable against the fastest wave. @inline */
function scaleOf(slot: usize, which: i32): f64 {
  if (which === 0) return lowerBound(current(slot), 0);
  return isSigned(which) ? load<f64>(slot, SLOT_SPEEDS) : firstOf(tracerScale(which));
}

/** Whether a variable varies by more than noise over the cell and its peers. @inline */
function variesAround(slot: usize, which: i32): bool {
  let low = lowerBound(current(slot), which);
  let high = upperBound(current(slot), which);
  for (let side = 0; side < SIDES; side++) {
    low = min(low, lowerBound(current(peerAcross(slot, side)), which));
    high = max(high, upperBound(current(peerAcross(slot, side)), which));
  }
  const limit = which === 0 ? (1 + NOISE) * low : low + NOISE * scaleOf(slot, which);
  return !(high < limit);
}

/** Whether both its bounds differ by more than noise between the cells two steps to either side, along some axis. @inline */
function stepsAcross(slot: usize, which: i32): bool {
  let change: f64 = 0;
  for (let axis = 0; axis < DIM; axis++) {
    const ends = registers(2, (high) => current(peerAcross(peerAcross(slot, 2 * axis + high), 2 * axis + high)));
    const ofLower = abs(lowerBound(ends[1], which) - lowerBound(ends[0], which));
    change = max(change, min(ofLower, abs(upperBound(ends[1], which) - upperBound(ends[0], which))));
  }
  return change > NOISE * scaleOf(slot, which);
}
