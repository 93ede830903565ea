import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { describePoint } from "../problem/conditions/state.js";
import type { KnownSolution, Problem } from "../problem/types.js";
import type { Field } from "../results/field.js";
import { systemOf } from "../systems/index.js";
import type { RiemannSolution } from "../systems/riemann.js";
import { DENSITY, newState, stateOf, VELOCITY } from "../systems/state.js";
import type { System } from "../systems/system.js";
import { type Box, boxOf, type Cut, evenSpacing, type Flow, isInside } from "./flow.js";

type RiemannData = Extract<KnownSolution, { kind: "riemann" }>;

/** After this many jumps, a formula is treated as smooth, so that noise cannot make the search endless. */
const MOST_JUMPS = 20_000;

function frameOf(problem: Problem, time: number) {
  const extent = boxOf(problem.domain);
  return { problem, time, dimension: systemOf(problem).dimension, extent, spacing: evenSpacing(extent) };
}

/** Finds the jumps of a formula by bisection: halving an interval halves a smooth change, but not a jump. */
function jumpFinder(at: Flow["at"], system: System, indices: number[]): Flow["cut"] {
  let [low, middle, high] = [0, 1, 2].map(() => newState(system));
  const scales = newState(system);
  const point = new Float64Array(AXES.length);
  let jumps = 0;

  function change(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (const k of indices) if (scales[k] > 0) sum += Math.abs(a[k] - b[k]) / scales[k];
    return sum;
  }

  /** The position of a jump on a line along `axis`, or NaN. The line lies at `share` of the box's other widths. */
  function search(box: Box, axis: number, share: number, margin: number): number {
    for (let k = 0; k < point.length; k++) point[k] = box[2 * k] + share * (box[2 * k + 1] - box[2 * k]);
    const read = (along: number, out: Float64Array) => {
      point[axis] = along;
      at(point[0], point[1], point[2], out);
    };
    let [from, to] = [box[2 * axis] + margin, box[2 * axis + 1] - margin];
    read(from, low);
    read(to, high);
    for (const k of indices) scales[k] = Math.abs(low[k]) + Math.abs(high[k]);
    for (let before = change(low, high); to - from > margin / 4; ) {
      const half = (from + to) / 2;
      read(half, middle);
      const [left, right] = [change(low, middle), change(middle, high)];
      if (Math.max(left, right) < Math.max(1e-9, 0.7 * before)) return Number.NaN;
      if (left > right) [to, high, middle, before] = [half, middle, high, left];
      else [from, low, middle, before] = [half, middle, low, right];
    }
    return (from + to) / 2;
  }

  return (box: Box, margin: number): Cut | undefined => {
    for (let axis = 0; axis < system.dimension && jumps < MOST_JUMPS; axis++) {
      const position = search(box, axis, 0.25, margin);
      if (!isInside(box, axis, position, margin)) continue;
      // Only a jump that runs along the grid is a cut. The quadrature's errors at any other average out.
      if (system.dimension > 1 && !(Math.abs(search(box, axis, 0.75, margin) - position) < margin)) continue;
      jumps++;
      return [axis, position];
    }
    return undefined;
  };
}

export function flowOfFormula(formula: Flow["at"], given: string[], { problem, time }: Field, name: string): Flow {
  const system = systemOf(problem);
  const variables = system.columns.filter((variable) => given.includes(variable));
  const indices = variables.map((variable) => system.names.indexOf(variable));
  const at: Flow["at"] = (x, y, z, out) => {
    formula(x, y, z, out);
    for (const k of indices) {
      if (Number.isFinite(out[k])) continue;
      const place = describePoint(problem.domain, [x, y, z]);
      throw new InputError(`${name} gives ${system.names[k]} = ${out[k]} at ${place}. It must be a finite number.`);
    }
  };
  return { ...frameOf(problem, time), name, variables, at, cut: jumpFinder(at, system, indices) };
}

/** The solution along the jump's own axis, without the velocities across it. */
export function solveAlongAxis({ axis, left, right }: RiemannData, system: System): RiemannSolution {
  const [a, b] = [left, right].map((side) => ({ rho: side.rho, u: stateOf(side)[VELOCITY[axis]], p: side.p }));
  return system.solveRiemann(a, b);
}

export function flowOfRiemann(data: RiemannData, problem: Problem, time: number): Flow {
  const { axis, position } = data;
  const frame = frameOf(problem, time);
  const exact = solveAlongAxis(data, systemOf(problem));
  const { leftWave, star, rightWave } = exact;
  const speeds = [star.u, leftWave.head, leftWave.tail, rightWave.tail, rightWave.head];
  const [left, right] = [data.left, data.right].map((side) => stateOf(side));
  const edges = speeds.map((speed) => position + speed * time);
  return {
    ...frame,
    name: "the exact Riemann solution",
    variables: systemOf(problem).columns.filter((name) => !problem.tracers?.includes(name)),
    at(x, y, z, out) {
      const speed = ((axis === 0 ? x : axis === 1 ? y : z) - position) / time || 0;
      const normal = exact.at(speed, out)[VELOCITY[0]];
      // The velocities across the axis move with the gas.
      const side = speed < star.u ? left : right;
      for (const k of VELOCITY) out[k] = k === VELOCITY[axis] ? normal : out[DENSITY] > 0 ? side[k] : 0;
    },
    cut(box, margin) {
      const edge = edges.find((at) => isInside(box, axis, at, margin));
      return edge === undefined ? undefined : [axis, edge];
    },
  };
}
