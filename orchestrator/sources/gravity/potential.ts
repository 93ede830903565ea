import { AXES, sideOf } from "../../axes.js";
import { InputError } from "../../errors.js";
import { describePoint, describeValue, extentOf, probePoints } from "../../problem/conditions/state.js";
import { Scope } from "../../problem/expression/expression.js";
import { type Extent, IN_TIME, type Term } from "../../problem/expression/term.js";
import { locatorOf, SettingError } from "../../problem/keys.js";
import { quote } from "../../problem/suggest.js";
import type { Conditions, Domain, Problem, Side } from "../../problem/types.js";

const PATH = ["gravity", "potential"];
/** The search for a pole follows at most this many boxes from each round of halving to the next. */
const MOST_OPEN = 32;
/** Enough halvings to isolate one double, even as near to 0 as 1e-12 of the domain's width. */
const ROUNDS = 96;
/** A pole that lies between two doubles, as tan's does, is recognised by values this many times the usual size. */
const POLE = 1e10;
/** Values on opposite sides count as the same if they differ by less than this share of the range. */
const MISMATCH = 1e-6;

function termOf(problem: Problem): Term | undefined {
  const term = problem.gravity && Scope.of(problem).compile(problem.gravity.potential, PATH);
  if (term && term.uses & IN_TIME)
    throw new SettingError(PATH, "gravity.potential is fixed, so it cannot depend on t.");
  return term;
}

function notFinite(problem: Problem, point: ArrayLike<number>, value: string): InputError {
  const fault = `gravity.potential = ${quote(String(problem.gravity?.potential))} is ${value}`;
  const advice = "It must be finite in the whole domain, with its sides. Soften a point mass, or leave it outside.";
  return new InputError(`${locatorOf(problem)(PATH)}: ${fault} at ${describePoint(problem.domain, point)}. ${advice}`);
}

/** Its value at a point, and its expression, which gives bounds over a box. */
export type Potential = NonNullable<Conditions["potential"]> & { term: Term };

export const potentialIn = ({ potential }: Conditions) => potential as Potential | undefined;

export function compilePotential(problem: Problem): Potential | undefined {
  const term = termOf(problem);
  if (!term) return undefined;
  const { at } = term;
  const checked = (x: number, y: number, z: number): number => {
    const value = at(x, y, z, 0);
    if (Number.isFinite(value)) return value;
    throw notFinite(problem, [x, y, z], describeValue(value));
  };
  return Object.assign(checked, { term });
}

/** Whether it has the same values on each pair of periodic sides. If not, gas can fall for ever, and has no potential energy. */
export function isSingleValued(potential: Potential, domain: Domain, sides: Side[]): boolean {
  const whole = extentOf(domain);
  const points = probePoints(whole, [16]);
  const { low, high } = potential.term.over(whole);
  const values = Number.isFinite(high - low) ? [low, high] : points.map(([x, y, z]) => potential(x, y, z));
  const tolerance = MISMATCH * (Math.max(...values) - Math.min(...values));
  return AXES.every((_, axis) => {
    const onSide = (point: number[], ends: Float64Array) => {
      const [x, y, z] = point.map((position, k) => (k === axis ? ends[k] : position));
      return potential(x, y, z);
    };
    const matches = (point: number[]) => Math.abs(onSide(point, whole.high) - onSide(point, whole.low)) <= tolerance;
    return sides[sideOf(axis, 0)]?.kind !== "periodic" || points.every(matches);
  });
}

/** Halves a box along the axes in a mask. A box that spans 0 is cut there, since halving would never isolate 0. */
export function halvesOf(whole: Extent, axes: number): Extent[] {
  let boxes = [whole];
  for (const axis of AXES.keys()) {
    const [low, high] = [whole.low[axis], whole.high[axis]];
    const middle = low < 0 && high > 0 ? 0 : (low + high) / 2;
    if (!((axes >> axis) & 1 && low < middle && middle < high)) continue;
    boxes = boxes.flatMap((box) => [box.copy().set(axis, low, middle), box.copy().set(axis, middle, high)]);
  }
  return boxes;
}

/**
 * Refuses a potential with a pole. It halves each box on which interval bounds are not finite, and tests the corners.
 */
export function checkPotential(problem: Problem): void {
  const [term, potential] = [termOf(problem), compilePotential(problem)];
  if (!term || !potential) return;
  const sizeAt = ([x, y, z]: number[]) => Math.abs(potential(x, y, z));
  const sizeIn = ({ low, high }: Extent) =>
    Math.max(
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((k) => sizeAt(AXES.map((_, axis) => ((k >> axis) & 1 ? high : low)[axis]))),
    );
  const isDoubtful = (box: Extent) => term.over(box).nan || !Number.isFinite(term.high - term.low);
  const whole = extentOf(problem.domain);
  const usual = Math.max(sizeIn(whole), ...probePoints(whole, [6]).map(sizeAt));
  let open = [whole].filter(isDoubtful);
  for (let round = 0; round < ROUNDS && open.length > 0; round++) {
    const boxes = open.flatMap((box) => halvesOf(box, term.uses)).filter(isDoubtful);
    const ranked = boxes.map((box) => ({ box, size: sizeIn(box) })).sort((a, b) => b.size - a.size);
    open = ranked.slice(0, MOST_OPEN).map(({ box }) => box);
  }
  const pole = open.find((box) => sizeIn(box) > POLE * usual);
  if (pole) throw notFinite(problem, pole.low, "unbounded");
}
