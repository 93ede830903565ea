// A fluid's flux as a Taylor series in time. Along an axis n it is c u + p n, where the velocity u carries the quantities c.
// Term k of a product is the Cauchy sum (c u)_k = Σ_j c_(k−j) u_j. Since rho u is known, that gives the velocity's terms:
//
//     u_k = ((rho u)_k − Σ_(j<k) rho_(k−j) u_j) / rho_0.

import { eachAxis } from "../../grid";
import { add, Lane, mul, mulAdd, splat, sub } from "../../lanes";
import { Fluxes, Keep, Terms } from "../series";
import { eachVariable, State, VARIABLES } from "../state";
import { ENERGY, HAS_ENERGY } from "../variables";
import { specificVolume } from "./motion";
import { DENSITY, MOMENTUM, VELOCITY } from "./variables";

// Each term keeps these factors after its conserved variables.
const SPEED: i32 = VARIABLES;
/** What is carried in the energy's place, if there is one: the enthalpy E + p. */
export const ENTHALPY: i32 = SPEED + VELOCITIES;
/** Only term 0 has this. */
const SPECIFIC_VOLUME: i32 = ENTHALPY + i32(HAS_ENERGY);
export const TERM_LENGTH: i32 = SPECIFIC_VOLUME + 1;

const UNROLLED: i32 = min(4, max(2, DEGREE));

export function keepFirstVelocity(q: State, w: State, keep: Keep): void {
  keep(SPECIFIC_VOLUME, specificVolume(q));
  for (let n = 0; n < unrolled(VELOCITIES); n++) keep(SPEED + n, w[VELOCITY + n]);
}

export function velocityTerm(terms: Terms, j: i32): Lane[] {
  return registers(VELOCITIES, (n) => terms(j, SPEED + n));
}

/**
 * Term k of c u for each component of the velocity. The energy's entry lacks the product with term k of the enthalpy,
 * which needs the pressure.
 */
export function carriedTerm(k: i32, q: State, terms: Terms, keep: Keep): State[] {
  const carried = (j: i32) => eachVariable((v) => terms(j, v === ENERGY ? ENTHALPY : v));

  // 1. The products that do not hold u_k.
  const u0 = velocityTerm(terms, 0);
  const sums = registers(VELOCITIES, (n) => eachVariable((v) => (v === ENERGY ? splat(0) : mul(q[v], u0[n]))));
  // Where k is a small constant, this leaves no loop.
  for (let j = 1; j < unrolled(UNROLLED); j++) if (j < k) addProducts(sums, carried(k - j), velocityTerm(terms, j));
  for (let j = UNROLLED; j < k; j++) addProducts(sums, carried(k - j), velocityTerm(terms, j));

  // 2. u_k, from the flux of mass, and the products with it.
  const perMass = terms(0, SPECIFIC_VOLUME);
  const uk = registers(VELOCITIES, (n) => mul(sub(q[MOMENTUM + n], sums[n][DENSITY]), perMass));
  for (let n = 0; n < unrolled(VELOCITIES); n++) keep(SPEED + n, uk[n]);
  addProducts(sums, carried(0), uk);
  return sums;
}

function addProducts(sums: State[], carried: State, velocity: Lane[]): void {
  for (let v = 0; v < unrolled(VARIABLES); v++) {
    for (let n = 0; n < unrolled(VELOCITIES); n++) sums[n][v] = mulAdd(carried[v], velocity[n], sums[n][v]);
  }
}

/** Completes a term of the flux, from those of the state, of c u and of the pressure. */
export function withPressure(q: State, sums: State[], p: Lane): Fluxes {
  const along = eachAxis((axis) =>
    eachVariable((v) => {
      if (v === DENSITY) return q[MOMENTUM + axis];
      return v === MOMENTUM + axis ? add(sums[axis][v], p) : sums[axis][v];
    }),
  );
  return { along, ram: registers(VELOCITIES, (n) => sums[n][MOMENTUM + n]) };
}

/** Floating-point operations of `fluxTerm`. */
export function fluxTermFlops(k: i32): i32 {
  return 2 * DIM * VARIABLES * (k + 1) + 2 * DIM + 4;
}
