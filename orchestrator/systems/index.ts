// The one place that knows which systems there are.

import { IdealGas } from "./euler/index.js";
import { IsothermalGas } from "./isothermal/index.js";
import type { System, SystemKind, SystemSettings } from "./system.js";

// The library and the commands `riemann` and `diagnose characteristics` offer these for the ideal gas.
export { characteristicVariables, type Eigensystem, eigensystem } from "./euler/characteristics.js";
export { DEFAULT_GAMMA } from "./euler/checks.js";
export { solveRiemann } from "./euler/riemann.js";

/** The systems that a problem asks for by a key of their own, in place of the ideal gas. */
const OTHERS: SystemKind[] = [IsothermalGas];

export const SYSTEM_KEYS: string[] = OTHERS.map(({ key }) => key);

/** The class of a problem's system. The problem need not be valid yet. */
export function kindOf(problem: object): SystemKind {
  return OTHERS.find(({ key }) => Reflect.get(problem, key) !== undefined) ?? IdealGas;
}

/** The system of equations that a problem asks for. */
export function systemOf(problem: SystemSettings): System {
  return new (kindOf(problem))(problem);
}
