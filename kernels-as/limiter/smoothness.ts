// How smooth a candidate is. Its top Legendre mode and the jumps across its sides vanish at order N where the flow is
// resolved, and stay a fixed share of the neighbourhood's range at a discontinuity, however weak that is.

import { fold, sumOf } from "../grid";
import { add, both, greatest, Lane, less, Mask, mul, mulAdd, pair, splat } from "../lanes";
import { Range, widthOf } from "../lanes/range";
import { FINER, OUTFLOW, PRESCRIBED, SIDE_JUMPS, SIDES } from "../layout";
import { kindOf, linkOf, traceOf } from "../slots";
import { topMode } from "../transfer/modes";
import { LEAST_JUMP } from "./jumps";

/**
 * The shares of the range that a smooth cell's top mode and jumps may have. At the crest of a wave of 25 nodes the mode
 * has 0.08 at degree 2, and a jump 0.15 at degree 1; both are far less above. A smeared step's mode falls with the
 * degree too, and with one share for all degrees it would be let go, and ring.
 */
const MODE_SHARE: f64 = 0.1 / max(1, DEGREE - 1);
const JUMP_SHARE: f64 = 0.25 / max(1, DEGREE - 1);

export interface Smoothness {
  smooth: Mask;
  /** No jump lies on a side, where the polynomials are blind to it. */
  continuous: Mask;
}

/**
 * `which` is a watched variable, whose packed values are at `nodes` and span `range` with those around.
 * `stress` adds to that range.
 */
export function smoothnessOf(a: usize, b: usize, which: i32, nodes: usize, range: Range, stress: Lane): Smoothness {
  const scale = add(widthOf(range), stress);
  const jump = fold(SIDES, (side) => pair(jumpAcross(a, side, which), jumpAcross(b, side, which)), greatest);
  // A straight line's top mode is its slope.
  const mode = DEGREE > 1 ? topMode(nodes, 0) : splat(0);
  const isUnder = (value: Lane, share: f64) =>
    less(value, mulAdd(splat(share), scale, which < 2 ? mul(splat(LEAST_JUMP), range.high) : splat(LEAST_JUMP)));
  return {
    smooth: both(isUnder(mul(pair(modeWeight(a), modeWeight(b)), mode), MODE_SHARE), isUnder(jump, JUMP_SHARE)),
    continuous: isUnder(jump, 0.5),
  };
}

/** At an open side the range spans two cells for three, which can make it a third as wide at a crest. */
function modeWeight(slot: usize): f64 {
  const kindAcross = (side: i32) => kindOf(linkOf(slot, side));
  const openSides = sumOf(SIDES, (side) => i32(kindAcross(side) === OUTFLOW) + i32(kindAcross(side) === PRESCRIBED));
  return openSides ? 1.0 / 3 : 1.0;
}

/** Finer cells solve their own faces, and what lies outside an outflow differs from the trace by design. */
function jumpAcross(slot: usize, side: i32, which: i32): f64 {
  const kind = kindOf(linkOf(slot, side));
  return kind === FINER || kind === OUTFLOW ? 0 : load<f64>(traceOf(slot, side) + 8 * which, SIDE_JUMPS);
}
