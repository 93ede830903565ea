import { greatest, LANE, Lane, least, mul, splat, sub } from "./index";

export interface Range {
  low: Lane;
  high: Lane;
}

export function emptyRange(): Range {
  return { low: splat(Infinity), high: splat(-Infinity) };
}

/** Widens a range to hold a value. A NaN is dropped. */
export function include(range: Range, value: Lane): void {
  range.low = least(range.low, value);
  range.high = greatest(range.high, value);
}

export function widen(range: Range, by: Range): void {
  range.low = least(range.low, by.low);
  range.high = greatest(range.high, by.high);
}

export function union(a: Range, b: Range): Range {
  return { low: least(a.low, b.low), high: greatest(a.high, b.high) };
}

export function widthOf(range: Range): Lane {
  return sub(range.high, range.low);
}

export function loadRange(at: usize): Range {
  return { low: load<Lane>(at), high: load<Lane>(at, LANE) };
}

export function storeRange(at: usize, range: Range): void {
  store<Lane>(at, range.low);
  store<Lane>(at, range.high, LANE);
}

/** The least that a weighted mean of values in a range can be, if its negative weights sum to `overshoot` at most. */
export function lowestMean(range: Range, overshoot: Lane): Lane {
  return sub(range.low, mul(overshoot, widthOf(range)));
}
