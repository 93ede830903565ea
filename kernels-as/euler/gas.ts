// The ideal gas. In 1D, callers pass anything for v and the compiler drops it.
// Terms along x and y are added to each other first, so that exchanging the axes keeps every bit.

import { add, div, gather, Lane, mul, root, scatter, splat, sub } from "../lanes";
import { ENERGY, ENERGY_PER_PRESSURE, GAMMA, GAMMA_LESS_ONE } from "../layout";

/** x + y in 2D, and x in 1D. @inline */
export function overAxes(x: Lane, y: Lane): Lane {
  return DIM === 2 ? add(x, y) : x;
}

/** `twiceKinetic` is momentum · velocity. @inline */
export function pressure(energy: Lane, twiceKinetic: Lane): Lane {
  return mul(load<Lane>(GAMMA_LESS_ONE), sub(energy, mul(splat(0.5), twiceKinetic)));
}

/** @inline */
export function totalEnergy(rho: Lane, u: Lane, v: Lane, p: Lane): Lane {
  const kinetic = mul(mul(splat(0.5), rho), overAxes(mul(u, u), mul(v, v)));
  return add(mul(p, load<Lane>(ENERGY_PER_PRESSURE)), kinetic);
}

/** @inline */
export function soundSpeed(rho: Lane, p: Lane): Lane {
  return root(div(mul(load<Lane>(GAMMA), p), rho));
}

/** The flux along the first momentum's axis, of one unpacked state. */
export function normalFlux(state: usize, flux: usize, plane: i32): void {
  const m = single(state + plane);
  const n = single(state + 2 * plane);
  const energy = single(state + ENERGY * plane);
  const volume = div(splat(1), single(state));
  const u = mul(m, volume);
  const p = pressure(energy, overAxes(mul(m, u), mul(n, mul(n, volume))));
  putSingle(flux, m);
  putSingle(flux + plane, add(mul(m, u), p));
  if (DIM === 2) putSingle(flux + 2 * plane, mul(n, u));
  putSingle(flux + ENERGY * plane, mul(add(energy, p), u));
}

/** The conserved state of a boundary point's rho, u, v and p, with the momentum along `axis` first. */
export function conservedPoint(point: usize, axis: i32, state: usize, plane: i32): void {
  const rho = single(point);
  const u = single(point + 8 + 8 * axis);
  const v = single(point + 16 - 8 * axis);
  putSingle(state, rho);
  putSingle(state + plane, mul(rho, u));
  if (DIM === 2) putSingle(state + 2 * plane, mul(rho, v));
  putSingle(state + ENERGY * plane, totalEnergy(rho, u, v, single(point + 24)));
}

function single(at: usize): Lane {
  return gather(at, at);
}

function putSingle(at: usize, value: Lane): void {
  scatter(at, at, value);
}
