// The variables and derived fields that users can ask for by name.

import { AXES } from "../axes.js";
import { DEFAULT_GAMMA, systemOf } from "../systems/index.js";
import { DENSITY, PRESSURE, VELOCITY, VELOCITY_NAMES } from "../systems/state.js";
import type { System } from "../systems/system.js";
import { type Flow, powerOf } from "./flow.js";
import type { Quantity } from "./probe.js";

export interface NamedField extends Omit<Quantity, "of"> {
  /** Other names that users give it. */
  synonyms?: string[];
  /** The variables that it depends on. */
  reads: string[];
  of(state: Float64Array, gradient: Float64Array): number;
}

/** What decides which fields a flow has. A table that serves no problem has no system. */
interface Shape {
  dimension: number;
  velocities: string[];
  isCylinder: boolean;
  system?: System;
}

const [U, V, W] = VELOCITY;
// A table has NaN for a velocity that it lacks.
const speedOf = (s: Float64Array) => Math.sqrt(s[U] * s[U] + (s[V] || 0) ** 2 + (s[W] || 0) ** 2);

/** The derivative of a variable along an axis. Axes count modulo 3, so that one formula serves a cross product. */
const slope = (s: Float64Array, g: Float64Array, variable: number, axis: number) => g[(axis % 3) * s.length + variable];

type Component = (state: Float64Array, gradient: Float64Array, axis: number) => number;

const curl: Component = (s, g, axis) =>
  slope(s, g, VELOCITY[(axis + 2) % 3], axis + 1) - slope(s, g, VELOCITY[(axis + 1) % 3], axis + 2);

/** With w anticlockwise about the axis y, the directions of u, v and w are left-handed, which turns the sign over. */
const cylindricalCurl: Component = (s, g, axis) => -curl(s, g, axis);

const baroclinic: Component = (s, g, axis) =>
  (slope(s, g, DENSITY, axis + 1) * slope(s, g, PRESSURE, axis + 2) -
    slope(s, g, DENSITY, axis + 2) * slope(s, g, PRESSURE, axis + 1)) /
  (s[DENSITY] * s[DENSITY]);

const magnitude = (of: Component) => (s: Float64Array, g: Float64Array) =>
  Math.sqrt(of(s, g, 0) ** 2 + of(s, g, 1) ** 2 + of(s, g, 2) ** 2);

/** A cross product of vectors that span so many `directions`. With two it is one number, and with three a vector. */
function crossProduct(
  name: string,
  words: string,
  symbol: string,
  reads: string[],
  of: Component,
  directions: number,
): NamedField[] {
  const shared = { reads, differentiates: true };
  const along = (axis: number) => ({
    ...shared,
    signed: true,
    of: (s: Float64Array, g: Float64Array) => of(s, g, axis),
  });
  if (directions < 3) return directions < 2 ? [] : [{ ...along(2), name, label: `${words} ${symbol}` }];
  return [
    { ...shared, name, label: `${words} |${symbol}|`, of: magnitude(of) },
    ...AXES.map((letter, axis) => ({ ...along(axis), name: `${name}-${letter}`, label: `${words} along ${letter}` })),
  ];
}

function fieldsFor({ dimension, velocities, isCylinder, system }: Shape): NamedField[] {
  const ofVelocity = VELOCITY_NAMES.map((name, axis): NamedField => {
    const synonyms = [...(axis ? [] : ["velocity"]), ...(isCylinder && name === "w" ? [] : [`v${AXES[axis]}`])];
    return { name, label: `velocity ${name}`, synonyms, reads: [name], signed: true, of: (s) => s[VELOCITY[axis]] };
  });
  const ifSystem = (make: (system: System) => NamedField[]) => (system ? make(system) : []);
  const hasW = velocities.includes("w");
  return [
    { name: "rho", label: "density ρ", synonyms: ["density"], reads: ["rho"], of: (s) => s[DENSITY] },
    ...ofVelocity.filter(({ name }) => velocities.includes(name)),
    { name: "p", label: "pressure p", synonyms: ["pressure"], reads: ["p"], of: (s) => s[PRESSURE] },
    ...ifSystem((gas) => [
      { name: "temperature", label: "temperature T", reads: ["rho", "p"], of: (s) => gas.temperature(s) },
    ]),
    { name: "speed", label: "speed |u|", reads: velocities, of: speedOf },
    ...ifSystem((gas) => [
      {
        name: "mach",
        label: "Mach number",
        reads: ["rho", ...velocities, "p"],
        of: (s) => speedOf(s) / gas.soundSpeed(s),
      },
      ...gas.fields,
    ]),
    ...crossProduct(
      "vorticity",
      "vorticity",
      "ω",
      velocities,
      hasW && isCylinder ? cylindricalCurl : curl,
      hasW ? 3 : velocities.length,
    ),
    ...crossProduct("baroclinic", "baroclinic term", "(∇ρ × ∇p) / ρ²", ["rho", "p"], baroclinic, dimension),
    {
      name: "schlieren",
      label: "density gradient |∇ρ|",
      reads: ["rho"],
      differentiates: true,
      of: magnitude((s, g, axis) => slope(s, g, DENSITY, axis)),
    },
  ];
}

function shapeOf(flow: Flow): Shape {
  const { dimension, problem } = flow;
  const velocities = VELOCITY_NAMES.filter((name, axis) => axis < dimension || problem?.velocities?.includes(name));
  return { dimension, velocities, isCylinder: powerOf(flow) === 1, system: problem && systemOf(problem) };
}

/** The fields that a flow gives. Only a result has derivatives. */
export function fieldsOf(flow: Flow): NamedField[] {
  return fieldsFor(shapeOf(flow)).filter(
    ({ reads, differentiates }) =>
      (flow.field || !differentiates) && reads.every((name) => flow.variables.includes(name)),
  );
}

/** All the fields of an ideal gas in 3D. */
const USUAL = fieldsFor({
  dimension: 3,
  velocities: [...VELOCITY_NAMES],
  isCylinder: false,
  system: systemOf({ domain: {}, gamma: DEFAULT_GAMMA }),
});

/** For help texts, without the components of vectors. */
export const QUANTITY_NAMES = USUAL.map(({ name }) => name).filter((name) => !/-.$/.test(name));

const isAmong = (fields: NamedField[], word: string): boolean =>
  fields.some(({ name, synonyms = [] }) => [name, ...synonyms].includes(word.toLowerCase()));

/** Whether a word names a field, in any case, even one that this flow does not give. */
export const isFieldName = (flow: Flow, word: string): boolean => isAmong([...USUAL, ...fieldsOf(flow)], word);

/** Whether a flow lacks a field that it would have in 3D. */
export function needsMoreAxes(flow: Flow, word: string): boolean {
  const shape = shapeOf(flow);
  const inSpace = { ...shape, dimension: 3, velocities: [...VELOCITY_NAMES], isCylinder: false };
  return !isAmong(fieldsFor(shape), word) && isAmong(fieldsFor(inSpace), word);
}
