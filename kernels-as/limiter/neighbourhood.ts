// What a cell and its face neighbours held at the start of the step.

import { gather, LANE, LANES, less, Mask, pair, splat } from "../lanes";
import { Range, storeRange, widen } from "../lanes/range";
import { BOUNDS, COARSER, FACE_CHILDREN, FINER, SAME, SIDES, SLICE_BOUNDS, SLOPE, SLOT_SEAMS, THINC } from "../layout";
import { current, finerNeighbourOf, holdsJump, kindOf, linkOf, neighbourOf, subcellsOf } from "../slots";

export interface Neighbourhood {
  /** Neither the cell nor a neighbour may hold a jump. */
  sheltered: Mask;
  /** None of another level is troubled: `findJumps` does not look there, so a jump could enter unseen. */
  watched: Mask;
}

/** The slice across a side, or the cell's own at the domain's edge. `child` picks among finer neighbours. */
function sliceAcross(slot: usize, side: i32, child: i32): usize {
  const link = linkOf(slot, side);
  const kind = kindOf(link);
  if (kind > COARSER) return current(slot);
  return current(finerNeighbourOf(link, kind === FINER ? child : 0));
}

/** `quantity` is the place of its range in a survey. */
export function boundsOf(sliceA: usize, sliceB: usize, quantity: i32): Range {
  const low = SLICE_BOUNDS + quantity / LANES;
  return { low: gather(sliceA + low, sliceB + low), high: gather(sliceA + low + 8, sliceB + low + 8) };
}

/** Only THINC keeps a contact sharp enough to be held for good. */
function mayHoldJump(slot: usize): bool {
  return subcellsOf(current(slot)) !== 0 && (holdsJump(slot) || load<i32>(SLOPE) !== THINC);
}

/** For a troubled neighbour: 2 if it is of another level, and 1 if it may hold a jump. */
function threatAcross(slot: usize, side: i32): i32 {
  const link = linkOf(slot, side);
  return kindOf(link) === SAME ? i32(mayHoldJump(neighbourOf(link))) : kindOf(link) > COARSER ? 0 : 2;
}

/** Writes the old bounds over the neighbourhood, as a survey has them. */
export function boundsAround(a: usize, b: usize, around: usize): Neighbourhood {
  let threatA = i32(mayHoldJump(a));
  let threatB = i32(mayHoldJump(b));
  const ranges = registers(BOUNDS / 2, (k) => boundsOf(current(a), current(b), 2 * k * LANE));
  const children = FACE_CHILDREN > 1 && load<i32>(a, SLOT_SEAMS) | load<i32>(b, SLOT_SEAMS) ? FACE_CHILDREN : 1;
  for (let child = 0; child < children; child++) {
    for (let side = 0; side < SIDES; side++) {
      const sliceA = sliceAcross(a, side, child);
      const sliceB = sliceAcross(b, side, child);
      if (subcellsOf(sliceA)) threatA |= threatAcross(a, side);
      if (subcellsOf(sliceB)) threatB |= threatAcross(b, side);
      for (let k = 0; k < unrolled(BOUNDS / 2); k++) widen(ranges[k], boundsOf(sliceA, sliceB, 2 * k * LANE));
    }
  }
  for (let k = 0; k < unrolled(BOUNDS / 2); k++) storeRange(around + 2 * k * LANE, ranges[k]);
  const threat = pair(threatA, threatB);
  return { sheltered: less(threat, splat(1)), watched: less(threat, splat(2)) };
}
