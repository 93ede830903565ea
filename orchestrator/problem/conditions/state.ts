import { AXES, dimensionOf } from "../../axes.js";
import { PRESSURE, VARIABLES } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import type { Scope } from "../expression/expression.js";
import { Extent, Term } from "../expression/term.js";
import type { KeyPath } from "../keys.js";
import { valueAt } from "../schema/document.js";
import { didYouMean, quote } from "../suggest.js";
import type { Domain, StateValues, Value } from "../types.js";
import type { Layer } from "./patch.js";

/** The key that gives a variable in a block or a segment. */
export function keyOf({ names, firstTracer }: System, variable: number, written: StateValues): KeyPath {
  if (variable === PRESSURE && written.T !== undefined) return ["T"];
  return variable < firstTracer ? [names[variable]] : ["tracers", names[variable]];
}

/** What a whole state must give, for a message: "rho and p". */
export const describeRequired = ({ required, names }: System): string => required.map((k) => names[k]).join(" and ");

/** The term of each variable that is given. A temperature takes the place of the pressure. */
export function compileState(values: StateValues, system: System, scope: Scope, path: KeyPath): (Term | undefined)[] {
  return system.names.map((_, k) => {
    const key = keyOf(system, k, values);
    const value = valueAt(values, key) as Value | undefined;
    return value === undefined ? undefined : scope.compile(value, [...path, ...key]);
  });
}

/**
 * Compiles a block or a segment. In a whole state the other variables default to 0. Otherwise `lacking` says what it
 * lacks.
 */
export function compileLayer(
  written: StateValues & { where?: Value },
  index: number,
  system: System,
  scope: Scope,
  path: KeyPath,
  hasFile = false,
): { layer: Layer; lacking: string | undefined } {
  const given = compileState(written, system, scope, path);
  const [lacking] = system.required.filter((k) => !given[k]).map((k) => system.names[k]);
  const values = lacking || hasFile ? given : given.map((value) => value ?? Term.constant(0));
  const where =
    written.where === undefined ? undefined : scope.compile(written.where, [...path, "where"]).asCondition();
  const givesTemperature = written.T !== undefined;
  return { layer: { index, kind: "state", where, values, givesTemperature, source: undefined }, lacking };
}

/** The domain at t = 0. */
export function extentOf(domain: Domain): Extent {
  const extent = new Extent();
  for (const [axis, name] of AXES.entries()) extent.set(axis, ...(domain[name] ?? [0, 0]));
  return extent;
}

/** Six digits, for a message. */
export const brief = (value: number): string => inDigits(value, 6);

export function inDigits(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

export function describePoint(domain: Domain, point: ArrayLike<number>): string {
  return AXES.slice(0, dimensionOf(domain))
    .map((name, axis) => `${name} = ${brief(point[axis])}`)
    .join(", ");
}

export const describeValue = (value: number): string => (Number.isNaN(value) ? "not a number" : brief(value));

export function describeUndeclared(name: string, tracers: readonly string[]): string {
  const advice = `Declare it above the first table: tracers = [${[...tracers, name].map(quote).join(", ")}].`;
  return `the undeclared tracer ${quote(name)}.${didYouMean(name, tracers) || ` ${advice}`}`;
}

const WORDS = ["density", "velocity u", "velocity v", "pressure", "velocity w"];

/** "pressure is -0.2 at PLACE. It must be positive." */
export function describeUnphysical(
  system: System,
  state: Float64Array,
  variable: number,
  place: string,
  asTemperature = false,
): string {
  const isTracer = variable >= system.firstTracer;
  const word = variable < VARIABLES.length ? WORDS[variable] : `${isTracer ? "tracer " : ""}${system.names[variable]}`;
  const [name, value] = asTemperature ? ["temperature", system.temperature(state)] : [word, state[variable]];
  const ofGas = Number.isFinite(value) ? "positive" : "a finite number";
  const rule = isTracer ? "a mass fraction, from 0 to 1" : ofGas;
  return `${name} is ${describeValue(value)} at ${place}. It must be ${rule}.`;
}

/**
 * Irrational offsets along each axis, which keep probes off the round numbers and diagonals where data may be singular.
 */
const OFFSETS = [Math.SQRT1_2, Math.LOG10E, Math.LN2];

/** Points spread over a box, with `counts` of them along each axis, or one where the box has no width. */
export function probePoints({ low, high }: Extent, counts: number[]): number[][] {
  return AXES.reduce<number[][]>(
    (points, _, axis) => {
      const length = low[axis] < high[axis] ? (counts[axis] ?? counts[0]) : 1;
      const line = Array.from(
        { length },
        (_, i) => low[axis] + ((i + OFFSETS[axis]) / length) * (high[axis] - low[axis]),
      );
      return line.flatMap((position) => points.map((point) => [...point, position]));
    },
    [[]],
  );
}
