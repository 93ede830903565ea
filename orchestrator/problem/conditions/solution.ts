import { AXES } from "../../axes.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, namedOf, newState, PLANAR_LENGTH, PRESSURE, STATE_LENGTH } from "../../systems/state.js";
import { Scope } from "../expression/expression.js";
import { filePath } from "../files.js";
import { locating, locatorOf } from "../keys.js";
import type { KnownSolution, Problem, StateValues } from "../types.js";
import { insideOf } from "./inflow.js";
import { compileInitial, isSelfContained } from "./initial.js";
import { compileState, extentOf, probePoints } from "./state.js";

function fromExpressions(problem: Problem, values: StateValues): KnownSolution {
  const system = systemOf(problem);
  const formulas = locating(locatorOf(problem), () => compileState(values, system, Scope.of(problem), ["solution"]));
  return {
    kind: "expressions",
    variables: system.names.filter((_, k) => formulas[k]),
    at(x, y, z, t, out) {
      for (let k = 0; k < formulas.length; k++) out[k] = formulas[k]?.at(x, y, z, t) ?? Number.NaN;
      if (values.T !== undefined) out[PRESSURE] = system.pressureAt(out[DENSITY], out[PRESSURE]);
    },
  };
}

/** By dimension, how many points test the initial data along the jump's axis, and along each other axis. */
const PROBES = [[], [256], [48, 24], [24, 10]];

/** The initial gas as a Riemann problem along an axis, if it is two uniform states with one straight jump. */
function findJump(problem: Problem, axis: 0 | 1 | 2): KnownSolution | undefined {
  const along = problem.domain[AXES[axis]];
  if (!along) return undefined;
  const system = systemOf(problem);
  const { initial } = compileInitial(problem);
  const counts = AXES.map((_, other) => PROBES[system.dimension][other === axis ? 0 : 1]);
  const points = probePoints(extentOf(problem.domain), counts);
  const stateAt = (position: number, line = points[0]) => {
    const [state, [x, y, z]] = [newState(system), line.with(axis, position)];
    initial(x, y, z, state);
    return state.subarray(0, system.velocities.includes(2) ? STATE_LENGTH : PLANAR_LENGTH);
  };
  const same = (a: Float64Array, b: Float64Array) => a.every((value, k) => value === b[k]);
  let [low, high] = along.map(insideOf(along));
  const [left, right] = [stateAt(low), stateAt(high)];
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (same(stateAt(middle), left)) low = middle;
    else high = middle;
  }
  // The jump lies between two neighbouring doubles. The one with fewer digits is the one that the user wrote.
  const position = String(low).length < String(high).length ? low : high;
  const holds = (point: number[]) => same(stateAt(point[axis], point), point[axis] < position ? left : right);
  if (!same(stateAt(high), right) || !points.every(holds)) return undefined;
  return { kind: "riemann", axis, position, left: namedOf(left), right: namedOf(right) };
}

/** What a problem's errors are measured against. Undefined without a `[solution]`, or with one that does not apply. */
export function solutionOf(problem: Problem): KnownSolution | undefined {
  const { solution } = problem;
  if (!solution) return undefined;
  if (solution.file) return { kind: "file", path: filePath(solution.file), time: solution.time ?? problem.t_end };
  if (!solution.exact) return fromExpressions(problem, solution);
  return isSelfContained(problem) ? (findJump(problem, 0) ?? findJump(problem, 1) ?? findJump(problem, 2)) : undefined;
}
