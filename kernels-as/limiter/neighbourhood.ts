// What a cell and its face neighbours held at the start of the step.

import { gather, greatest, LANE, Lane, least, less, Mask, pair, splat } from "../lanes";
import { BOUNDS, COARSER, FACE_CHILDREN, FINER, LINK_NEIGHBOUR, SIDES, SLICE_BOUNDS, SLOT_SEAMS } from "../layout";
import { current, kindOf, linkOf, subcellsOf } from "../slots";

/** The slice across a side, or the cell's own at the domain's edge. `child` picks among finer neighbours. */
function sliceAcross(slot: usize, side: i32, child: i32): usize {
  const link = linkOf(slot, side);
  const kind = kindOf(link);
  if (kind > COARSER) return current(slot);
  return current(load<usize>(link + (kind === FINER ? 4 * child : 0), LINK_NEIGHBOUR));
}

function boundOf(sliceA: usize, sliceB: usize, k: i32): Lane {
  return gather(sliceA + SLICE_BOUNDS + 8 * k, sliceB + SLICE_BOUNDS + 8 * k);
}

/** Writes the old bounds over the neighbourhood, as a survey has them. Tells whether no neighbour is troubled. @inline */
export function boundsAround(a: usize, b: usize, around: usize): Mask {
  let troubledA = 0;
  let troubledB = 0;
  const bounds = registers(BOUNDS, (k) => boundOf(current(a), current(b), k));
  const children = FACE_CHILDREN > 1 && load<i32>(a, SLOT_SEAMS) | load<i32>(b, SLOT_SEAMS) ? FACE_CHILDREN : 1;
  for (let child = 0; child < children; child++) {
    for (let side = 0; side < SIDES; side++) {
      const sliceA = sliceAcross(a, side, child);
      const sliceB = sliceAcross(b, side, child);
      troubledA |= i32(subcellsOf(sliceA) !== 0);
      troubledB |= i32(subcellsOf(sliceB) !== 0);
      for (let k = 0; k < unrolled(BOUNDS); k++) {
        const theirs = boundOf(sliceA, sliceB, k);
        bounds[k] = k & 1 ? greatest(bounds[k], theirs) : least(bounds[k], theirs);
      }
    }
  }
  for (let k = 0; k < unrolled(BOUNDS); k++) store<Lane>(around, bounds[k], k * LANE);
  return less(pair(troubledA, troubledB), splat(1));
}
