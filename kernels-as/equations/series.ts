// The flux as a Taylor series in time. The flux along an axis is c u + p n, where c = (rho, rho v, E + p) is what the
// velocity u carries. Term k of a product is the Cauchy sum (c u)_k = Σ_j c_(k−j) u_j (Dyson 2001), so
//
//     u_k = ((rho u)_k − Σ_(j<k) rho_(k−j) u_j) / rho_0,        p_k = (gamma − 1) (E_k − Σ_axes (rho u u)_k / 2).

import { eachAxis, overAxes } from "../grid";
import { add, Lane, mul, mulAdd, splat, sub } from "../lanes";
import { pressure, specificVolume } from "./gas";
import { DENSITY, ENERGY, eachVariable, MOMENTUM, PRESSURE, State, VARIABLES, VELOCITY } from "./variables";

// The factors that a term keeps after its conserved variables.
const SPEED: i32 = VARIABLES;
/** E + p. */
const ENTHALPY: i32 = SPEED + DIM;
/** In term 0 alone. */
const SPECIFIC_VOLUME: i32 = ENTHALPY + 1;
export const TERM_LENGTH: i32 = SPECIFIC_VOLUME + 1;

const UNROLLED: i32 = min(4, max(2, DEGREE));

/** Reads one entry of term j. */
export type Terms = (j: i32, entry: i32) => Lane;
/** Writes one entry of the term in hand. */
export type Keep = (entry: i32, value: Lane) => void;

export function keepFirstFactors(q: State, w: State, keep: Keep): void {
  keep(SPECIFIC_VOLUME, specificVolume(q));
  keep(ENTHALPY, add(q[ENERGY], w[PRESSURE]));
  for (let axis = 0; axis < unrolled(DIM); axis++) keep(SPEED + axis, w[VELOCITY + axis]);
}

export interface Fluxes {
  along: State[];
  /** rho u², which is the first axis's flux of its own momentum without the pressure. */
  ram: Lane;
}

/** Term k of the flux along each axis, from term k of the state and the terms before it. */
export function fluxTerm(k: i32, q: State, terms: Terms, keep: Keep): Fluxes {
  const carried = (j: i32) => eachVariable((v) => terms(j, v === ENERGY ? ENTHALPY : v));
  const velocity = (j: i32) => eachAxis((axis) => terms(j, SPEED + axis));

  // 1. All of (c u)_k but the products with u_k and with term k of the enthalpy, which are not yet known.
  const u0 = velocity(0);
  const sums = eachAxis((axis) => eachVariable((v) => (v === ENERGY ? splat(0) : mul(q[v], u0[axis]))));
  // Where k is a small constant, this leaves no loop.
  for (let j = 1; j < unrolled(UNROLLED); j++) if (j < k) addProducts(sums, carried(k - j), velocity(j));
  for (let j = UNROLLED; j < k; j++) addProducts(sums, carried(k - j), velocity(j));

  // 2. u_k, from the flux of mass.
  const perMass = terms(0, SPECIFIC_VOLUME);
  const uk = eachAxis((axis) => mul(sub(q[MOMENTUM + axis], sums[axis][DENSITY]), perMass));
  for (let axis = 0; axis < unrolled(DIM); axis++) keep(SPEED + axis, uk[axis]);
  addProducts(sums, carried(0), uk);

  // 3. p_k and the enthalpy, from the flux of momentum.
  const p = pressure(
    q[ENERGY],
    overAxes((axis) => sums[axis][MOMENTUM + axis]),
  );
  const enthalpy = add(q[ENERGY], p);
  keep(ENTHALPY, enthalpy);
  const along = eachAxis((axis) =>
    eachVariable((v) => {
      if (v === DENSITY) return q[MOMENTUM + axis];
      if (v === ENERGY) return mulAdd(enthalpy, u0[axis], sums[axis][v]);
      return v === MOMENTUM + axis ? add(sums[axis][v], p) : sums[axis][v];
    }),
  );
  return { along, ram: sums[0][MOMENTUM] };
}

function addProducts(sums: State[], carried: State, velocity: Lane[]): void {
  for (let v = 0; v < unrolled(VARIABLES); v++) {
    for (let axis = 0; axis < unrolled(DIM); axis++) sums[axis][v] = mulAdd(carried[v], velocity[axis], sums[axis][v]);
  }
}

/** Floating-point operations of `fluxTerm`. */
export function fluxTermFlops(k: i32): i32 {
  return 2 * DIM * VARIABLES * (k + 1) + 2 * DIM + 4;
}
