import type { Scope } from "./expression.js";
import type { KeyPath } from "./keys.js";
import type { Formula } from "./operators.js";
import type { Domain, StateValues, Variable } from "./types.js";

/** In the order of every array that holds a state. */
export const VARIABLES: Variable[] = ["rho", "u", "v", "p"];

/** Writes rho, u, v, p at a point, and returns false where it has no data. */
export type StateSource = (x: number, y: number, out: Float64Array) => boolean;

/** The formulas of rho, u, v and p, where they are given. */
export function compileState(values: StateValues, scope: Scope, path: KeyPath) {
  const compiled = VARIABLES.map((name) => {
    const value = values[name];
    return value === undefined ? undefined : scope.compile(value, [...path, name]);
  });
  const formulas: (Formula | undefined)[] = compiled.map((entry) => entry?.at);
  return { formulas, usesTime: compiled.some((entry) => entry?.usesTime) };
}

/** The index of a variable that makes the state unphysical, or -1. */
export function unphysicalVariable(state: Float64Array): number {
  if (!(state[0] > 0 && state[0] < Infinity)) return 0;
  if (!Number.isFinite(state[1])) return 1;
  if (!Number.isFinite(state[2])) return 2;
  return state[3] > 0 && state[3] < Infinity ? -1 : 3;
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
  const name = ["density", "velocity u", "velocity v", "pressure"][variable];
  const value = state[variable];
  const rule = Number.isFinite(value) ? "positive" : "a finite number";
  return `${name} is ${Number.isNaN(value) ? "not a number" : brief(value)} at ${place}. It must be ${rule}.`;
}

/** Points spread over an interval, clear of the round numbers where data may jump or be singular. */
export function probePoints([low, high]: [number, number], count: number, offset = Math.SQRT1_2): number[] {
  return Array.from({ length: count }, (_, i) => low + ((i + offset) / count) * (high - low));
}
