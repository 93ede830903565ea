import { IdealGas } from "./euler/index.js";
import type { System, SystemSettings } from "./system.js";

/** The system of equations that a problem asks for. */
export function systemOf(problem: SystemSettings): System {
  return new IdealGas(problem);
}
