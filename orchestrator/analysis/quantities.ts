import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { compileStateExpression } from "../problem/expression/state-expression.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import type { Problem } from "../problem/types.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { entropyOf, internalEnergy, soundSpeed, temperatureOf } from "../systems/euler/gas.js";
import { DENSITY, FIRST_TRACER, PRESSURE, type Variable, VELOCITY, variablesIn } from "../systems/state.js";
import type { Flow } from "./flow.js";
import { probe } from "./probe.js";
import { openResult } from "./reference.js";

/** Something to draw or to print, for the flow that it was looked up in. */
export interface Quantity {
  name: string;
  /** For an axis or a colour bar. */
  label: string;
  /** From a state and its place, and where `differentiates` is set its derivatives along each axis in turn. */
  of(state: Float64Array, gradient: Float64Array, x: number, y: number, z: number): number;
  differentiates?: boolean;
  /** Set where 0 belongs in the middle of its colours. */
  signed?: boolean;
  isExpression?: boolean;
}

interface Named extends Omit<Quantity, "of"> {
  /** Other names that users give it. */
  synonyms?: string[];
  /** The variables that it reads, of those that the dimension has. */
  reads: Variable[];
  /** The dimensions that have it, if not all. */
  dimensions?: number[];
  /** Set where it needs the problem's constants, which a table does not have. */
  thermal?: boolean;
  of(state: Float64Array, gradient: Float64Array, problem: Problem): number;
}

const [U, V, W] = VELOCITY;
// A table has NaN for a velocity that it lacks.
const speedOf = (s: Float64Array) => Math.sqrt(s[U] * s[U] + (s[V] || 0) ** 2 + (s[W] || 0) ** 2);

/** The derivative of a variable along an axis, which is counted round and round. */
const slope = (s: Float64Array, g: Float64Array, variable: number, axis: number) => g[(axis % 3) * s.length + variable];

type Component = (state: Float64Array, gradient: Float64Array, axis: number) => number;

const curl: Component = (s, g, axis) =>
  slope(s, g, VELOCITY[(axis + 2) % 3], axis + 1) - slope(s, g, VELOCITY[(axis + 1) % 3], axis + 2);

const baroclinic: Component = (s, g, axis) =>
  (slope(s, g, DENSITY, axis + 1) * slope(s, g, PRESSURE, axis + 2) -
    slope(s, g, DENSITY, axis + 2) * slope(s, g, PRESSURE, axis + 1)) /
  (s[DENSITY] * s[DENSITY]);

const magnitude = (of: Component) => (s: Float64Array, g: Float64Array) =>
  Math.sqrt(of(s, g, 0) ** 2 + of(s, g, 1) ** 2 + of(s, g, 2) ** 2);

/** In 2D, a vector across the plane. In 3D, its magnitude and each component. */
function vector(name: string, words: string, symbol: string, reads: Variable[], of: Component): Named[] {
  const shared = { reads, differentiates: true, dimensions: [3] };
  const along = (axis: number) => ({
    ...shared,
    signed: true,
    of: (s: Float64Array, g: Float64Array) => of(s, g, axis),
  });
  return [
    { ...along(2), name, label: `${words} ${symbol}`, dimensions: [2] },
    { ...shared, name, label: `${words} |${symbol}|`, of: magnitude(of) },
    ...AXES.map((letter, axis) => ({ ...along(axis), name: `${name}-${letter}`, label: `${words} along ${letter}` })),
  ];
}

const NAMED: Named[] = [
  { name: "rho", label: "density ρ", synonyms: ["density"], reads: ["rho"], of: (s) => s[DENSITY] },
  { name: "u", label: "velocity u", synonyms: ["velocity", "vx"], reads: ["u"], signed: true, of: (s) => s[U] },
  { name: "v", label: "velocity v", synonyms: ["vy"], reads: ["v"], dimensions: [2, 3], signed: true, of: (s) => s[V] },
  { name: "w", label: "velocity w", synonyms: ["vz"], reads: ["w"], dimensions: [3], signed: true, of: (s) => s[W] },
  { name: "p", label: "pressure p", synonyms: ["pressure"], reads: ["p"], of: (s) => s[PRESSURE] },
  {
    name: "temperature",
    label: "temperature T",
    reads: ["rho", "p"],
    thermal: true,
    of: (s, _, { gas_constant }) => temperatureOf(s, gas_constant),
  },
  { name: "speed", label: "speed |u|", reads: ["u", "v", "w"], of: speedOf },
  {
    name: "mach",
    label: "Mach number",
    reads: ["rho", "u", "v", "w", "p"],
    thermal: true,
    of: (s, _, { gamma }) => speedOf(s) / soundSpeed(s, gamma),
  },
  {
    name: "internal-energy",
    label: "specific internal energy e",
    synonyms: ["e"],
    reads: ["rho", "p"],
    thermal: true,
    of: (s, _, { gamma }) => internalEnergy(s, gamma),
  },
  {
    name: "entropy",
    label: "entropy p / ρ^γ",
    reads: ["rho", "p"],
    thermal: true,
    of: (s, _, { gamma }) => entropyOf(s, gamma),
  },
  ...vector("vorticity", "vorticity", "ω", ["u", "v", "w"], curl),
  ...vector("baroclinic", "baroclinic term", "(∇ρ × ∇p) / ρ²", ["rho", "p"], baroclinic),
  {
    name: "schlieren",
    label: "density gradient |∇ρ|",
    reads: ["rho"],
    differentiates: true,
    of: magnitude((s, g, axis) => slope(s, g, DENSITY, axis)),
  },
];

