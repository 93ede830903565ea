import { REQUIRED, VARIABLE_WORDS, VARIABLES } from "../equations/state.js";
import type { Scope } from "./expression.js";
import type { KeyPath } from "./keys.js";
import type { Formula } from "./operators.js";
import type { Domain, StateValues } from "./types.js";

/** Writes the state at a point, and returns false where it has no data. */
export type StateSource = (x: number, y: number, out: Float64Array) => boolean;

/** The formula of each variable that is given. `lacking` names a variable that a whole state would need too. */
export function compileState(values: StateValues, scope: Scope, path: KeyPath) {
  const compiled = VARIABLES.map((name) => {
    const value = values[name];
    return value === undefined ? undefined : scope.compile(value, [...path, name]);
  });
  const formulas: (Formula | undefined)[] = compiled.map((entry) => entry?.at);
  const lacking = REQUIRED.filter((k) => !formulas[k]).map((k) => VARIABLES[k])[0];
  return { formulas, lacking, usesTime: compiled.some((entry) => entry?.usesTime) };
}

/** Six digits, for a message. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

export function describePoint(domain: Domain, x: number, y: number): string {
  return domain.y ? `x = ${brief(x)}, y = ${brief(y)}` : `x = ${brief(x)}`;
}

/** "pressure is -0.2 at PLACE. It must be positive." */
export function describeUnphysical(state: Float64Array, variable: number, place: string): string {
  const name = VARIABLE_WORDS[VARIABLES[variable]];
  const value = state[variable];
  const rule = Number.isFinite(value) ? "positive" : "a finite number";
  return `${name} is ${Number.isNaN(value) ? "not a number" : brief(value)} at ${place}. It must be ${rule}.`;
}

/** Points spread over an interval, clear of the round numbers where data may jump or be singular. */
export function probePoints([low, high]: [number, number], count: number, offset = Math.SQRT1_2): number[] {
  return Array.from({ length: count }, (_, i) => low + ((i + offset) / count) * (high - low));
}
