// Interval arithmetic (Moore 1966): bounds on a function's values, from bounds on its arguments. They may be too wide.
// They need no outward rounding: what they bound is the rounded result, and rounding keeps the order of numbers.

import { power } from "./power.js";

/** The numbers from `low` to `high`, and also NaN if `nan` is set. With `low` above `high` it holds no number. */
export interface Range {
  low: number;
  high: number;
  nan: boolean;
}

/**
 * Writes a function's range to `out`, and returns whether it may jump. On entry, `out.nan` says if an operand may be
 * NaN.
 */
export type Bound = (out: Range, a: Range, b: Range, c: Range) => boolean;

export const isEmpty = ({ low, high }: Range) => low > high;
const holdsZero = ({ low, high }: Range) => low <= 0 && high >= 0;
const leastSize = (a: Range) => Math.max(0, a.low, -a.high);
const greatestSize = (a: Range) => Math.max(-a.low, a.high);

/** The range that these values span. A NaN among them, as from 0 times infinity, leaves anything possible. */
function span(out: Range, a: number, b: number, c = a, d = a): false {
  out.low = Math.min(a, b, c, d);
  out.high = Math.max(a, b, c, d);
  return Number.isNaN(out.low) ? anything(out) : false;
}

function anything(out: Range): false {
  out.nan = true;
  return span(out, -Infinity, Infinity);
}

export function nothing(out: Range): false {
  out.low = Infinity;
  out.high = -Infinity;
  out.nan = true;
  return false;
}

/** For a function that only rises or only falls, and has values between `from` and `to`. */
export function monotone(f: (a: number) => number, from = -Infinity, to = Infinity): Bound {
  return (out, { low, high }) => {
    if (high < from || low > to) return nothing(out);
    out.nan ||= low < from || high > to;
    return span(out, f(Math.max(low, from)), f(Math.min(high, to)));
  };
}

/** For a function that rises in steps. */
export const stepped =
  (f: (a: number) => number): Bound =>
  (out, a) =>
    span(out, f(a.low), f(a.high)) || out.low < out.high;

/** For a function that rises with the size of each argument. */
export const even =
  (f: (a: number, b: number) => number): Bound =>
  (out, a, b = a) =>
    span(out, f(leastSize(a), leastSize(b)), f(greatestSize(a), greatestSize(b)));

/** For a function that rises with each argument. */
export const rising =
  (f: (a: number, b: number) => number): Bound =>
  (out, a, b) =>
    span(out, f(a.low, b.low), f(a.high, b.high));

function atCorners(out: Range, f: (a: number, b: number) => number, a: Range, b: Range): false {
  return span(out, f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high));
}

/** Whether the range holds `phase` plus a multiple of `period`. */
const passes = ({ low, high }: Range, phase: number, period: number) =>
  Math.ceil((low - phase) / period) <= (high - phase) / period;

/** For sin and cos, which are 1 at `crest`. */
export const wave =
  (f: (a: number) => number, crest: number): Bound =>
  (out, a) => {
    const low = passes(a, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(f(a.low), f(a.high));
    return span(out, low, passes(a, crest, 2 * Math.PI) ? 1 : Math.max(f(a.low), f(a.high)));
  };

export const tangent: Bound = (out, a) =>
  passes(a, Math.PI / 2, Math.PI) ? anything(out) : span(out, Math.tan(a.low), Math.tan(a.high));

export const sum: Bound = (out, a, b) => span(out, a.low + b.low, a.high + b.high);

export const difference: Bound = (out, a, b) => span(out, a.low - b.high, a.high - b.low);

const square = even((a) => a * a);

export const product: Bound = (out, a, b, c) =>
  a === b ? square(out, a, b, c) : span(out, a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);

export const quotient: Bound = (out, a, b) =>
  holdsZero(b) ? anything(out) : span(out, a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);

export const raised: Bound = (out, base, exponent) => {
  if (base.low >= 0) return atCorners(out, power, base, exponent);
  const { low: n } = exponent;
  if (n < exponent.high || (n < 0 && base.high >= 0)) return anything(out);
  const [first, last] = [power(base.low, n), power(base.high, n)];
  if (Number.isInteger(n)) return span(out, first, last, base.high > 0 ? power(0, n) : last);
  out.nan = true;
  return base.high < 0 ? nothing(out) : span(out, 0, last);
};

export const angle: Bound = (out, y, x) => {
  const onCut = holdsZero(y) && (holdsZero(x) || (x.low < 0 && y.low < 0));
  return onCut ? span(out, -Math.PI, Math.PI) || true : atCorners(out, Math.atan2, y, x);
};

export const remainder: Bound = (out, a, b, c) => {
  quotient(out, a, b, c);
  const turns = Math.floor(out.low);
  if (turns === Math.floor(out.high)) return atCorners(out, (value, period) => value - period * turns, a, b);
  return span(out, 0, b.low, b.high) || true;
};

/** For a comparison, from whether it can hold and whether it can fail among numbers. It gives `ofNaN` for a NaN. */
export function comparison(canHold: (a: Range, b: Range) => boolean, canFail: typeof canHold, ofNaN = 0): Bound {
  return (out, a, b = a) => {
    const numbers = !isEmpty(a) && !isEmpty(b);
    out.high = (numbers && canHold(a, b)) || (out.nan && ofNaN) ? 1 : 0;
    out.low = (numbers && canFail(a, b)) || (out.nan && !ofNaN) ? 0 : 1;
    out.nan = false;
    return out.low < out.high;
  };
}

export const canBeBelow = (a: Range, b: Range) => a.low < b.high;
export const canBeAbove = (a: Range, b: Range) => a.high > b.low;
export const canBeAtMost = (a: Range, b: Range) => a.low <= b.high;
export const canBeAtLeast = (a: Range, b: Range) => a.high >= b.low;
export const canBeEqual = (a: Range, b: Range) => canBeAtMost(a, b) && canBeAtLeast(a, b);
export const canDiffer = (a: Range, b: Range) => canBeBelow(a, b) || canBeAbove(a, b);

export const nonzero = comparison((a) => greatestSize(a) > 0, holdsZero);

/** For a choice between the second and third operands. */
export const either: Bound = (out, _test, a, b) => {
  out.low = Math.min(a.low, b.low);
  out.high = Math.max(a.high, b.high);
  return false;
};