/** Without the components of vectors. */
export const QUANTITY_NAMES = [...new Set(NAMED.map(({ name }) => name))].filter((name) => !/-.$/.test(name));

function has(
  { dimension, variables, field, problem }: Flow,
  { dimensions, differentiates, thermal, reads }: Named,
): boolean {
  if (dimensions?.includes(dimension) === false || (differentiates && !field) || (thermal && !problem)) return false;
  return reads.every((variable) => variables.includes(variable) || !variablesIn(dimension).includes(variable));
}

/** An expression may also use the derived quantities whose names the problem has left free. */
function expressionIn(flow: Flow, problem: Problem, text: string): Quantity | undefined {
  const isTaken = (name: string) =>
    [...variablesIn(3), ...flow.variables].includes(name) ||
    Object.hasOwn({ ...problem.parameters, ...problem.definitions }, name);
  const derived = NAMED.filter((entry) => has(flow, entry) && !isTaken(entry.name) && !entry.name.includes("-"));
  let gradient: Float64Array;
  const more = derived.map(({ name, of }) => [name, (state: Float64Array) => of(state, gradient, problem)]);
  const { at, reads } = compileStateExpression(problem, text, ["field"], Object.fromEntries(more));
  const isGiven = (name: string) => flow.variables.includes(name) || derived.some((entry) => entry.name === name);
  if (!reads.flatMap((name) => (name === "T" ? ["rho", "p"] : name)).every(isGiven)) return undefined;
  const { time = Number.NaN } = flow;
  return {
    name: text,
    isExpression: true,
    label: text === "T" ? "temperature T" : text,
    differentiates: derived.some((entry) => entry.differentiates && reads.includes(entry.name)),
    // The zero of a logarithm depends on the units.
    signed: !/\blog\w*\s*\(/.test(text),
    of(state, slopes, x, y, z) {
      gradient = slopes;
      return at(state, x, y, z, time);
    },
  };
}

function find(flow: Flow, name: string): Quantity | undefined {
  const { problem, variables } = flow;
  const tracer = problem?.tracers?.indexOf(name) ?? -1;
  if (tracer >= 0) {
    return variables.includes(name)
      ? { name, label: `mass fraction of ${name}`, of: (s) => s[FIRST_TRACER + tracer] }
      : undefined;
  }
  const entries = namedBy(name);
  if (entries.length === 0) return problem && expressionIn(flow, problem, name);
  const entry = entries.find((one) => has(flow, one));
  return entry && { ...entry, of: (s, g) => entry.of(s, g, problem as Problem) };
}

function namedBy(name: string): Named[] {
  const word = name.toLowerCase();
  return NAMED.filter((entry) => entry.name === word || entry.synonyms?.includes(word));
}

/** The tracer or the quantity of this name, or else this expression. Undefined if the flow does not give it. */
export function quantityIfAny(flow: Flow, name: string): Quantity | undefined {
  try {
    return find(flow, name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The same, which the flow must give. */
export function quantityIn(flow: Flow, written: string): Quantity {
  const name = String(written).trim();
  const present = NAMED.filter((entry) => has(flow, entry));
  const names = [
    ...present.map((entry) => entry.name),
    ...flow.variables.filter((one) => flow.problem?.tracers?.includes(one)),
  ];
  const hint = didYouMean(name.toLowerCase(), [...names, ...present.flatMap((entry) => entry.synonyms ?? [])]);
  // A word that names nothing gets the list below, and not an expression's complaint.
  const own = ["T", ...Object.keys({ ...flow.problem?.parameters, ...flow.problem?.definitions })];
  const [first, ...rest] = name.split("-");
  const isDifference = rest.length > 0 && flow.variables.includes(first);
  const isWord = /^[\w-]*$/.test(name) && !isDifference && ![first, ...rest].some((part) => own.includes(part));
  const quantity = isWord ? quantityIfAny(flow, name) : find(flow, name);
  if (quantity) return quantity;
  const entries = namedBy(name);
  const why =
    entries[0] && entries.every(({ dimensions }) => dimensions?.includes(flow.dimension) === false)
      ? `: it is ${flow.dimension}D`
      : "";
  throw new InputError(
    `${flow.name} has no field ${quote(name)}${why}. It has ${listWords(names, "and")}.${entries[0] ? "" : hint}`,
  );
}

/** A variable, a derived quantity such as "vorticity", or an expression such as "log10(T)", as a function of position. */
export function quantityOf(
  solution: Field | Solution | string,
  name: string,
): (x: number, y?: number, z?: number) => number {
  const flow = openResult(solution);
  const at = probe(flow, quantityIn(flow, name));
  return (x, y = 0, z = flow.field.absentZ()) => at(x, y, z);
}
