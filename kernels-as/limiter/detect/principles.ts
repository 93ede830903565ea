// The discrete maximum principles. They bound a candidate that is not smooth by the old ranges around it (Dumbser and others 2014).
// Each comparison is written so that NaN fails it.

import { add, both, greatest, Lane, least, less, Mask, mul, mulAdd, splat, sub } from "../../lanes";
import { Range, widthOf } from "../../lanes/range";

const DEEPEST_DIP: f64 = 0.015;
const WIDEST_RATIO: f64 = 30;

/** For a positive variable. The allowance below is at most a share of the minimum, or a strong contact's light side would dip. */
export function staysWithin(fresh: Range, old: Range): Mask {
  const above = greatest(mul(splat(1e-4), old.high), mul(splat(1e-3), widthOf(old)));
  const below = least(above, mul(splat(1e-3), old.low));
  return both(less(sub(old.low, below), fresh.low), less(fresh.high, add(old.high, above)));
}

/** For any other variable. It may leave its old range by `share` of that range's width, and by a tiny share of its unit. */
export function staysWithinShare(fresh: Range, old: Range, share: f64, unit: Lane): Mask {
  const allowance = mulAdd(splat(share), widthOf(old), mul(splat(2e-5), unit));
  return both(less(sub(old.low, allowance), fresh.low), less(fresh.high, add(old.high, allowance)));
}

/** The minimum principle for entropy (Tadmor 1986), in logarithms. */
export function keepsEntropy(fresh: Range, old: Range): Mask {
  const allowance = add(splat(1e-4), mul(splat(1e-3), least(splat(1), widthOf(old))));
  return less(sub(old.low, allowance), fresh.low);
}

/**
 * Averages hide dips. So the polynomial must not fall far below the old minimum at its `points` or `between` them
 * either. Nor may its values span a large ratio, since it could then dip between the points that are checked.
 */
export function dipsLittle(points: Range, between: Lane, old: Range): Mask {
  const floor = mul(splat(1 - DEEPEST_DIP), old.low);
  return both(less(floor, least(points.low, between)), less(points.high, mul(splat(WIDEST_RATIO), points.low)));
}

/**
 * A troubled neighbour's flux excites ripples in a polynomial, most of all at a high degree. Beside a weak jump they would grow as
 * large as the jump before they counted as a dip, so they must stay within half a percent of the range too.
 */
export function ripplesLittle(points: Range, old: Range): Mask {
  const allowance = mulAdd(splat(0.005), widthOf(old), mul(splat(1e-5), old.high));
  return both(less(sub(old.low, allowance), points.low), less(points.high, add(old.high, allowance)));
}
