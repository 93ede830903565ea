import { Extent, IN_TIME, type Term, TIME } from "../expression/term.js";
import type { Patch } from "./patch.js";

/**
 * Finding a jump takes about a hundred interval evaluations. A search that takes far more has bounds too loose to
 * decide.
 */
const MOST_BOUNDS = 2000;

/** Times that are closer than this count as one. */
export const timeSlack = (time: number): number => 8 * Number.EPSILON * time;

/**
 * Finds the times at which a whole side may jump. They are the jumps of its conditions and step functions of t alone.
 */
export class TimeEdges {
  private readonly switches: Term[];
  private readonly extent = new Extent();
  private boundsLeft = 0;

  constructor({ layers }: Patch) {
    const parts = new Set<Term>();
    for (const { where, values } of layers) for (const term of [where, ...values]) term?.collect(parts);
    this.extent.set(TIME, 0, Number.MAX_VALUE);
    this.switches = [...parts].filter((term) => term.uses === IN_TIME && term.over(this.extent).isSwitch);
  }

  /**
   * The first such time after `from`, rounded up, or else `to`. A jump within round-off of either end does not count.
   */
  first(from: number, to: number): number {
    const slack = timeSlack(to);
    let edge = to;
    for (const term of this.switches) {
      this.boundsLeft = MOST_BOUNDS;
      edge = this.search(term, from + slack, edge - slack, slack / 2) ?? edge;
    }
    return edge;
  }

  private search(term: Term, from: number, to: number, precision: number): number | undefined {
    if (from >= to || this.boundsLeft-- <= 0 || !term.over(this.extent.set(TIME, from, to)).isSwitch) return undefined;
    if (to - from > precision) {
      const middle = (from + to) / 2;
      return this.search(term, from, middle, precision) ?? this.search(term, middle, to, precision);
    }
    return Math.abs(term.at(0, 0, 0, to) - term.at(0, 0, 0, from)) > (term.high - term.low) / 4 ? to : undefined;
  }
}
