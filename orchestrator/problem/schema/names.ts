// The names that users choose: of parameters, definitions, tracers, and the columns of a history.

import { AXES } from "../../axes.js";
import { systemOf } from "../../systems/index.js";
import { VARIABLES } from "../../systems/state.js";
import { describeUndeclared } from "../conditions/state.js";
import { FUNCTIONS } from "../expression/operators.js";
import { type KeyPath, keyName, SettingError } from "../keys.js";
import { quote } from "../suggest.js";
import type { Problem } from "../types.js";
import { type Document, dimensionOf, matches, statePaths } from "./document.js";

/**
 * No parameter may have these names. Others, such as z and T, are free until a problem needs the variable that they
 * hide.
 */
const RESERVED = ["x", "y", "t", "pi", "gamma", "true", "false", "null", "this", "and", "or", "not"];

/** The columns of results, samples and exports, and the quantities that are plotted by name. */
const COLUMNS = [
  ...AXES,
  ...VARIABLES,
  ..."t T s r weight cell level troubled mass energy".split(" "),
  ..."density velocity pressure temperature vx vy vz speed mach e internal_energy entropy".split(" "),
  ..."vorticity baroclinic schlieren mesh momentumX momentumY momentumZ".split(" "),
];

function checkSpelling(name: string, path: KeyPath, fault: string): void {
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(name)) return;
  throw new SettingError(path, `${fault}. Use letters, digits and underscores, with a letter first.`);
}

export function checkParameterNames(document: Document): void {
  const taken = new Set(RESERVED);
  for (const path of [...matches(document, ["parameters", "*"]), ...matches(document, ["definitions", "*"])]) {
    const name = String(path[1]);
    const fault = `${quote(name)} cannot be a name in [${path[0]}]`;
    if (name === "gamma") throw new SettingError(path, `${fault}. It belongs at the top, above the first table.`);
    if (taken.has(name)) throw new SettingError(path, `${fault}: it has a meaning already. Choose another.`);
    if (name === "z" && dimensionOf(document) === 3) {
      throw new SettingError(path, `${fault} of a 3D problem: it would hide the coordinate z. Choose another.`);
    }
    checkSpelling(name, path, fault);
    taken.add(name);
  }
}

export function checkTracerNames(problem: Problem): void {
  const { tracers = [], parameters, definitions = {} } = problem;
  for (const [i, name] of tracers.entries()) {
    const [path, fault] = [["tracers", i], `${quote(name)} cannot be the name of a tracer`];
    checkSpelling(name, path, fault);
    const isKnown = [...RESERVED, "gas_constant"].includes(name) || FUNCTIONS.has(name) || name in Object.prototype;
    const reason =
      (tracers.indexOf(name) < i && "it is declared twice") ||
      (COLUMNS.includes(name) && "results have a column or a field of that name") ||
      (Object.hasOwn(parameters, name) && `parameters.${name} would hide it`) ||
      (Object.hasOwn(definitions, name) && `definitions.${name} would hide it`) ||
      (isKnown && "it has a meaning already");
    if (reason) throw new SettingError(path, `${fault}: ${reason}. Choose another.`);
  }
  for (const state of statePaths(problem)) {
    for (const path of matches(problem, [...state, "tracers", "*"])) {
      const name = String(path.at(-1));
      if (tracers.includes(name)) continue;
      throw new SettingError(path, `${keyName(path.slice(0, -2))} gives ${describeUndeclared(name, tracers)}`);
    }
  }
}

/** No two of a history's columns may have one name. */
export function checkHistoryNames(problem: Problem): void {
  const { integrals = {}, probes = {} } = problem.history ?? {};
  const { tracers, columns: variables, hasEnergy } = systemOf(problem);
  const owners = new Map([
    ["t", "the time"],
    ...(hasEnergy ? ["mass", "energy"] : ["mass"]).map((name) => [name, `the total ${name}`] as const),
    ...tracers.map((name) => [`${name}_mass`, `the mass of the tracer ${name}`] as const),
  ]);
  const claim = (path: KeyPath, columns: string[]) => {
    const name = String(path[2]);
    const fault = `${quote(name)} cannot be a name in history.${path[1]}`;
    checkSpelling(name, path, fault);
    for (const column of columns) {
      const owner = owners.get(column);
      if (owner) throw new SettingError(path, `${fault}: the column ${quote(column)} holds ${owner}. Choose another.`);
      owners.set(column, `a value of ${keyName(path)}`);
    }
  };
  for (const name of Object.keys(probes)) {
    claim(
      ["history", "probes", name],
      [...variables, "T"].map((variable) => `${name}_${variable}`),
    );
  }
  for (const name of Object.keys(integrals)) claim(["history", "integrals", name], [name]);
}
