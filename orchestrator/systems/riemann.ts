// What the exact Riemann solutions of all systems share.

import { DENSITY, PRESSURE, VELOCITY } from "./state.js";

/** Density, velocity and pressure. An absent velocity is 0. */
export interface GasState {
  rho: number;
  u?: number;
  v?: number;
  p: number;
}

/** The speeds of a wave's outer and inner edges, which are equal at a shock. A side that is vacuum has "none". */
export interface RiemannWave {
  kind: "shock" | "rarefaction" | "none";
  head: number;
  tail: number;
}

export interface RiemannSolution {
  /** True if a vacuum lies between the two waves' tails. `star` is then 0, but for `u`: the mean of their speeds. */
  vacuum: boolean;
  /** The state between the waves. Its `u` is the speed of the contact. */
  star: { p: number; u: number; rhoLeft: number; rhoRight: number };
  leftWave: RiemannWave;
  rightWave: RiemannWave;
  /** rho, u, v, p at `speed` = (x - x0) / t. In a vacuum, u is `speed`, which joins the edges of the gas. */
  at(speed: number, out?: Float64Array): Float64Array;
}

export function fill(out: Float64Array, rho: number, u: number, v: number, p: number): Float64Array {
  out[DENSITY] = rho;
  out[VELOCITY[0]] = u;
  out[VELOCITY[1]] = v;
  out[PRESSURE] = p;
  return out;
}
