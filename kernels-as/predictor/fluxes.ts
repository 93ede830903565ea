import { overAxes, pressure } from "../euler/gas";
import { add, div, LANE, Lane, mul, splat } from "../lanes";
import { ENERGY } from "../layout";
import { CELL, PLANE } from "../slots";

// What `nodalFluxes` finds on the way, as planes after the state's own.
export const VELOCITY: i32 = CELL;
/** Total enthalpy per volume, E + p. */
export const ENTHALPY: i32 = VELOCITY + DIM * PLANE;
/** 1 / rho. */
export const VOLUME: i32 = ENTHALPY + PLANE;
export const EXTENDED_CELL: i32 = VOLUME + PLANE;

/** The fluxes at the nodes of a packed state, which has room for an EXTENDED_CELL. */
export function nodalFluxes(state: usize, fluxes: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = state + node;
    const f = fluxes + node;
    const volume = div(splat(1), load<Lane>(q));
    const m = load<Lane>(q, PLANE);
    const n = load<Lane>(q, DIM * PLANE);
    const energy = load<Lane>(q, ENERGY * PLANE);
    const u = mul(m, volume);
    const v = mul(n, volume);
    const p = pressure(energy, overAxes(mul(m, u), mul(n, v)));
    const enthalpy = add(energy, p);
    store<Lane>(q, volume, VOLUME);
    store<Lane>(q, enthalpy, ENTHALPY);
    store<Lane>(q, u, VELOCITY);
    store<Lane>(f, m);
    store<Lane>(f, add(mul(m, u), p), PLANE);
    store<Lane>(f, mul(enthalpy, u), ENERGY * PLANE);
    if (DIM === 2) {
      store<Lane>(q, v, VELOCITY + PLANE);
      store<Lane>(f, mul(n, u), 2 * PLANE);
      store<Lane>(f, n, CELL);
      store<Lane>(f, mul(m, v), CELL + PLANE);
      store<Lane>(f, add(mul(n, v), p), CELL + 2 * PLANE);
      store<Lane>(f, mul(enthalpy, v), CELL + ENERGY * PLANE);
    }
  }
}

/** Floating-point operations at one node. */
export const NODAL_FLUX_FLOPS: i32 = DIM === 2 ? 17 : 9;
