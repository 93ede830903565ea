// Checks on what users pass to the functions of the ideal gas.

import { InputError } from "../../errors.js";
import type { GasState } from "../riemann.js";

export const DEFAULT_GAMMA = 1.4;

export function checkGamma(gamma: number): void {
  if (!(Number.isFinite(gamma) && gamma > 1)) throw new InputError(`gamma is ${gamma}. It must be above 1.`);
}

/** Refuses an unphysical state. With `allowZero`, cold gas (p = 0) and vacuum (rho = p = 0) pass. */
export function checkState(name: string, { rho, u = 0, v = 0, p }: GasState, allowZero = false): void {
  for (const [variable, value] of Object.entries({ rho, u, v, p })) {
    const signed = variable === "u" || variable === "v";
    if (Number.isFinite(value) && (signed || value > 0 || (allowZero && value === 0))) continue;
    const wanted = signed ? "a finite number" : `positive${allowZero ? ", or 0 for a vacuum" : ""}`;
    throw new InputError(`${name} has ${variable} = ${value}. It must be ${wanted}.`);
  }
  if (rho === 0 && p > 0) throw new InputError(`${name} has rho = 0 and p = ${p}. A vacuum has p = 0 too.`);
}
