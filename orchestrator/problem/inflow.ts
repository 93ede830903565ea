import { axisOf, highOf, SIDE_NAMES } from "../equations/axes.js";
import { scalesOf } from "../equations/gas.js";
import { newPlanarState, newState, PLANAR_LENGTH } from "../equations/state.js";
import { lowerIndex } from "./interpolate.js";
import type { StateSource } from "./state.js";
import type { Conditions, Domain, Problem, SideName } from "./types.js";

/** Writes the state that a side holds at a point of it. */
export type Inflow = StateSource;
type Initial = Conditions["initial"];

/** How far inside the domain a side's initial state is taken, as a share of the domain's width. */
const INSET = 2 ** -44;

/** Of a stored profile, relative to the local density, speeds and pressure. */
const TOLERANCE = 1e-6;
const FIRST_INTERVALS = 1024;
const MOST_POINTS = 20_000;

/** The axis that runs along a side. */
export const axisAlong = (side: SideName) => (axisOf(SIDE_NAMES.indexOf(side)) === 0 ? "y" : "x");

/** Clamps to just inside an interval, so that data which jump at its very end count as they are inside. */
export function insideOf([low, high]: [number, number]): (position: number) => number {
  const inset = Math.max(INSET * (high - low), 2 * Number.EPSILON * Math.max(-low, high));
  return (position) => Math.min(Math.max(position, low + inset), high - inset);
}

function fromInitial(domain: Domain, side: SideName, initial: Initial): Inflow {
  const end = highOf(SIDE_NAMES.indexOf(side)) ? Infinity : -Infinity;
  const [insideX, insideY] = [insideOf(domain.x), domain.y ? insideOf(domain.y) : () => 0];
  const alongY = axisAlong(side) === "y";
  return (x, y, out) => {
    initial(insideX(alongY ? end : x), insideY(alongY ? y : end), out);
    return true;
  };
}

function fromProfile(side: SideName, rows: number[][]): Inflow {
  const positions = Float64Array.from(rows, (row) => row[0]);
  const alongX = axisAlong(side) === "x";
  return (x, y, out) => {
    const position = alongX ? x : y;
    const i = lowerIndex(positions, position);
    const [a, b] = [rows[i], rows[i + 1] ?? rows[i]];
    const share = b[0] > a[0] ? Math.min(1, Math.max(0, (position - a[0]) / (b[0] - a[0]))) : 0;
    for (let k = 0; k + 1 < a.length; k++) out[k] = a[k + 1] + share * (b[k + 1] - a[k + 1]);
    return true;
  };
}

export function inflowOf(problem: Problem, side: SideName, initial: Initial): Inflow {
  const rows = problem.inflow?.[side];
  return rows ? fromProfile(side, rows) : fromInitial(problem.domain, side, initial);
}

function isStraight(a: number[], middle: number[], b: number[]): boolean {
  return scalesOf(Float64Array.from(middle.slice(1)), newPlanarState()).every(
    (scale, k) => Math.abs((a[k + 1] + b[k + 1]) / 2 - middle[k + 1]) <= TOLERANCE * scale,
  );
}

/** A side's initial state as a polyline, halving each interval until it is straight or has closed in on a jump. */
function tabulate(domain: Domain, side: SideName, initial: Initial): number[][] {
  const [inflow, state] = [fromInitial(domain, side, initial), newState()];
  const rowAt = (position: number) => {
    inflow(position, position, state);
    // Adding 0 clears a negative zero, which JSON would not keep.
    return [position, ...state.subarray(0, PLANAR_LENGTH)].map((value) => value + 0);
  };
  const span = domain[axisAlong(side)];
  if (!span) return [rowAt(0)];
  const [low, high] = span;
  const rows = Array.from({ length: FIRST_INTERVALS + 1 }, (_, i) => rowAt(low + (i / FIRST_INTERVALS) * (high - low)));
  let open = rows.slice(1).map((row, i) => [rows[i], row]);
  while (open.length && rows.length + open.length <= MOST_POINTS) {
    open = open.flatMap(([a, b]) => {
      const middle = rowAt((a[0] + b[0]) / 2);
      if (b[0] - a[0] < INSET * (high - low) || middle[0] === a[0] || middle[0] === b[0]) return [];
      if (isStraight(a, middle, b)) return [];
      rows.push(middle);
      return [
        [a, middle],
        [middle, b],
      ];
    });
  }
  rows.sort((a, b) => a[0] - b[0]);
  const same = (a: number[], b?: number[]) => a.every((value, k) => k === 0 || value === b?.[k]);
  return rows.filter((row, i) => !(same(row, rows[i - 1]) && same(row, rows[i + 1])));
}

/** The profiles of the sides that hold their initial state, if there are any. */
export function tabulateInflow({ boundary, domain }: Problem, initial: Initial): Problem["inflow"] {
  const sides = SIDE_NAMES.filter((side) => {
    const written = boundary[side];
    return Array.isArray(written) ? written.some(({ kind }) => kind === "inflow") : written === "inflow";
  });
  return sides.length ? Object.fromEntries(sides.map((side) => [side, tabulate(domain, side, initial)])) : undefined;
}
