// The discrete maximum principles. They bound a candidate that is not smooth by the old ranges around it (Dumbser and
// others 2014). Each comparison is written so that NaN fails it.

import { add, both, greatest, Lane, least, less, Mask, mul, mulAdd, splat, sub } from "../../lanes";
import { Range, widthOf } from "../../lanes/range";
import { POSITIVES } from "../../systems/variables";
import { FLOOR, LEAST_JUMP, NOISE, RIPPLE_FLOOR, RIPPLE_SHARE, WIDEST_RATIO } from "../../tuning";

/** How far a range may reach beyond the old one: by shares of that range's width, of the variable's size, and at most of its least value. */
interface Allowance {
  ofWidth: f64;
  ofSize: f64;
  deepest: f64;
}

export function forAverages(): Allowance {
  return { ofWidth: LEAST_JUMP, ofSize: FLOOR, deepest: LEAST_JUMP };
}

/** For the polynomial's own values, in which a troubled neighbour's flux excites ripples that its averages hide. */
export function forPoints(): Allowance {
  return { ofWidth: RIPPLE_SHARE, ofSize: RIPPLE_FLOOR, deepest: NOISE };
}

/** `size` is the watched variable's. A positive one has the further bound below, or a strong contact's light side would dip. */
export function staysWithin(which: i32, fresh: Range, old: Range, size: Lane, allowance: Allowance): Mask {
  const above = greatest(mul(splat(allowance.ofWidth), widthOf(old)), mul(splat(allowance.ofSize), size));
  const below = which < POSITIVES ? least(above, mul(splat(allowance.deepest), old.low)) : above;
  return both(less(sub(old.low, below), fresh.low), less(fresh.high, add(old.high, above)));
}

/** The minimum principle for entropy (Tadmor 1986), in logarithms. */
export function keepsEntropy(fresh: Range, old: Range): Mask {
  const allowance = mulAdd(splat(LEAST_JUMP), least(splat(1), widthOf(old)), splat(FLOOR));
  return less(sub(old.low, allowance), fresh.low);
}

/** A positive variable must not dip at the `points` or `between` them, nor span a ratio that would let it dip unseen. */
export function dipsLittle(points: Range, between: Lane, old: Range): Mask {
  const floor = mul(splat(1 - NOISE), old.low);
  return both(less(floor, least(points.low, between)), less(points.high, mul(splat(WIDEST_RATIO), points.low)));
}
