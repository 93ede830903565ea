// What a cell and its face neighbours held at the start of the step.

import { SIDES } from "../../grid";
import { gather, LANE, less, Mask, pair, splat } from "../../lanes";
import { Range, storeRange, widen } from "../../lanes/range";
import { BOUNDS, COARSER, FACE_CHILDREN, FINER, SAME, SLOT_MORTARS, TIME_LEVEL_BOUNDS } from "../../memory/layout";
import {
  boundsPlace,
  current,
  finerNeighbourOf,
  holdsJump,
  kindOf,
  linkOf,
  neighbourOf,
  subcellsOf,
} from "../../memory/slots";
import { SLOPE, THINC } from "../../memory/tables";

export interface Neighbourhood {
  /** Neither the cell nor a neighbour may hold a jump. */
  noJumpNearby: Mask;
  /** `flagJumps` does not look at other levels, so a jump could enter unseen from a troubled neighbour there. */
  noTroubleOnOtherLevel: Mask;
}

/** The time level across a side, or the cell's own at the domain's edge. `child` picks among finer neighbours. */
function timeLevelAcross(slot: usize, side: i32, child: i32): usize {
  const link = linkOf(slot, side);
  const kind = kindOf(link);
  if (kind > COARSER) return current(slot);
  return current(finerNeighbourOf(link, kind === FINER ? child : 0));
}

/** A watched variable's bounds in two time levels. */
export function boundsOf(timeLevelA: usize, timeLevelB: usize, which: i32): Range {
  return boundsAt(timeLevelA, timeLevelB, boundsPlace(which));
}

function boundsAt(timeLevelA: usize, timeLevelB: usize, place: i32): Range {
  const low = TIME_LEVEL_BOUNDS + 16 * place;
  return { low: gather(timeLevelA + low, timeLevelB + low), high: gather(timeLevelA + low + 8, timeLevelB + low + 8) };
}

/** Without THINC a contact smears until it is no longer flagged, so any troubled cell may hold one. */
function mayHoldJump(slot: usize): bool {
  return subcellsOf(current(slot)) !== 0 && (holdsJump(slot) || load<i32>(SLOPE) !== THINC);
}

/** For a troubled neighbour: 2 if it is of another level, and 1 if it may hold a jump. */
function threatAcross(slot: usize, side: i32): i32 {
  const link = linkOf(slot, side);
  return kindOf(link) === SAME ? i32(mayHoldJump(neighbourOf(link))) : kindOf(link) > COARSER ? 0 : 2;
}

/** Writes the old bounds over the neighbourhood, in the layout of extrema.ts. */
export function boundsAround(a: usize, b: usize, around: usize): Neighbourhood {
  let threatA = i32(mayHoldJump(a));
  let threatB = i32(mayHoldJump(b));
  const ranges = registers(BOUNDS / 2, (k) => boundsAt(current(a), current(b), k));
  const children = FACE_CHILDREN > 1 && load<i32>(a, SLOT_MORTARS) | load<i32>(b, SLOT_MORTARS) ? FACE_CHILDREN : 1;
  for (let child = 0; child < children; child++) {
    for (let side = 0; side < SIDES; side++) {
      const timeLevelA = timeLevelAcross(a, side, child);
      const timeLevelB = timeLevelAcross(b, side, child);
      if (subcellsOf(timeLevelA)) threatA |= threatAcross(a, side);
      if (subcellsOf(timeLevelB)) threatB |= threatAcross(b, side);
      for (let k = 0; k < unrolled(BOUNDS / 2); k++) widen(ranges[k], boundsAt(timeLevelA, timeLevelB, k));
    }
  }
  for (let k = 0; k < unrolled(BOUNDS / 2); k++) storeRange(around + 2 * k * LANE, ranges[k]);
  const threat = pair(threatA, threatB);
  return { noJumpNearby: less(threat, splat(1)), noTroubleOnOtherLevel: less(threat, splat(2)) };
}
