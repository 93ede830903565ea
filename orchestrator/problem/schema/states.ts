// What a problem's states say about its gas: which velocities it carries, and whether T stands in for p.

import { dimensionOf } from "../../axes.js";
import { kindOf, systemOf } from "../../systems/index.js";
import { VELOCITY_NAMES } from "../../systems/state.js";
import { type KeyPath, keyName, SettingError } from "../keys.js";
import type { Domain, Problem } from "../types.js";
import { statePaths, valueAt } from "./document.js";

/** The velocities that the gas can carry across a domain's axes. A sphere's symmetry allows none. */
export function velocitiesAcross(domain: Domain): string[] {
  return domain.geometry === "spherical" ? [] : VELOCITY_NAMES.slice(dimensionOf(domain));
}

/** The same problem, with a gas that carries these velocities too. */
export function carrying(problem: Problem, names: readonly string[]): Problem {
  const dimension = dimensionOf(problem.domain);
  const wanted = [...(problem.velocities ?? []), ...names];
  const velocities = VELOCITY_NAMES.filter((name, axis) => axis < dimension || wanted.includes(name));
  const { velocities: _, ...rest } = problem;
  return velocities.length > dimension ? { ...problem, velocities } : rest;
}

/** The velocities that the problem's own text gives as anything but a plain 0. */
export function writtenVelocities(problem: Problem): string[] {
  return VELOCITY_NAMES.slice(dimensionOf(problem.domain)).filter((name) => {
    const paths = statePaths(problem).map((path) => [...path, name]);
    const path = paths.find((key) => Number(valueAt(problem, key) ?? 0) !== 0);
    const isGiven = path !== undefined || problem.velocities?.includes(name);
    if (!isGiven || velocitiesAcross(problem.domain).includes(name)) return isGiven;
    const fault = `${path ? keyName(path) : `the velocity ${name}`} has no meaning in a sphere, whose gas moves along the radius`;
    throw new SettingError(path ?? ["velocities"], `${fault}. Remove it, or use geometry = "cylindrical".`);
  });
}

/** The keys at which a problem gives a temperature. */
export function temperatureKeys(problem: Problem): KeyPath[] {
  return statePaths(problem)
    .map((path) => [...path, "T"])
    .filter((path) => valueAt(problem, path) !== undefined);
}

/** A parameter called gas_constant is not the key of that name. This says so, where the key is left at 1. */
export function hiddenGasConstant({ gas_constant, parameters }: Problem): string | undefined {
  if (gas_constant !== undefined || !Object.hasOwn(parameters, "gas_constant")) return undefined;
  const advice = 'For the parameter to count, write gas_constant = "gas_constant" above the first table.';
  return `parameters.gas_constant is not the key gas_constant. ${advice}`;
}

export function checkTemperatures(problem: Problem): void {
  const hidden = hiddenGasConstant(problem);
  const columns = statePaths(problem).map((path) => [...path, "columns", "T"]);
  const given = [...temperatureKeys(problem), ...columns].find((path) => valueAt(problem, path) !== undefined);
  for (const path of temperatureKeys(problem)) {
    const state = path.slice(0, -1);
    if (valueAt(problem, [...state, "p"]) !== undefined) {
      throw new SettingError(path, `${keyName(state)} has both p and T. Give one: p is rho * gas_constant * T.`);
    }
    if (state[0] === "solution" && problem.solution?.rho === undefined) {
      throw new SettingError(path, "solution.T needs solution.rho, since it is the pressure that is compared.");
    }
  }
  if (hidden && given) throw new SettingError(given, `${keyName(given)} needs the gas constant, and ${hidden}`);
}

/** Refuses the settings that contradict the problem's system. */
export function checkSystem(problem: Problem): void {
  const [{ key }, { hasEnergy, setting }] = [kindOf(problem), systemOf(problem)];
  if (problem.cooling && !hasEnergy) {
    throw new SettingError(["cooling"], `a gas with ${setting} has no heat to lose. Remove [cooling], or ${key}.`);
  }
  const table = (["parameters", "definitions"] as const).find((name) => valueAt(problem, [name, key]) !== undefined);
  if (table && valueAt(problem, [table, key]) !== valueAt(problem, [key])) {
    const advice = `Give it another name, or write ${key} = "${key}" above the first table.`;
    throw new SettingError([table, key], `${table}.${key} hides the key ${setting}. ${advice}`);
  }
}
