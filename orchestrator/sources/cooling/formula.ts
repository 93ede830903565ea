// A formula in T as pieces of power laws. It uses only functions that have the same bits on every version of Node.

import { describeValue } from "../../problem/conditions/state.js";
import { Extent, type Term } from "../../problem/expression/term.js";
import type { CoolingPiece } from "../../problem/types.js";
import { joined, powerBetween, rateAt } from "./pieces.js";

/** The relative error allowed between the formula and its power laws. */
export const TOLERANCE = 1e-5;
/** The ratio between the temperatures that the sampling starts from. */
const STRIDE = 1.25;
/** The formula is followed up to this many times the floor. */
const REACH = 1e40;
/** An interval that no power law fits at this relative width holds a jump, or the end of a stretch of zeros. */
const NARROWEST = 1e-9;
/**
 * In intervals of a greater relative width than this, interval bounds look for a peak or a notch between the samples.
 */
const NARROWEST_PEAK = 1e-4;
/**
 * Products of rates must stay within the range of doubles. So a rate below TINY is 0, and one above HUGE ends the fit.
 */
const [TINY, HUGE] = [1e-150, 1e150];
const MOST_PIECES = 50_000;

/** Says why a formula cannot be fitted any further. The message is worded to follow the formula's name. */
export class Unfit extends Error {}

class Fit {
  readonly pieces: CoolingPiece[] = [];
  private readonly extent = new Extent();

  /** The term's first coordinate is T. */
  constructor(
    private readonly term: Term,
    private readonly scale: number,
  ) {}

  at(T: number): number {
    const value = this.term.at(T, 0, 0, 0);
    const rate = this.scale * value;
    if (rate >= 0 && rate < Infinity) return rate < TINY ? 0 : rate;
    const rule = rate < 0 ? "It cannot be negative: max(0, ...) keeps it from heating" : "It must be a finite number";
    throw new Unfit(`is ${describeValue(value)} at T = ${describeValue(T)}. ${rule}.`);
  }

  /** Adds the pieces from one temperature to another, where the function is `rate` and `end`. */
  cover(from: number, to: number, rate: number, end: number): void {
    const ratio = to / from;
    if (this.pieces.length > MOST_PIECES) {
      throw new Unfit(`varies too fast near T = ${describeValue(from)}: ${MOST_PIECES} power laws cannot follow it.`);
    }
    if (ratio < 1 + NARROWEST) return void this.pieces.push({ from, rate, power: 0 });
    const piece = joined(from, rate, to, end);
    const [half, quarter] = [Math.sqrt(ratio), Math.sqrt(Math.sqrt(ratio))];
    const middle = this.at(from * half);
    const fits = (T: number, value = this.at(T)) => Math.abs(rateAt(piece, T) - value) <= TOLERANCE * value;
    const isSeen =
      fits(from * half, middle) && fits(from, rate) && fits(to, end) && fits(from * quarter) && fits(to / quarter);
    if (isSeen && !this.mayHide(from, to, rate, end)) return void this.pieces.push(piece);
    this.cover(from, from * half, rate, middle);
    this.cover(from * half, to, middle, end);
  }

  private mayHide(from: number, to: number, rate: number, end: number): boolean {
    const { low, high, jumps } = this.term.over(this.extent.set(0, from, to));
    if (jumps) return true;
    const [least, most] = [Math.min(rate, end), Math.max(rate, end, TINY)];
    return (
      to / from > 1 + NARROWEST_PEAK && (this.scale * high > 2 * most || this.scale * Math.max(0, low) < least / 2)
    );
  }
}

/** Joins neighbours that are one power law, and takes the round-off out of its power. */
function merged(pieces: CoolingPiece[]): CoolingPiece[] {
  const result: CoolingPiece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    const meets = last && Math.abs(rateAt(last, piece.from) - piece.rate) <= 1e-10 * piece.rate;
    if (!meets || Math.abs(last.power - piece.power) > 1e-11) result.push(piece);
    else if (last.rate > 0) last.power = powerBetween(last.from, last.rate, piece.from, piece.rate);
  }
  return result;
}

/**
 * Fits power laws from `floor` upwards. A fault in the formula up to the temperature `needed` throws an `Unfit`.
 * Above that it only ends the fit, since a user's formula need not hold far outside its range.
 */
export function piecesOfFormula(term: Term, scale: number, floor: number, needed: number): CoolingPiece[] {
  const fit = new Fit(term, scale);
  for (let from = floor, rate = fit.at(from); from < floor * REACH && (rate < HUGE || from === floor); from *= STRIDE) {
    const count = fit.pieces.length;
    try {
      const end = fit.at(from * STRIDE);
      fit.cover(from, from * STRIDE, rate, end);
      rate = end;
    } catch (error) {
      if (!(error instanceof Unfit) || from <= needed) throw error;
      fit.pieces.length = count;
      break;
    }
  }
  return merged(fit.pieces);
}
