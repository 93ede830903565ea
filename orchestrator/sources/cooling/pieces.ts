import { power } from "../../problem/expression/power.js";
import type { CoolingPiece } from "../../problem/types.js";

export const rateAt = (piece: CoolingPiece, T: number): number =>
  piece.rate && piece.rate * power(T / piece.from, piece.power);

/**
 * The exponent of the power law through two points. It snaps to a short decimal, such as 0.5, that is within round-off.
 */
export function powerBetween(from: number, rate: number, to: number, end: number): number {
  const exact = Math.log(end / rate) / Math.log(to / from);
  const short = Math.round(exact * 1e6) / 1e6 + 0;
  return Math.abs(short - exact) < 1e-13 ? short : exact;
}

/** The power law through two points. If either rate is 0 the law is 0 all the way between them, which is its limit. */
export function joined(from: number, rate: number, to: number, end: number): CoolingPiece {
  return rate > 0 && end > 0 ? { from, rate, power: powerBetween(from, rate, to, end) } : { from, rate: 0, power: 0 };
}

/** The same pieces, cut off below `floor`. */
export function above(floor: number, pieces: CoolingPiece[]): CoolingPiece[] {
  const first = pieces.findLastIndex(({ from }) => from <= floor);
  if (first < 0) return pieces;
  return [{ from: floor, rate: rateAt(pieces[first], floor), power: pieces[first].power }, ...pieces.slice(first + 1)];
}
