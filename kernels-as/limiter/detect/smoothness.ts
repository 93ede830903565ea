// How smooth a candidate is. Its top Legendre mode and the jumps across its sides vanish at order N where the flow is
// resolved, and stay a fixed share of the neighbourhood's range at a discontinuity, however weak that is.

import { axisOf, fold, SIDES, sumOf } from "../../grid";
import { both, greatest, Lane, less, Mask, mul, mulAdd, pair, splat } from "../../lanes";
import { FINER, OUTFLOW, PRESCRIBED, SIDE_JUMPS } from "../../memory/layout";
import { kindOf, linkOf, traceOf } from "../../memory/slots";
import { topMode } from "../../operators/modes";
import { isSigned, placeOfSigned, watched } from "../../systems/state";
import { rotated, SIGNED } from "../../systems/variables";
import { LEAST_JUMP, SMOOTH_JUMP, SMOOTH_MODE } from "../../tuning";

/** The top mode of a smeared step falls with the degree too, so the allowed shares must fall. */
const MODE_SHARE: f64 = SMOOTH_MODE / max(1, DEGREE - 1);
const JUMP_SHARE: f64 = SMOOTH_JUMP / max(1, DEGREE - 1);

export interface Smoothness {
  smooth: Mask;
  /** No jump lies on a side. Neither polynomial would show one there. */
  continuous: Mask;
}

/** The watched variable `which` has packed values at `nodes`. It varies by `scale` around the cell, and its size is `unit`. */
export function smoothnessOf(a: usize, b: usize, which: i32, nodes: usize, scale: Lane, unit: Lane): Smoothness {
  const jump = fold(SIDES, (side) => pair(jumpAcross(a, side, which), jumpAcross(b, side, which)), greatest);
  // At degree 1 the top mode is the slope, which says nothing about smoothness.
  const mode = DEGREE > 1 ? topMode(nodes, 0) : splat(0);
  const isUnder = (value: Lane, share: f64) => less(value, mulAdd(splat(share), scale, mul(splat(LEAST_JUMP), unit)));
  return {
    smooth: both(isUnder(mul(pair(modeWeight(a), modeWeight(b)), mode), MODE_SHARE), isUnder(jump, JUMP_SHARE)),
    continuous: isUnder(jump, 0.5),
  };
}

/** At an open side the range covers two cells instead of three. At a crest it is then a third as wide, so the mode counts a third. */
function modeWeight(slot: usize): f64 {
  const kindAcross = (side: i32) => kindOf(linkOf(slot, side));
  const openSides = sumOf(SIDES, (side) => i32(kindAcross(side) === OUTFLOW) + i32(kindAcross(side) === PRESCRIBED));
  return openSides ? 1.0 / 3 : 1.0;
}

/** It counts as 0 towards finer cells, which check that face themselves, and at an outflow, whose outer state differs by design. @inline */
function jumpAcross(slot: usize, side: i32, which: i32): f64 {
  const kind = kindOf(linkOf(slot, side));
  // The jumps were found in the face's frame.
  const place = SIGNED > 0 && isSigned(which) ? placeOfSigned(rotated(watched(which), axisOf(side))) : which;
  return kind === FINER || kind === OUTFLOW ? 0 : load<f64>(traceOf(slot, side) + 8 * place, SIDE_JUMPS);
}
