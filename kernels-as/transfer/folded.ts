import { add, gather, Lane, mul, mulAdd, scatter, splat, sub } from "../lanes";
import { entry } from "../slots";

/** The operator keeps constants and commutes with reflection, as interpolation and projection do. */
export const INTERPOLATES: i32 = 0;
/** It sends constants to zero and changes sign under reflection, as a derivative does. */
export const DIFFERENTIATES: i32 = 1;
/** Adds to the destination. */
export const ACCUMULATES: i32 = 2;
/** Each lane's numbers lie apart, at `from` and `from + fromGap`, and likewise `to`. */
export const UNPACKED: i32 = 4;
/** The first and last inputs lie apart from the others, at `lowEnd` and `highEnd`. */
export const LOOSE_ENDS: i32 = 8;

/**
 * Applies a matrix to one line, held in registers and folded into its even and odd parts. That halves the work,
 * and mirror images keep every bit. The even part is measured from the middle value, so constants come out exact.
 * The table has a row for each output up to the middle: the even part's coefficients, then the odd part's.
 * @inline
 */
export function applyFolded(
  table: usize,
  kind: i32,
  inputs: i32,
  outputs: i32,
  from: usize,
  fromStride: i32,
  to: usize,
  toStride: i32,
  fromGap: i32 = 0,
  toGap: i32 = 0,
  lowEnd: usize = 0,
  highEnd: usize = 0,
): void {
  const evens = (inputs - 1) >> 1;
  const odds = inputs >> 1;
  const even = registers(splat(0));
  const odd = registers(splat(0));
  const lowMiddle = read(kind, from + evens * fromStride, fromGap);
  const highMiddle = inputs & 1 ? lowMiddle : read(kind, from + odds * fromStride, fromGap);
  const twiceMiddle = add(lowMiddle, highMiddle);
  const middle = inputs & 1 ? lowMiddle : mul(splat(0.5), twiceMiddle);
  for (let j = 0; j < unrolled(odds); j++) {
    const loose = j === 0 && kind & LOOSE_ENDS;
    const low = j < evens ? read(kind, loose ? lowEnd : from + j * fromStride, fromGap) : lowMiddle;
    const high = j < evens ? read(kind, loose ? highEnd : from + (inputs - 1 - j) * fromStride, fromGap) : highMiddle;
    even[j] = sub(add(low, high), twiceMiddle);
    odd[j] = sub(low, high);
  }

  for (let i = 0; i < unrolled((outputs + 1) >> 1); i++) {
    const row = entry(table, i * (inputs - 1));
    const central = 2 * i + 1 === outputs;
    let evenSum = kind & DIFFERENTIATES ? splat(0) : middle;
    let oddSum = splat(0);
    if (!(central && kind & DIFFERENTIATES)) {
      for (let j = 0; j < unrolled(evens); j++) {
        const weight = load<Lane>(entry(row, j));
        evenSum = j === 0 && kind & DIFFERENTIATES ? mul(weight, even[j]) : mulAdd(weight, even[j], evenSum);
      }
    }
    if (!central || kind & DIFFERENTIATES) {
      for (let j = 0; j < unrolled(odds); j++) {
        const weight = load<Lane>(entry(row, evens + j));
        oddSum = j === 0 ? mul(weight, odd[j]) : mulAdd(weight, odd[j], oddSum);
      }
    }
    if (central) {
      write(kind, to + i * toStride, toGap, kind & DIFFERENTIATES ? oddSum : evenSum);
    } else {
      const mirrored = kind & DIFFERENTIATES ? sub(oddSum, evenSum) : sub(evenSum, oddSum);
      write(kind, to + i * toStride, toGap, add(evenSum, oddSum));
      write(kind, to + (outputs - 1 - i) * toStride, toGap, mirrored);
    }
  }
}

/** @inline */
function read(kind: i32, at: usize, gap: i32): Lane {
  return kind & UNPACKED ? gather(at, at + gap) : load<Lane>(at);
}

/** @inline */
function write(kind: i32, at: usize, gap: i32, value: Lane): void {
  if (kind & UNPACKED) scatter(at, at + gap, value);
  else store<Lane>(at, kind & ACCUMULATES ? add(load<Lane>(at), value) : value);
}
