// Radial symmetry. The radius is the first axis, and a volume grows as its power RADIAL, a. Then
//
//     dq/dt + dF/dr + dG/dy = −(a / r) (F − p n).

import { Lane, mul, splat } from "../lanes";
import { bulkModulus } from "./gas";
import { DENSITY, eachVariable, MOMENTUM, PRESSURE, State, VELOCITY } from "./variables";

/** F − p n, from the flux along the radius and its ram pressure. */
export function carriedOutwards(flux: State, ram: Lane): State {
  return eachVariable((k) => (k === MOMENTUM ? ram : flux[k]));
}

/** What the primitive variables lose for each unit of a / r. */
export function thinning(w: State): State {
  return eachVariable((k) => {
    if (k === DENSITY) return mul(w[DENSITY], w[VELOCITY]);
    return k === PRESSURE ? mul(bulkModulus(w[PRESSURE]), w[VELOCITY]) : splat(0);
  });
}
