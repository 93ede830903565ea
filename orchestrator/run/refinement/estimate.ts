// What the runs so far say of the last one's error. Nothing here depends on a clock or on the problem's [solution].

import { TOLERANCE as COOLING_FIT } from "../../sources/cooling/formula.js";
import { errorBeyond, type Gap, orderOfGaps } from "./order.js";
import type { FinishedRun, Study } from "./types.js";

/** Differences that fall more slowly than this are not falling: a shear layer's scatter as much. */
export const LEAST_ORDER = 0.3;
/** Runs that differ by less differ by their rounding. */
const ROUNDING = 1e-13;
/** An estimate must be under this share of the target. Errors at jumps scatter with where those fall in their subcells. */
export const SAFETY = 0.85;
/** A `Gap`'s, at jumps. With none, a short step looks like a stall; with over 0.5, long ones flatter the error. */
const SCATTER = 0.3;
/** Runs that are more alike than this differ by their scatter, which says little of their errors. */
export const SHORTEST = 1.5;
/** The base mesh grows by this at least. */
export const LEAST_GROWTH = 1.25;
/** Differences under this share of the target need not fall, as long as they do not grow. */
const NEGLIGIBLE = 0.02;
/** Runs that differ by so much of the mean density are not yet the same flow, and what follows them may be luck. */
const UNRELATED = 0.2;
/** A run in which so much more of the work was the subcell scheme's is a run of another scheme. */
const OTHER_SCHEME = 0.4;
/** Below this many DOF updates, runs that fail to converge may only be too coarse, and finer ones cost little. */
const FAIR_TRIAL = 1e8;

export interface Verdict {
  /** Null until there are two runs. */
  estimate: number | null;
  /** Absent until three runs of a kind have shown it. */
  order?: number;
  /** Whether the estimate rests on runs that converge. */
  sound: boolean;
  met: boolean;
}

export const isSmooth = ({ troubledFraction }: FinishedRun): boolean => troubledFraction === 0;

/** The finest subcells along an axis. */
const resolutionOf = ({ cells, deepest, degree }: FinishedRun): number =>
  cells.reduce((product, count) => product * count) ** (1 / cells.length) * 2 ** deepest * (2 * degree + 1);

function gapBefore(steps: FinishedRun[], index: number): Gap {
  const [coarse, fine] = [steps[index - 1], steps[index]];
  // In smooth flow, the few cells that reach a deeper level than before say nothing of the rest.
  const keepsLevels = [coarse, fine].every(isSmooth) && coarse.depth === fine.depth && coarse.degree === fine.degree;
  const finer = keepsLevels ? fine.base / coarse.base : resolutionOf(fine) / resolutionOf(coarse);
  const ratio = Math.max(finer, fine.degree > coarse.degree ? SHORTEST : LEAST_GROWTH);
  const scatter = isSmooth(steps[steps.length - 1]) ? 0 : SCATTER;
  return { difference: Math.max(Number.MIN_VALUE, fine.difference as number), ratio, scatter };
}

/** An error that the differences cannot show, because the last two runs share it from the start. */
function sharedError([before, last]: FinishedRun[]): number {
  const [was, is] = [before.initialError, last.initialError];
  // Pressure and velocity become density only in part, so they count only where finer meshes do not find them.
  const missed = is.motion > 0.7 * was.motion ? Math.min(is.motion, was.motion) : 0;
  // A run that has changed by far less than the last one's error still has that error: both have smeared short waves.
  return Math.max(missed, is.density, was.density - 2 * (last.difference as number));
}

/** Errors at jumps fall no faster than the width, whatever a few runs show. A fixed tolerance holds smooth flow to that. */
function greatestOrder({ problem, kept }: Study, [before, last]: FinishedRun[], { ratio }: Gap): number {
  if (!isSmooth(last) || (kept.includes("tolerance") && last.levels > 0)) return 1;
  const order = 1 + (kept.includes("sweeps") ? Math.min(last.degree, problem.scheme.sweeps) : last.degree);
  // A new level does nothing for the error that lies in the coarsest cells.
  return Math.max(1, order * Math.min(1, Math.log(last.base / before.base) / Math.log(ratio)));
}

