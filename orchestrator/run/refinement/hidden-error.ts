// Errors that the last two runs have in common, so that their difference cannot show them.

import { TOLERANCE as COOLING_FIT } from "../../sources/cooling/formula.js";
import type { FinishedRun, Study } from "./types.js";

/** Relative errors below this are rounding errors. */
export const ROUNDING = 1e-13;
/** An error that a finer run leaves above this share of what it was is not being resolved. */
export const PERSISTS = 0.7;
/** Runs with two limiters share a part of their error, so their difference is multiplied by this. */
const LIMITER_FACTOR = 2;

export interface HiddenError {
  size: number;
  /** A clause for the user. */
  cause: string;
}

/** How far from uniform the gas of a run is at the end, from 0 to 1. */
function activityOf({ problem }: Study, { variations = [] }: FinishedRun): number {
  const ofGas = variations.filter(([name]) => !problem.tracers?.includes(name));
  return Math.min(1, Math.max(ROUNDING, ...ofGas.map(([, variation]) => variation)));
}

/** What two runs both miss of the problem's data, in the measure of the goal. */
export function missedData(study: Study, [before, last]: FinishedRun[]): HiddenError {
  // The gas's errors are measured against the whole mass. Another quantity, such as the velocity of a weak wave, may
  // consist of nothing but the flow's small departure from uniformity, so for it they are measured against that.
  const scale = study.of === undefined ? 1 : activityOf(study, last);
  const pairOf = (errorOf: (run: FinishedRun) => number | undefined, unit = scale) =>
    [before, last].map((run) => errorOf(run) ?? 0).map((error) => (error > ROUNDING ? error / unit : 0));
  // A run that differs from the one before by far less than that one's error still has that error.
  const inherited = ([was, is]: number[]) => Math.max(is, was - 2 * (last.difference as number));
  // For an error that need not reach the result in full: it counts only while finer meshes fail to reduce it.
  const persistent = ([was, is]: number[]) => (is > PERSISTS * was ? Math.min(is, was) : 0);
  // A smeared jump keeps its mass, so it changes an integral far less than it changes a field.
  const ofStart = last.value === undefined ? inherited : persistent;
  const ofTracers = (size: number) => (study.of === undefined ? 0 : size);
  const sizes = {
    "the initial data": Math.max(
      ofStart(pairOf(({ initialError }) => initialError.density)),
      persistent(pairOf(({ initialError }) => initialError.motion)),
      ofTracers(ofStart(pairOf(({ initialError }) => initialError.tracers, 1))),
    ),
    "the potential": persistent(pairOf(({ initialError }) => initialError.potential)),
    "what enters through the sides": Math.max(
      inherited(pairOf(({ inflowError }) => inflowError?.gas)),
      ofTracers(inherited(pairOf(({ inflowError }) => inflowError?.tracers, 1))),
    ),
  };
  const [what, size] = Object.entries(sizes).reduce((worst, entry) => (entry[1] > worst[1] ? entry : worst));
  return { size: Math.min(1, size), cause: `the mesh does not resolve ${what}` };
}

/**
 * The error that unresolved cooling leaves in the last of some runs: see stiff-cooling.ts. The two limiters can agree by
 * accident on one mesh, so it is the largest that these runs show.
 */
export function coolingError(runs: FinishedRun[]): HiddenError {
  const differences = runs.map((run) => run.limiterDifference ?? 0);
  const limiterDifference = differences.at(-1) ? Math.max(...differences) : 0;
  const change = limiterDifference.toExponential(1);
  return {
    size: LIMITER_FACTOR * limiterDifference,
    cause: `the gas cools faster than it crosses a cell, so that another slope limiter changes the result by ${change}`,
  };
}

/** Warnings, before the first run, of errors that may pass the target and that no run would show. */
export function blindSpotsOf({ problem, asked }: Study): string[] {
  if (problem.cooling?.function === undefined || asked >= COOLING_FIT) return [];
  return [
    `unless it is a power law, cooling.function is followed only to ${COOLING_FIT.toExponential()} of itself. The estimate leaves that out.`,
  ];
}

/**
 * A warning if the density is the wrong thing to judge a flow by: the accuracy does not fix even the first digit of its
 * variation, and another variable varies ten times as much.
 */
export function flatDensityWarning({ of, asked, steps }: Study): string | undefined {
  const [[, density] = ["", Infinity], ...others] = steps.at(-1)?.variations ?? [];
  if (of !== undefined || density >= 10 * asked) return undefined;
  const [name, most] = others.reduce((worst, entry) => (entry[1] > worst[1] ? entry : worst));
  if (most <= 10 * Math.max(density, 100 * ROUNDING)) return undefined;
  return (
    `the accuracy was met by the density, which varies by only ${density.toExponential(1)} of its mean, while ${name} ` +
    `varies by ${most.toExponential(1)}. It says little of ${name}: for that, add --accuracy-of ${name}.`
  );
}
