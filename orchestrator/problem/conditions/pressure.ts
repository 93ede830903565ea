// A system without an energy equation has its pressure from the density, and passes over any other that it is given.

import { systemOf } from "../../systems/index.js";
import { DENSITY, newState, PRESSURE } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { Scope } from "../expression/expression.js";
import { keyName, locatorOf } from "../keys.js";
import { statePaths, valueAt } from "../schema/document.js";
import type { Problem, StateValues } from "../types.js";
import { compileState, extentOf, keyOf, probePoints } from "./state.js";

/** To the five or six digits that a table may have. */
export const agrees = (given: number, own: number): boolean => !(Math.abs(given - own) > 1e-4 * own);

export function passedOver(what: string, { setting }: System): string {
  return `${what} is passed over: it contradicts ${setting}, by which the pressure follows from the density.`;
}

/** Whether the system keeps a pressure, or a temperature, that comes with this density. */
export function keeps(system: System, density: number, value: number, isTemperature: boolean): boolean {
  const state = newState(system);
  state[DENSITY] = density;
  state[PRESSURE] = isTemperature ? system.pressureAt(density, value) : value;
  return agrees(state[PRESSURE], system.complete(state)[PRESSURE]);
}

/** A sentence for each block and segment whose p or T the system does not keep. */
export function unusedPressures(problem: Problem): string[] {
  const system = systemOf(problem);
  if (system.hasEnergy) return [];
  const [scope, points] = [Scope.of(problem), probePoints(extentOf(problem.domain), [8])];
  return statePaths(problem).flatMap((path) => {
    const written = valueAt(problem, path) as StateValues;
    const { [DENSITY]: density, [PRESSURE]: value } = compileState(written, system, scope, path);
    if (!value || path[0] === "solution") return [];
    const isTemperature = written.T !== undefined;
    const isKept = ([x, y, z]: number[]) =>
      keeps(system, density?.at(x, y, z, 0) ?? 1, value.at(x, y, z, 0), isTemperature);
    if ((density || isTemperature) && points.every(isKept)) return [];
    const key = [...path, ...keyOf(system, PRESSURE, written)];
    return `${locatorOf(problem)(key)}: ${passedOver(keyName(key), system)}`;
  });
}
