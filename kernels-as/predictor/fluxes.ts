// Fluxes at the nodes of a packed state. They are a packed CELL for each axis and, in radial symmetry,
// a plane of ram pressure.

import { flux, primitive } from "../equations/gas";
import { keepFirstFactors, TERM_LENGTH } from "../equations/series";
import { eachVariable, loadState, MOMENTUM, storeState, VELOCITY } from "../equations/variables";
import { LANE, Lane, mul, sub } from "../lanes";
import { CELL, PLANE } from "../slots";

/** A state with the factors of its flux after it. */
export const TERM: i32 = TERM_LENGTH * PLANE;

export const RAM: i32 = DIM * CELL;
export const FLUX_BYTES: i32 = RAM + min(1, RADIAL) * PLANE;

/** `state` has room for a TERM, and gets its factors. */
export function nodalFluxes(state: usize, fluxes: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = loadState(state + node, 0, PLANE);
    const w = primitive(q);
    keepFirstFactors(q, w, (entry, value) => store<Lane>(state + node, value, entry * PLANE));
    for (let axis = 0; axis < unrolled(DIM); axis++) storeState(fluxes + node, axis * CELL, PLANE, flux(q, w, axis));
    if (RADIAL > 0) store<Lane>(fluxes + node, mul(q[MOMENTUM], w[VELOCITY]), RAM);
  }
}

/** What `fluxes` exceed the state's own fluxes by. */
export function excessFluxes(state: usize, fluxes: usize, excess: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = loadState(state + node, 0, PLANE);
    const w = primitive(q);
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      const own = flux(q, w, axis);
      const given = loadState(fluxes + node, axis * CELL, PLANE);
      storeState(
        excess + node,
        axis * CELL,
        PLANE,
        eachVariable((k) => sub(given[k], own[k])),
      );
    }
  }
}
