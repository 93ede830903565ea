// Which tracers sum to 1 in a run's data, and which to at most 1. Transport only mixes the data, so the same sums hold for
// ever. A set of tracers is a bit mask.

import type { TracerSet } from "../runtime/tables.js";

/** What a run's initial and boundary data say of its tracers. */
export interface Composition {
  /** Each tracer's greatest fraction, or 0 if it is 0 everywhere. */
  scales: number[];
  /** For each set of tracers, the least and the greatest value of its sum. */
  sums: { low: number[]; high: number[] };
}

/** A sum this near 1 counts as 1. It allows for a table with few digits, and is about what a polynomial may overshoot. */
const SLACK = 1e-3;
/** Sums that are this near 1 are all equally exact. */
const EXACT = 1e-9;

/** Gathers the range of every set's sum. */
export class SumRanges {
  readonly low: number[];
  readonly high: number[];
  private readonly sums: Float64Array;

  constructor(
    readonly tracers: number,
    known?: Composition["sums"],
  ) {
    const sets = 1 << tracers;
    this.low = known ? [...known.low] : Array.from({ length: sets }, (_, set) => (set ? tracers : 0));
    this.high = known ? [...known.high] : Array(sets).fill(0);
    this.sums = new Float64Array(sets);
  }

  /** Includes a point whose fractions are the values from `first` on, over `mass`. */
  include(values: Float64Array, first: number, mass = 1): void {
    const { sums, low, high } = this;
    for (let k = 0; k < this.tracers; k++) {
      const fraction = values[first + k] / mass;
      for (let rest = 0, set = 1 << k; rest < 1 << k; rest++, set++) {
        sums[set] = sums[rest] + fraction;
        if (sums[set] < low[set]) low[set] = sums[set];
        if (sums[set] > high[set]) high[set] = sums[set];
      }
    }
  }
}

const isWithin = (inner: number, outer: number): boolean => inner !== outer && (inner & outer) === inner;
const sizeOf = (set: number): number => (set ? (set & 1) + sizeOf(set >> 1) : 0);

/**
 * The sets that make up all of the gas. A set with or without a trace element may both come near 1. The more exact of the
 * two counts, or else the smaller.
 */
function wholeSets({ sums: { low, high } }: Composition): number[] {
  const errorOf = (set: number): number => Math.max(EXACT, high[set] - 1, 1 - low[set]);
  const near = [...low.keys()].filter((set) => errorOf(set) <= SLACK);
  const beats = (other: number, set: number): boolean =>
    isWithin(other, set)
      ? errorOf(other) <= 2 * errorOf(set)
      : isWithin(set, other) && 2 * errorOf(other) < errorOf(set);
  return near.filter((set) => !near.some((other) => beats(other, set)));
}

/** The largest sets whose sum is at most 1, and could come to exceed it. A trace element could not make it do so. */
function exclusiveSets({ scales, sums: { high } }: Composition, whole: number[]): number[] {
  const membersOf = (set: number): number[] => scales.filter((_, k) => (set >> k) & 1);
  const sets = [...high.keys()].filter((set) => high[set] <= 1 + SLACK && membersOf(set).every((most) => most > SLACK));
  return sets.filter(
    (set) =>
      membersOf(set).reduce((sum, most) => sum + most, 0) > 1 + SLACK &&
      ![...sets, ...whole].some((other) => isWithin(set, other)) &&
      !whole.includes(set),
  );
}

/**
 * The sets in the order in which the subcell scheme gives their edges the right sum. None may adjust a member of an
 * earlier whole set. So the next is always one that overlaps those, if any does, and has the fewest members left.
 */
export function setsOf(composition: Composition): TracerSet[] {
  const whole = wholeSets(composition);
  const sets: TracerSet[] = [];
  let fixed = 0;
  const rank = (set: number): number => sizeOf(set & ~fixed) + (set & fixed ? 0 : composition.scales.length);
  for (const left = whole.filter((set) => sizeOf(set) > 1); left.length > 0; ) {
    const members = left.sort((a, b) => rank(a) - rank(b)).shift() as number;
    sets.push({ members, adjusted: members & ~fixed, linked: members, isWhole: true });
    fixed |= members;
  }
  for (const members of exclusiveSets(composition, whole))
    sets.push({ members, adjusted: members & ~fixed, linked: members, isWhole: false });
  for (const set of sets) {
    for (const _ of composition.scales) {
      for (const { members } of sets) if (members & set.linked) set.linked |= members;
    }
  }
  return sets;
}
