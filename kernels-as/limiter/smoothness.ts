// How smooth a candidate is. Its top Legendre mode and the jumps across its sides vanish at order N where the flow is
// resolved, and stay a fixed share of the neighbourhood's range at a discontinuity, however weak that is.

import { fold } from "../grid";
import { greatest, less, Mask, mul, mulAdd, pair, splat } from "../lanes";
import { Range, widthOf } from "../lanes/range";
import { FINER, OUTFLOW, SIDE_JUMPS, SIDES } from "../layout";
import { kindOf, linkOf, traceOf } from "../slots";
import { topMode } from "../transfer/modes";
import { LEAST_JUMP } from "./jumps";

/**
 * The share of the range that a smooth cell may have. At a crest of a wave of 25 nodes, the top mode has 0.08 at
 * degree 2, and far less above. A jump that subcells have smeared has less at a higher degree too.
 */
const SMOOTH_SHARE: f64 = 0.1 / max(1, DEGREE - 1);
/** Below this share of the value itself nothing is rough, or the noise in uniform gas would be limited. */
const NOISE: f64 = 1e-4;

export interface Smoothness {
  smooth: Mask;
  /** No jump lies on a side, where the polynomials are blind to it. */
  continuous: Mask;
}

/** `which` is 0 for density and 1 for pressure, whose packed values are at `nodes` and span `range` with those around. */
export function smoothnessOf(a: usize, b: usize, which: i32, nodes: usize, range: Range): Smoothness {
  const jump = fold(SIDES, (side) => pair(jumpAcross(a, side, which), jumpAcross(b, side, which)), greatest);
  // A straight line's top mode is its slope.
  const roughness = DEGREE > 1 ? greatest(jump, topMode(nodes, 0)) : jump;
  return {
    smooth: less(roughness, mulAdd(splat(SMOOTH_SHARE), widthOf(range), mul(splat(NOISE), range.high))),
    continuous: less(jump, mulAdd(splat(0.5), widthOf(range), mul(splat(LEAST_JUMP), range.high))),
  };
}

/** Finer cells solve their own faces, and what lies outside an outflow differs from the trace by design. */
function jumpAcross(slot: usize, side: i32, which: i32): f64 {
  const kind = kindOf(linkOf(slot, side));
  return kind === FINER || kind === OUTFLOW ? 0 : load<f64>(traceOf(slot, side) + 8 * which, SIDE_JUMPS);
}