/** A short step shows mostly scatter, so its order is joined with the one before it. A stall stays a stall. */
function steadied(study: Study, steps: FinishedRun[], order: number): number {
  const [earlier, own] = [2, 1].map((back) => Math.log(gapBefore(steps, steps.length - back).ratio));
  const before = own < earlier && order > LEAST_ORDER && judge(study, steps.slice(0, -1)).order;
  return before ? order + (1 - own / earlier) * (Math.min(1, before) - order) : order;
}

export function judge(study: Study, steps = study.steps): Verdict {
  const count = steps.length;
  if (count < 2) return { estimate: null, sound: false, met: false };
  const last = steps[count - 1];
  const gap = gapBefore(steps, count - 1);
  const floor = Math.max(sharedError(steps.slice(-2)), Math.min(last.difference as number, ROUNDING));
  const before = steps[count - 2];
  // The widths do not tell what is gained by a higher degree, or where short waves cease to trouble their cells.
  const isAlike =
    before.degree === last.degree &&
    (isSmooth(last) ? isSmooth(before) : before.troubledFraction < last.troubledFraction + OTHER_SCHEME);
  const keptDegree = steps[count - 3]?.degree === last.degree;
  // Smooth flow must show its order at one degree.
  if (count < 3 || !isAlike || (isSmooth(last) && !keptDegree)) {
    return { estimate: Math.max(floor, last.difference as number), sound: false, met: false };
  }

  const earlier = gapBefore(steps, count - 2);
  const latest = orderOfGaps(earlier, gap, LEAST_ORDER, greatestOrder(study, steps.slice(-2), gap));
  const order = isSmooth(last) ? latest : steadied(study, steps, latest);
  const own = errorBeyond(gap, order);
  // The two agree unless the differences fell faster than they can go on falling. That may be luck.
  const foretold = keptDegree ? errorBeyond(earlier, order) / gap.ratio ** order : 0;
  const extrapolated = gap.difference <= ROUNDING ? 0 : Math.max(own, Math.min(2 * own, foretold));
  const estimate = Math.max(floor, extrapolated);
  const isNegligible = gap.difference <= Math.min(NEGLIGIBLE * study.asked, 2 * earlier.difference);
  const sound = (order > LEAST_ORDER && earlier.difference < UNRELATED) || gap.difference <= ROUNDING || isNegligible;
  return { estimate, order, sound, met: sound && estimate <= SAFETY * study.asked };
}

/** Says so if the last runs have been given a fair trial, and finer ones promise nothing. */
export function whyHopeless(study: Study): string | undefined {
  const { steps } = study;
  const last = steps.at(-1);
  const verdicts = [judge(study), judge(study, steps.slice(0, -1))];
  if (!last || verdicts.some(({ order }) => order === undefined)) return undefined;
  const difference = last.difference as number;
  // Runs that have yet to resolve the initial data will change once they do.
  if (sharedError(steps.slice(-2)) > Math.max(difference / 2, ROUNDING)) return undefined;
  const stalled = verdicts.every(({ order }) => order === LEAST_ORDER);
  if (difference <= ROUNDING || (stalled && difference <= 100 * ROUNDING))
    return "the runs differ by their rounding alone";
  return stalled && last.dofUpdates >= FAIR_TRIAL ? describeStall(steps) : undefined;
}

export function describeStall(steps: FinishedRun[]): string {
  const differences = steps.slice(-3).flatMap(({ difference }) => difference?.toExponential(1) ?? []);
  return `the runs do not converge (their last differences are ${differences.join(", ")})`;
}

/** Sentences on errors that may pass the target, and that no finer mesh would show. */
export function blindSpotsOf({ problem, asked }: Study): string[] {
  if (problem.cooling?.function === undefined || asked >= COOLING_FIT) return [];
  return [
    `unless it is a power law, cooling.function is followed only to ${COOLING_FIT.toExponential()} of itself. The estimate leaves that out.`,
  ];
}
