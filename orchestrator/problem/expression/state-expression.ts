import { systemOf } from "../../systems/index.js";
import { newState } from "../../systems/state.js";
import type { KeyPath } from "../keys.js";
import type { Problem, Value } from "../types.js";
import { Scope } from "./expression.js";
import { Term } from "./term.js";

export interface StateExpression {
  /** Of a primitive state, at a place and a time. */
  at(state: Float64Array, x: number, y: number, z: number, t: number): number;
  /** The variables that it names, among the problem's, T and `more`. */
  reads: string[];
}

/**
 * Compiles an expression in the problem's variables, T, the coordinates, t, the parameters and the definitions, and in
 * any `more` functions of the state. One that names a variable which a parameter or definition hides is refused.
 * It throws a `SettingError`, whose message calls the expression by `path`, such as `["--field"]`.
 */
export function compileStateExpression(
  problem: Problem,
  written: Value,
  path: KeyPath,
  more: Record<string, (state: Float64Array) => number> = {},
): StateExpression {
  const system = systemOf(problem);
  let current = newState(system);
  const variables = new Map([
    ...Object.entries(more).map(([name, of]) => [name, Term.variable(() => of(current))] as const),
    ...system.columnIndices.map((k) => [system.names[k], Term.variable(() => current[k])] as const),
    ["T", Term.variable(() => system.temperature(current))],
  ]);
  const term = Scope.of(problem, variables).compile(written, path);
  const parts = term.collect(new Set());
  return {
    at(state, x, y, z, t) {
      current = state;
      return term.at(x, y, z, t);
    },
    reads: [...variables].filter(([, variable]) => parts.has(variable)).map(([name]) => name),
  };
}
