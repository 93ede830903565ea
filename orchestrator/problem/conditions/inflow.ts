import { AXES, axisOf, dimensionOf, highOf, SIDE_NAMES } from "../../axes.js";
import { systemOf } from "../../systems/index.js";
import { newState, PLANAR_LENGTH } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { SettingError } from "../keys.js";
import { overGrid } from "../tables/interpolate.js";
import type { Conditions, Domain, Problem, SideName } from "../types.js";
import type { StateSource } from "./source.js";

/** Writes the state that a side holds at a point of it. */
export type Inflow = StateSource;
type Initial = Conditions["initial"];

/** How far inside the domain a side's initial state is taken, as a share of the domain's width. */
const INSET = 2 ** -44;

/** The error allowed in a stored profile, relative to the local density, speeds and pressure. */
const TOLERANCE = 1e-6;
/** How many intervals an axis of a profile starts with, and the most points that halving them may give. */
type Budget = [first: number, most: number];
const ALONG_LINE: Budget = [1024, 20_000];
/** For each axis of a 3D side whose state varies along both of its axes. */
const ALONG_PLANE: Budget = [64, 160];

/** The axes whose coordinates start a stored row. In 1D that is y, which is 0. */
function axesAlong(domain: Domain, side: SideName): number[] {
  const all = [...AXES.keys()].slice(0, Math.max(2, dimensionOf(domain)));
  return all.filter((axis) => axis !== axisOf(SIDE_NAMES.indexOf(side)));
}

/** How much of a state a row stores: rho, u, v and p, unless the gas has more variables than those. */
const storedLength = ({ indices, length }: System): number =>
  indices.every((k) => k < PLANAR_LENGTH) ? PLANAR_LENGTH : length;

/** Clamps to just inside an interval, so that data which jump at its very end count as they are inside. */
export function insideOf([low, high]: [number, number]): (position: number) => number {
  const inset = Math.max(INSET * (high - low), 2 * Number.EPSILON * Math.max(-low, high));
  return (position) => Math.min(Math.max(position, low + inset), high - inset);
}

function fromInitial(domain: Domain, side: SideName, initial: Initial): Inflow {
  const index = SIDE_NAMES.indexOf(side);
  const [ofX, ofY, ofZ] = AXES.map((name, axis) => {
    const inside = domain[name] ? insideOf(domain[name]) : () => 0;
    return axis === axisOf(index) ? () => inside(highOf(index) ? Infinity : -Infinity) : inside;
  });
  return (x, y, z, out) => {
    initial(ofX(x), ofY(y), ofZ(z), out);
    return true;
  };
}

function fromProfile(problem: Problem, side: SideName, rows: number[][]): Inflow {
  const [axes, system] = [axesAlong(problem.domain, side), systemOf(problem)];
  const column = (k: number) => Float64Array.from(rows, (row) => row[k] ?? 0);
  const positions = AXES.map((_, axis) => (axes.includes(axis) ? column(axes.indexOf(axis)) : undefined));
  const source = overGrid(
    positions,
    system.names.map((_, k) => column(axes.length + k)),
  );
  if (!source || rows.some(({ length }) => length !== axes.length + storedLength(system))) {
    throw new SettingError(["inflow", side], `the rows of inflow.${side} are not those of this problem. Remove them.`);
  }
  return (x, y, z, out) => source(x, y, z, out) || true;
}

export function inflowOf(problem: Problem, side: SideName, initial: Initial): Inflow {
  const rows = problem.inflow?.[side];
  return rows ? fromProfile(problem, side, rows) : fromInitial(problem.domain, side, initial);
}

/** A position along one axis of a side, with the states across the side there. */
type Knot = { position: number; states: Float64Array[] };

function isStraight(system: System, a: Knot, middle: Knot, b: Knot): boolean {
  return middle.states.every((state, i) =>
    system
      .scalesOf(state, state.slice())
      .every((scale, k) => Math.abs((a.states[i][k] + b.states[i][k]) / 2 - state[k]) <= TOLERANCE * scale),
  );
}

const evenly = ([low, high]: number[], intervals: number): number[] =>
  Array.from({ length: intervals + 1 }, (_, i) => low + (i / intervals) * (high - low));

/**
 * The corners of a polyline that follows the states. Each interval is halved until it is straight or brackets a jump.
 */
function cornersAlong(
  system: System,
  span: number[],
  statesAt: (position: number) => Float64Array[],
  [first, most]: Budget,
): number[] {
  const knotAt = (position: number): Knot => ({ position, states: statesAt(position) });
  const knots = evenly(span, first).map(knotAt);
  let open = knots.slice(1).map((knot, i) => [knots[i], knot]);
  while (open.length && knots.length + open.length <= most) {
    open = open.flatMap(([a, b]) => {
      const middle = knotAt((a.position + b.position) / 2);
      const isLeast = middle.position === a.position || middle.position === b.position;
      if (isLeast || b.position - a.position < INSET * (span[1] - span[0]) || isStraight(system, a, middle, b))
        return [];
      knots.push(middle);
      return [
        [a, middle],
        [middle, b],
      ];
    });
  }
  knots.sort((a, b) => a.position - b.position);
  const same = (a: Knot, b?: Knot) =>
    a.states.every((state, i) => state.every((value, k) => value === b?.states[i][k]));
  return knots
    .filter((knot, i) => !(same(knot, knots[i - 1]) && same(knot, knots[i + 1])))
    .map((knot) => knot.position);
}

/** A side's initial state at the crossings of a grid, between which it is nearly linear. */
function tabulate(problem: Problem, side: SideName, initial: Initial): number[][] {
  const { domain } = problem;
  const [inflow, axes, system] = [fromInitial(domain, side, initial), axesAlong(domain, side), systemOf(problem)];
  const spans = axes.map((axis) => domain[AXES[axis]]);
  const stateAt = (place: number[]) => {
    const [state, [x, y, z]] = [newState(system), AXES.map((_, axis) => place[axes.indexOf(axis)] ?? 0)];
    inflow(x, y, z, state);
    return state;
  };
  const corners = (k: number, across: number[], budget: Budget): number[] => {
    const statesAt = (position: number) => across.map((other) => stateAt(k ? [other, position] : [position, other]));
    return spans[k] ? cornersAlong(system, spans[k], statesAt, budget) : [0];
  };
  const coarse = axes.map((_, k) => {
    const other = spans[1 - k];
    return other ? corners(k, evenly(other, 2 * ALONG_PLANE[0]), ALONG_PLANE) : [];
  });
  // Where the state varies along one axis alone, that axis gets as many points as a line would.
  const [first, second] = axes.map((_, k) => {
    const across = coarse[1 - k] ?? [0];
    return across.length <= 2 ? corners(k, across, ALONG_LINE) : coarse[k];
  });
  const places = second ? second.flatMap((b) => first.map((a) => [a, b])) : first.map((a) => [a]);
  // Adding 0 clears a negative zero, which JSON would not keep.
  return places.map((place) =>
    [...place, ...stateAt(place).subarray(0, storedLength(system))].map((value) => value + 0),
  );
}

/** The profiles of the sides that hold their initial state, if there are any. */
export function tabulateInflow(problem: Problem, initial: Initial): Problem["inflow"] {
  const sides = SIDE_NAMES.filter((side) => {
    const written = problem.boundary[side];
    return Array.isArray(written) ? written.some(({ kind }) => kind === "inflow") : written === "inflow";
  });
  return sides.length ? Object.fromEntries(sides.map((side) => [side, tabulate(problem, side, initial)])) : undefined;
}
