import { namedOf, newState, PLANAR_LENGTH, PLANAR_VARIABLES } from "../equations/state.js";
import { Scope } from "./expression.js";
import { filePath } from "./files.js";
import { insideOf } from "./inflow.js";
import { compileInitial, isSelfContained } from "./initial.js";
import { locating, locatorOf } from "./keys.js";
import { compileState, probePoints } from "./state.js";
import type { KnownSolution, Problem, StateValues } from "./types.js";

function fromExpressions(problem: Problem, values: StateValues): KnownSolution {
  const formulas = locating(locatorOf(problem), () => compileState(values, Scope.of(problem), ["solution"]));
  return {
    kind: "expressions",
    variables: PLANAR_VARIABLES.filter((_, k) => formulas[k]),
    at(x, y, t, out) {
      for (let k = 0; k < formulas.length; k++) out[k] = formulas[k]?.at(x, y, t) ?? Number.NaN;
    },
  };
}

/** The initial data as a Riemann problem along an axis, if they are two uniform states with one straight jump. */
function findJump(problem: Problem, axis: 0 | 1): KnownSolution | undefined {
  const { x, y } = problem.domain;
  const [along, across] = axis ? [y, x] : [x, y];
  if (!along) return undefined;
  const { initial } = compileInitial(problem);
  const lines = across ? probePoints(across, 24, Math.LOG10E) : [0];
  const stateAt = (position: number, line = lines[0]) => {
    const state = newState();
    initial(axis ? line : position, axis ? position : line, state);
    return state.subarray(0, PLANAR_LENGTH);
  };
  const same = (a: Float64Array, b: Float64Array) => a.every((value, k) => value === b[k]);
  let [low, high] = along.map(insideOf(along));
  const [left, right] = [stateAt(low), stateAt(high)];
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (same(stateAt(middle), left)) low = middle;
    else high = middle;
  }
  // Of two neighbouring numbers, the one that someone wrote is the shorter.
  const position = String(low).length < String(high).length ? low : high;
  const holds = (at: number) => lines.every((line) => same(stateAt(at, line), at < position ? left : right));
  if (!same(stateAt(high), right) || !probePoints(along, across ? 48 : 256).every(holds)) return undefined;
  return { kind: "riemann", axis, position, left: namedOf(left), right: namedOf(right) };
}

/** What a problem's errors are measured against. Undefined without a `[solution]`, or with one that does not apply. */
export function solutionOf(problem: Problem): KnownSolution | undefined {
  const { solution } = problem;
  if (!solution) return undefined;
  if (solution.file) return { kind: "file", path: filePath(solution.file), time: solution.time ?? problem.t_end };
  if (!solution.exact) return fromExpressions(problem, solution);
  return isSelfContained(problem) ? (findJump(problem, 0) ?? findJump(problem, 1)) : undefined;
}
