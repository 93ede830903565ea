// Fluxes at the nodes of a packed state. They are a packed CELL for each axis, and then any plane that the geometry needs.

import { LANE, Lane, mul, sub } from "../../lanes";
import { CELL, PLANE } from "../../memory/slots";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { eachVariable, loadState, storeState } from "../../systems/state";
import { MOMENTUM, VELOCITY } from "../../systems/variables";

/** A state with the factors of its flux after it. */
export const TERM: i32 = system.TERM_LENGTH * PLANE;

export const EXTRA_FLUX: i32 = DIM * CELL;
export const FLUX_BYTES: i32 = EXTRA_FLUX + geometry.EXTRA_FLUXES * PLANE;

/** Also writes the factors of the flux after the state, which must have room for a TERM. */
export function nodalFluxes(state: usize, fluxes: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = loadState(state + node, 0, PLANE);
    const w = system.primitive(q);
    system.keepFirstFactors(q, w, (entry, value) => store<Lane>(state + node, value, entry * PLANE));
    for (let axis = 0; axis < unrolled(DIM); axis++)
      storeState(fluxes + node, axis * CELL, PLANE, system.flux(q, w, axis));
    const ram = registers(VELOCITIES, (n) => mul(q[MOMENTUM + n], w[VELOCITY + n]));
    if (geometry.EXTRA_FLUXES) store<Lane>(fluxes + node, geometry.extraFlux(ram), EXTRA_FLUX);
  }
}

/** Writes `fluxes` less the fluxes of `state` itself. */
export function excessFluxes(state: usize, fluxes: usize, excess: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = loadState(state + node, 0, PLANE);
    const w = system.primitive(q);
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      const own = system.flux(q, w, axis);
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
