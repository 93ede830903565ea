import type { Scheme } from "../problem/types.js";

/** A step's Courant number: cfl times 2 / ((N+1)(N+2)), which is at or just below the limit of ADER-DG at each degree. */
export function courantNumber({ cfl, degree }: Scheme): number {
  return (cfl * 2) / ((degree + 1) * (degree + 2));
}

/** Whether no wave crosses more than one subcell in a step. */
export function subcellsAreStable(scheme: Scheme): boolean {
  return courantNumber(scheme) * (2 * scheme.degree + 1) <= 1;
}
