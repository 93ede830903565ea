// Estimates the error of the last run from the runs so far. Nothing here reads a clock or the problem's [solution].

import { coolingError, missedData, PERSISTS, ROUNDING } from "./hidden-error.js";
import { errorBeyond, type Gap, orderOfGaps } from "./order.js";
import type { FinishedRun, Study } from "./types.js";

/** Differences that fall at a lower order count as not falling, since those of a shear layer scatter by as much. */
const LEAST_ORDER = 0.3;
/** An estimate must be under this share of the target, since the error at a jump depends on where in a subcell it lies. */
export const SAFETY = 0.85;
/** `Gap.scatter` in flow with jumps. At 0 a small refinement looks like a stall, and above 0.5 a large one hides error. */
const SCATTER = 0.3;
/** Runs whose resolutions are in a smaller ratio differ mostly by scatter, which says little of their errors. */
export const LEAST_RATIO = 1.5;
/** The base mesh grows at least by this factor from run to run. */
export const LEAST_GROWTH = 1.25;
/** Differences under this share of the target need not fall, as long as they do not grow. */
const NEGLIGIBLE = 0.02;
/** Runs that differ by this much are not yet the same flow, and a small difference after them may be luck. */
const UNRELATED = 0.2;
/** Runs whose shares of troubled cells differ by this much were in effect made by different schemes. */
const OTHER_SCHEME = 0.4;
/** Below this many DOF updates, runs that fail to converge may only be too coarse, and finer ones cost little. */
const FAIR_TRIAL = 1e8;

export interface Verdict {
  /** Null until there are two runs. */
  estimate: number | null;
  /** The observed order of convergence. Absent until three comparable runs have shown it. */
  order?: number;
  /** Whether the estimate rests on runs that converge. */
  sound: boolean;
  met: boolean;
  /** A clause on what keeps the goal from being met, unless that is only an estimate above the target. */
  doubt?: string;
}

export const isSmooth = ({ troubledFraction }: FinishedRun): boolean => troubledFraction === 0;

/** How many of the finest subcells would span an axis. */
const resolutionOf = ({ cells, deepest, degree }: FinishedRun): number =>
  cells.reduce((product, count) => product * count) ** (1 / cells.length) * 2 ** deepest * (2 * degree + 1);

function gapBefore(runs: FinishedRun[], index: number): Gap {
  const [coarse, fine] = [runs[index - 1], runs[index]];
  // In smooth flow, the few cells that reach a deeper level than before say nothing of the rest.
  const keepsLevels = [coarse, fine].every(isSmooth) && coarse.depth === fine.depth && coarse.degree === fine.degree;
  const finer = keepsLevels ? fine.base / coarse.base : resolutionOf(fine) / resolutionOf(coarse);
  const ratio = Math.max(finer, fine.degree > coarse.degree ? LEAST_RATIO : LEAST_GROWTH);
  const scatter = isSmooth(runs[runs.length - 1]) ? 0 : SCATTER;
  return { difference: Math.max(Number.MIN_VALUE, fine.difference as number), ratio, scatter };
}

/** The highest order that can last, whatever a few runs show. It is 1 with jumps, and on levels with a fixed tolerance. */
function greatestOrder({ problem, kept }: Study, [before, last]: FinishedRun[], { ratio }: Gap): number {
  if (!isSmooth(last) || (kept.includes("tolerance") && last.levels > 0)) return 1;
  const order = 1 + (kept.includes("sweeps") ? Math.min(last.degree, problem.scheme.sweeps) : last.degree);
  // A new level does nothing for the error that lies in the coarsest cells.
  return Math.max(1, order * Math.min(1, Math.log(last.base / before.base) / Math.log(ratio)));
}

/** A small refinement shows mostly scatter, so its order is averaged with the one before, unless the runs have stalled. */
function averagedOrder(study: Study, runs: FinishedRun[], order: number): number {
  const [earlier, own] = [2, 1].map((back) => Math.log(gapBefore(runs, runs.length - back).ratio));
  const before = own < earlier && order > LEAST_ORDER && judge(study, runs.slice(0, -1)).order;
  return before ? order + (1 - own / earlier) * (Math.min(1, before) - order) : order;
}

