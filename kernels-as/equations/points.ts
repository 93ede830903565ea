// The equations at one unpacked point, for the few faces that are worked on alone.

import { scatter } from "../lanes";
import { conserved, normalFlux } from "./gas";
import { gatherState, mirrored, rotated, scatterState, VARIABLES } from "./variables";

/** Writes the flux of a state that is in a face's frame. */
export function writeNormalFlux(state: usize, flux: usize, plane: i32): void {
  scatterState(flux, flux, plane, normalFlux(gatherState(state, state, plane)));
}

/** Writes a boundary point's primitive state as a conserved one, in the frame of a face across `axis`. */
export function writeConserved(point: usize, axis: i32, state: usize, plane: i32): void {
  const q = conserved(gatherState(point, point, 8));
  for (let k = 0; k < unrolled(VARIABLES); k++) {
    const at = state + rotated(k, axis) * plane;
    scatter(at, at, q[k]);
  }
}

/** Makes a state its mirror image in a wall across `axis`. */
export function reflect(state: usize, plane: i32, axis: i32): void {
  const at = state + mirrored(axis) * plane;
  store<f64>(at, -load<f64>(at));
}
