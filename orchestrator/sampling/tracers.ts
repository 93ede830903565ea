// Searches the initial and boundary data for each tracer's greatest fraction, and for the mixtures that sides let in.

import { InputError, RunError } from "../errors.js";
import { extentOfSide } from "../problem/conditions/boundary.js";
import type { Patch } from "../problem/conditions/patch.js";
import { toFraction } from "../problem/conditions/source.js";
import { extentOf, probePoints } from "../problem/conditions/state.js";
import { type Extent, TIME } from "../problem/expression/term.js";
import type { Conditions, Discretisation } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { newState } from "../systems/state.js";
import type { Composition, SumRanges } from "./composition.js";

/** By dimension, the points along each axis at which a file or a function is tried. */
const PROBES = [0, 4096, 128, 24];
/** The peak of a file or a function may lie between the probes, so its scale is this much larger than what they find. */
const ROOM = 1.02;
/** A search halves at most this many boxes. */
const MOST_HALVINGS = 400;
/** Where a box is tried, as a share of its width. Round numbers are where data tend to be singular. */
const PROBE = Math.SQRT1_2;

/** Data over a box in space and time. `turn` counts the halvings that led to it. */
interface Region {
  data: Patch;
  extent: Extent;
  turn: number;
}

/** Halves a region along the next of the coordinates that its data depend on. */
function halvesOf({ data, extent, turn }: Region): Region[] {
  const used = [...extent.low.keys()].filter((k) => data.uses & (1 << k) && extent.low[k] < extent.high[k]);
  if (used.length === 0) return [];
  const along = used[turn % used.length];
  const [low, high] = [extent.low[along], extent.high[along]];
  return [extent.copy().set(along, low, (low + high) / 2), extent.copy().set(along, (low + high) / 2, high)].map(
    (half) => ({ data: data.within(half), extent: half, turn: turn + 1 }),
  );
}

/** Whether the data give a state at a point. A fault in them is left for the run to report, if it ever reads that point. */
function readAt(data: Patch, [x, y, z, t = 0]: Iterable<number>, state: Float64Array): boolean {
  try {
    return data.at(x, y, z, t, state) === "state";
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return false;
    throw error;
  }
}

const pointIn = ({ low, high }: Extent): Float64Array => low.map((start, k) => start + PROBE * (high[k] - start));

/**
 * An upper bound on the values that expressions give a variable. Interval bounds can be far too wide, so it keeps halving
 * the box with the highest one, the smallest first among equals.
 */
function boundOn(variable: number, whole: Region): number {
  const boundOf = ({ data }: Region): number => data.high[variable];
  const open = [whole];
  for (let halvings = 0; halvings < MOST_HALVINGS && boundOf(open[0]) > 0; halvings++) {
    const halves = open[0].data.low[variable] < boundOf(open[0]) ? halvesOf(open[0]) : [];
    if (halves.length === 0) break;
    open.splice(0, 1, ...halves);
    open.sort((a, b) => boundOf(b) - boundOf(a) || 0);
  }
  return toFraction(boundOf(open[0]));
}

function sidesOf({ domain, t_end }: Discretisation, { sides }: Conditions): Region[] {
  return sides.flatMap((side, k) => {
    if (side.kind !== "prescribed") return [];
    const extent = extentOfSide(domain, k).set(TIME, 0, t_end);
    return { data: side.patch.within(extent), extent, turn: 0 };
  });
}

/** Each tracer's greatest fraction in the initial data. */
export function initialScales(problem: Discretisation, { initialPatch: data }: Conditions): number[] {
  const system = systemOf(problem);
  const { tracers, firstTracer } = system;
  const extent = extentOf(problem.domain);
  const scales = tracers.map((_, k) => boundOn(firstTracer + k, { data, extent, turn: 0 }));
  if (!data.opaque || tracers.length === 0) return scales;
  const state = newState(system);
  const found = tracers.map(() => 0);
  for (const point of probePoints(extent, [PROBES[system.dimension]])) {
    if (readAt(data, point, state)) for (const k of found.keys()) found[k] = Math.max(found[k], state[firstTracer + k]);
  }
  return raised(scales, found);
}

function raised(scales: number[], found: number[]): number[] {
  return scales.map((scale, k) => (found[k] > scale * (1 + 1e-9) ? toFraction(ROOM * found[k]) : scale));
}

/** Larger scales, if any fraction in the mesh lies above its own. */
export function raisedScales({ scales, sums }: Composition): number[] | undefined {
  const found = scales.map((_, k) => sums.high[1 << k]);
  const larger = raised(scales, found);
  return larger.some((scale, k) => scale > scales[k]) ? larger : undefined;
}

/** Raises scales to what the sides give up to the end time. A side that holds its initial state adds nothing. */
export function scalesOfSides(problem: Discretisation, conditions: Conditions, scales: number[]): number[] {
  const { firstTracer } = systemOf(problem);
  const sides = scales.length > 0 ? sidesOf(problem, conditions) : [];
  return scales.map((scale, k) => Math.max(scale, ...sides.map((side) => boundOn(firstTracer + k, side))));
}

/** Includes the states of the sides. It halves the boxes in which a tracer varies, the largest first, and tries each. */
export function includeSides(problem: Discretisation, conditions: Conditions, sums: SumRanges): void {
  const system = systemOf(problem);
  const state = newState(system);
  const isUndecided = ({ layers, low, high }: Patch): boolean =>
    layers.length > 1 || low.some((least, k) => k >= system.firstTracer && least < high[k]);
  for (const side of sidesOf(problem, conditions)) {
    const queue = [side];
    for (const region of queue) {
      if (readAt(region.data, pointIn(region.extent), state)) sums.include(state, system.firstTracer);
      if (queue.length < 2 * MOST_HALVINGS && isUndecided(region.data)) queue.push(...halvesOf(region));
    }
  }
}