/** Whether the last three runs can show an order. */
function areComparable(runs: FinishedRun[]): boolean {
  if (runs.length < 3) return false;
  const [first, before, last] = runs.slice(-3);
  // The cells' widths do not tell what is gained by a higher degree, or by short waves that cease to trouble their cells.
  if (before.degree !== last.degree) return false;
  if (isSmooth(last)) return isSmooth(before) && first.degree === last.degree;
  return before.troubledFraction < last.troubledFraction + OTHER_SCHEME;
}

/** Richardson's extrapolation from the last three runs. */
function extrapolate(study: Study, runs: FinishedRun[]): { error: number; order: number; sound: boolean } {
  const [first, , last] = runs.slice(-3);
  const [earlier, gap] = [2, 1].map((back) => gapBefore(runs, runs.length - back));
  const latest = orderOfGaps(earlier, gap, LEAST_ORDER, greatestOrder(study, runs.slice(-2), gap));
  const order = isSmooth(last) ? latest : averagedOrder(study, runs, latest);
  const own = errorBeyond(gap, order);
  // The earlier difference predicts the same error, unless the last one is smaller than the order allows. For a field
  // that is seldom mere luck. A single number's errors have signs, so two of its values can agree by accident.
  const isNumber = last.value !== undefined;
  const predicted = isNumber || first.degree === last.degree ? errorBeyond(earlier, order) / gap.ratio ** order : 0;
  const error = Math.max(own, isNumber ? predicted : Math.min(2 * own, predicted));
  if (gap.difference <= ROUNDING) return { error: 0, order, sound: true };
  const isNegligible = gap.difference <= Math.min(NEGLIGIBLE * study.asked, 2 * earlier.difference);
  return { error, order, sound: (order > LEAST_ORDER && earlier.difference < UNRELATED) || isNegligible };
}

function describeStall(runs: FinishedRun[]): string {
  const differences = runs.slice(-3).flatMap(({ difference }) => difference?.toExponential(1) ?? []);
  return `the runs do not converge (their last differences are ${differences.join(", ")})`;
}

export function judge(study: Study, runs = study.steps): Verdict {
  const tooFew = "it takes three comparable runs to show that the errors fall";
  if (runs.length < 2) return { estimate: null, sound: false, met: false, doubt: tooFew };
  const last = runs[runs.length - 1];
  const difference = last.difference as number;
  const { error, order, sound } = areComparable(runs)
    ? extrapolate(study, runs)
    : { error: difference, order: undefined, sound: false };
  const [data, cooling] = [missedData(study, runs.slice(-2)), coolingError(runs.slice(-2))];
  const hidden = cooling.size > data.size ? cooling : data;
  const estimate = Math.max(error, hidden.size, Math.min(difference, ROUNDING));
  const limit = SAFETY * study.asked;

  let doubt: string | undefined;
  if (hidden.size > limit && hidden.size >= error) doubt = hidden.cause;
  else if (order === undefined) doubt = tooFew;
  else if (!sound && order === LEAST_ORDER && runs.length > 3) doubt = describeStall(runs);
  else if (!sound) doubt = "the runs are too coarse to show that the errors fall";
  else if (estimate > limit && estimate <= study.asked) doubt = `the estimate must be under ${SAFETY} of the target`;
  return { estimate, order, sound, met: sound && estimate <= limit, doubt };
}

/** A reason to stop, if the last runs have had a fair trial and finer ones promise nothing. */
export function whyHopeless(study: Study): string | undefined {
  const { steps: runs } = study;
  const verdicts = [judge(study), judge(study, runs.slice(0, -1))];
  if (verdicts.some(({ order }) => order === undefined)) return undefined;
  const [before, last] = runs.slice(-2);
  const difference = last.difference as number;
  // Runs that have yet to resolve the problem's data will change once they do.
  if (missedData(study, [before, last]).size > Math.max(difference / 2, ROUNDING)) return undefined;
  const [was, is] = [before, last].map((run) => coolingError([run]));
  if (was.size > 0 && is.size > Math.max(PERSISTS * was.size, 2 * study.asked, 4 * difference)) {
    return `${is.cause}, and finer meshes do not reduce that`;
  }
  const stalled = verdicts.every(({ order }) => order === LEAST_ORDER);
  if (difference <= ROUNDING || (stalled && difference <= 100 * ROUNDING))
    return "the runs differ by their rounding alone";
  return stalled && last.dofUpdates >= FAIR_TRIAL ? describeStall(runs) : undefined;
}
