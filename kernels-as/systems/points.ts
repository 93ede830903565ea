// What follows from any system's equations at one point. A face's frame is the one whose first axis is its normal.

import { negate } from "../grid";
import { scatter } from "../lanes";
import * as system from "./index";
import { gatherState, State, scatterState, VARIABLES } from "./state";
import { isMirrored, POSITIVES, rotated, TRACER } from "./variables";

/** The flux through a face, of a conserved state in that face's frame. */
export function normalFlux(q: State): State {
  return system.flux(q, system.primitive(q), 0);
}

/** Writes that flux for an unpacked state. */
export function writeNormalFlux(state: usize, flux: usize, plane: i32): void {
  scatterState(flux, flux, plane, normalFlux(gatherState(state, state, plane)));
}

/** Writes a boundary point's primitive state as a conserved one, in the frame of a face across `axis`. */
export function writeConserved(point: usize, axis: i32, state: usize, plane: i32): void {
  const q = system.conserved(gatherState(point, point, 8));
  for (let k = 0; k < unrolled(VARIABLES); k++) {
    const at = state + rotated(k, axis) * plane;
    scatter(at, at, q[k]);
  }
}

/** Makes an unpacked state its mirror image in a wall across `axis`. */
export function reflect(state: usize, plane: i32, axis: i32): void {
  for (let k = 0; k < unrolled(TRACER); k++) {
    if (isMirrored(k, axis)) negate(state + k * plane);
  }
}

/** Whether a conserved state, whose variables lie side by side, is physical. The host asks this too. */
export function isPhysicalState(state: usize): bool {
  for (let which = 0; which < POSITIVES; which++) if (!(system.positiveQuantity(which, state, 8) > 0)) return false;
  return true;
}
