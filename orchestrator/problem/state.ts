import { AXES } from "../equations/axes.js";
import { REQUIRED, VARIABLES } from "../equations/state.js";
import type { Scope } from "./expression.js";
import type { KeyPath } from "./keys.js";
import type { Layer } from "./patch.js";
import { Extent, Term } from "./term.js";
import type { Domain, StateValues, Value } from "./types.js";

export interface StateSource {
  /** Writes the state at a point, and returns false where it has no data. */
  (x: number, y: number, out: Float64Array): boolean;
  /** For data that jump from each of their points to the next, however smooth the flow: the spacing near a place. */
  grain?(x: number, y: number): number;
  /** For data that are constant on known boxes: where those meet along each axis, in and around an extent. */
  steps?(extent: Extent): number[][];
}

/** The term of each variable that is given. */
export function compileState(values: StateValues, scope: Scope, path: KeyPath): (Term | undefined)[] {
  return VARIABLES.map((name) => {
    const value = values[name];
    return value === undefined ? undefined : scope.compile(value, [...path, name]);
  });
}

/** A block or a segment. `lacking` names a variable that it needs to be a whole state, whose others default to 0. */
export function compileLayer(
  written: StateValues & { where?: Value },
  index: number,
  scope: Scope,
  path: KeyPath,
  hasFile = false,
): { layer: Layer; lacking: string | undefined } {
  const given = compileState(written, scope, path);
  const [lacking] = REQUIRED.filter((k) => !given[k]).map((k) => VARIABLES[k]);
  const values = lacking || hasFile ? given : given.map((value) => value ?? Term.constant(0));
  const where =
    written.where === undefined ? undefined : scope.compile(written.where, [...path, "where"]).asCondition();
  return { layer: { index, kind: "state", where, values, source: undefined }, lacking };
}

/** The domain at t = 0. */
export function extentOf(domain: Domain): Extent {
  const extent = new Extent();
  for (const [axis, name] of AXES.entries()) extent.set(axis, ...(domain[name] ?? [0, 0]));
  return extent;
}

/** Six digits, for a message. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

export function describePoint(domain: Domain, x: number, y: number): string {
  return domain.y ? `x = ${brief(x)}, y = ${brief(y)}` : `x = ${brief(x)}`;
}

const WORDS = ["density", "velocity u", "velocity v", "pressure", "velocity w"];

/** "pressure is -0.2 at PLACE. It must be positive." */
export function describeUnphysical(state: Float64Array, variable: number, place: string): string {
  const name = WORDS[variable];
  const value = state[variable];
  const rule = Number.isFinite(value) ? "positive" : "a finite number";
  return `${name} is ${Number.isNaN(value) ? "not a number" : brief(value)} at ${place}. It must be ${rule}.`;
}

/** Points spread over an interval, clear of the round numbers where data may jump or be singular. */
export function probePoints([low, high]: [number, number], count: number, offset = Math.SQRT1_2): number[] {
  return Array.from({ length: count }, (_, i) => low + ((i + offset) / count) * (high - low));
}
