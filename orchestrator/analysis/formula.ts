import { type RiemannSolution, solveRiemann } from "../equations/riemann.js";
import { newPlanarState, VARIABLES, type Variable, VELOCITY, variablesIn } from "../equations/state.js";
import { InputError } from "../errors.js";
import type { KnownSolution, Problem } from "../problem/types.js";
import { type Box, boxOf, type Cut, evenSpacing, type Flow, isInside } from "./flow.js";

type RiemannData = Extract<KnownSolution, { kind: "riemann" }>;

/** Beyond so many, a formula is treated as smooth, so that noise cannot make the search endless. */
const MOST_JUMPS = 20_000;

function frameOf({ domain }: Problem) {
  const [dimension, extent] = [domain.y ? (2 as const) : (1 as const), boxOf(domain)];
  return { dimension, extent, spacing: evenSpacing(extent, dimension) };
}

/** Finds the jumps of a formula by bisection: halving an interval halves a smooth change, but not a jump. */
function jumpFinder(at: Flow["at"], dimension: number, indices: number[]): Flow["cut"] {
  let [low, middle, high] = [0, 1, 2].map(newPlanarState);
  const scales = newPlanarState();
  let jumps = 0;

  function change(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (const k of indices) if (scales[k] > 0) sum += Math.abs(a[k] - b[k]) / scales[k];
    return sum;
  }

  function search(axis: number, start: number, end: number, across: number, margin: number): number | undefined {
    const read = (along: number, out: Float64Array) => at(axis ? across : along, axis ? along : across, out);
    let [from, to] = [start, end];
    read(from, low);
    read(to, high);
    for (const k of indices) scales[k] = Math.abs(low[k]) + Math.abs(high[k]);
    for (let before = change(low, high); to - from > margin / 4; ) {
      const half = (from + to) / 2;
      read(half, middle);
      const [left, right] = [change(low, middle), change(middle, high)];
      if (Math.max(left, right) < Math.max(1e-9, 0.7 * before)) return undefined;
      if (left > right) [to, high, middle, before] = [half, middle, high, left];
      else [from, low, middle, before] = [half, middle, low, right];
    }
    return (from + to) / 2;
  }

  return (box: Box, margin: number): Cut | undefined => {
    for (let axis = 0; axis < dimension && jumps < MOST_JUMPS; axis++) {
      const [from, to] = [box[2 * axis] + margin, box[2 * axis + 1] - margin];
      const along = (share: number) => {
        const across = box[2 - 2 * axis] + share * (box[3 - 2 * axis] - box[2 - 2 * axis]);
        return search(axis, from, to, across, margin) ?? Number.NaN;
      };
      const position = along(0.25);
      if (!isInside(box, axis, position, margin)) continue;
      // Only a jump that runs along the grid is a cut. The quadrature's errors at any other average out.
      if (dimension === 2 && !(Math.abs(along(0.75) - position) < margin)) continue;
      jumps++;
      return [axis, position];
    }
    return undefined;
  };
}

export function flowOfFormula(formula: Flow["at"], given: Variable[], problem: Problem, name: string): Flow {
  const frame = frameOf(problem);
  const variables = variablesIn(frame.dimension).filter((variable) => given.includes(variable));
  const indices = variables.map((variable) => VARIABLES.indexOf(variable));
  const at: Flow["at"] = (x, y, out) => {
    formula(x, y, out);
    for (const k of indices) {
      if (Number.isFinite(out[k])) continue;
      const place = frame.dimension === 2 ? `x = ${x}, y = ${y}` : `x = ${x}`;
      throw new InputError(`${name} gives ${VARIABLES[k]} = ${out[k]} at ${place}. It must be a finite number.`);
    }
  };
  return { ...frame, name, variables, at, cut: jumpFinder(at, frame.dimension, indices) };
}

/** The solution along the jump's own axis. */
export function solveAlongAxis({ axis, left, right }: RiemannData, gamma: number): RiemannSolution {
  const [a, b] = [left, right].map((state) => (axis ? { ...state, u: state.v, v: state.u } : state));
  return solveRiemann(a, b, gamma);
}

export function flowOfRiemann(data: RiemannData, problem: Problem, time: number): Flow {
  const { axis, position } = data;
  const frame = frameOf(problem);
  const exact = solveAlongAxis(data, problem.gamma);
  const { leftWave, star, rightWave } = exact;
  const speeds = [star.u, leftWave.head, leftWave.tail, rightWave.tail, rightWave.head];
  const [normal, along] = [VELOCITY[0], VELOCITY[axis]];
  const edges = speeds.map((speed) => position + speed * time);
  return {
    ...frame,
    name: "the exact Riemann solution",
    variables: variablesIn(frame.dimension),
    at(x, y, out) {
      exact.at(((axis ? y : x) - position) / time || 0, out);
      [out[normal], out[along]] = [out[along], out[normal]];
    },
    cut(box, margin) {
      const edge = edges.find((at) => isInside(box, axis, at, margin));
      return edge === undefined ? undefined : [axis, edge];
    },
  };
}
