import { overAxes, pressure } from "../euler/gas";
import { add, div, LANE, Lane, mul, splat, sub } from "../lanes";
import { ENERGY, VARIABLES } from "../layout";
import { CELL, PLANE, rotated } from "../slots";

// What `nodalFluxes` finds on the way, as planes after the state's own.
export const VELOCITY: i32 = CELL;
/** Total enthalpy per volume, E + p. */
export const ENTHALPY: i32 = VELOCITY + DIM * PLANE;
/** 1 / rho. */
export const VOLUME: i32 = ENTHALPY + PLANE;
export const EXTENDED_CELL: i32 = VOLUME + PLANE;

/** Floating-point operations for the fluxes at one node. */
export const NODAL_FLUX_FLOPS: i32 = DIM === 2 ? 17 : 9;

/** The flux of variable k, in the frame of an axis with momentum m and velocity u. The other momentum is n. @inline */
export function fluxOf(k: i32, m: Lane, n: Lane, u: Lane, p: Lane, enthalpy: Lane): Lane {
  return k === 0 ? m : k === 1 ? add(mul(m, u), p) : mul(k === ENERGY ? enthalpy : n, u);
}

/** The fluxes at the nodes of a packed state, which has room for an EXTENDED_CELL. */
export function nodalFluxes(state: usize, fluxes: usize): void {
  visitNodes(false, state, 0, fluxes);
}

/** What `fluxes` exceed the state's own fluxes by. */
export function excessFluxes(state: usize, fluxes: usize, excess: usize): void {
  visitNodes(true, state, fluxes, excess);
}

/** @inline */
function visitNodes(subtracts: bool, state: usize, minuend: usize, to: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const q = state + node;
    const volume = div(splat(1), load<Lane>(q));
    const m = load<Lane>(q, PLANE);
    const n = load<Lane>(q, DIM * PLANE);
    const energy = load<Lane>(q, ENERGY * PLANE);
    const u = mul(m, volume);
    const v = mul(n, volume);
    const p = pressure(energy, overAxes(mul(m, u), mul(n, v)));
    const enthalpy = add(energy, p);
    if (!subtracts) {
      store<Lane>(q, volume, VOLUME);
      store<Lane>(q, enthalpy, ENTHALPY);
      store<Lane>(q, u, VELOCITY);
      if (DIM === 2) store<Lane>(q, v, VELOCITY + PLANE);
    }
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        const flux = axis ? fluxOf(rotated(k, 1), n, m, v, p, enthalpy) : fluxOf(k, m, n, u, p, enthalpy);
        const value = subtracts ? sub(load<Lane>(minuend + node, axis * CELL + k * PLANE), flux) : flux;
        store<Lane>(to + node, value, axis * CELL + k * PLANE);
      }
    }
  }
}
