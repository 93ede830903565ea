// The ranges of density, pressure, entropy and wave speed over the points of two packed cells.

import { overAxes, pressure } from "../euler/gas";
import {
  add,
  addBits,
  both,
  div,
  everywhere,
  greatest,
  keepBits,
  LANE,
  Lane,
  least,
  less,
  Mask,
  magnitude,
  mul,
  mulAdd,
  root,
  scatter,
  shiftBitsDown,
  splat,
  sub,
} from "../lanes";
import { BOUNDS, CELL_SUBCELLS, ENERGY, GAMMA, NODES, SIDES, SLICE_BOUNDS, SLOT_SPEEDS } from "../layout";

// A survey. It starts with a slice's bounds, in their order.
export const RHO_MIN: i32 = 0;
export const RHO_MAX: i32 = LANE;
export const P_MIN: i32 = 2 * LANE;
export const P_MAX: i32 = 3 * LANE;
export const ENTROPY_MIN: i32 = 4 * LANE;
export const ENTROPY_MAX: i32 = 5 * LANE;
const SPEEDS: i32 = 6 * LANE;
/** The greatest squared difference of the velocity from that at the middle point. */
export const SHEAR: i32 = 8 * LANE;
const PRESSURES: i32 = 9 * LANE;
/** Room for the pressures at the subcells, or at the faces and corners, which at degree 1 are more. */
export const SURVEY_BYTES: i32 = PRESSURES + (CELL_SUBCELLS + SIDES * NODES + 4) * LANE;

/** Below this share of the energy, a polynomial's pressure is round-off, whose sign depends on the order of sums. */
export const PRESSURE_MARGIN: f64 = 1e-13;

/** Whether every point is finite, with positive density and a pressure above `margin` times its energy. @inline */
export function survey(state: usize, points: i32, plane: i32, margin: f64, withSpeeds: bool, out: usize): Mask {
  const middle = state + (points >> 1) * LANE;
  const uMiddle = div(load<Lane>(middle + plane), load<Lane>(middle));
  const vMiddle = div(load<Lane>(middle + DIM * plane), load<Lane>(middle));
  let physical = everywhere(true);
  let rhoMin = splat(Infinity);
  let pMin = splat(Infinity);
  let rhoMax = splat(0);
  let pMax = splat(0);
  let speedX = splat(0);
  let speedY = splat(0);
  let shear = splat(0);
  for (let at = 0; at < points * LANE; at += LANE) {
    const rho = load<Lane>(state + at);
    const m = load<Lane>(state + plane + at);
    const n = load<Lane>(state + DIM * plane + at);
    const energy = load<Lane>(state + ENERGY * plane + at);
    const volume = div(splat(1), rho);
    const u = mul(m, volume);
    const v = mul(n, volume);
    const p = pressure(energy, overAxes(mul(m, u), mul(n, v)));
    store<Lane>(out + at, p, PRESSURES);
    // A NaN or an infinite energy anywhere fails this comparison.
    physical = both(physical, less(mul(splat(margin), energy), p));
    rhoMin = least(rhoMin, rho);
    rhoMax = greatest(rhoMax, rho);
    pMin = least(pMin, p);
    pMax = greatest(pMax, p);
    if (withSpeeds) {
      const c = root(mul(mul(load<Lane>(GAMMA), p), volume));
      speedX = greatest(speedX, add(magnitude(u), c));
      if (DIM === 2) speedY = greatest(speedY, add(magnitude(v), c));
      const du = sub(u, uMiddle);
      const dv = sub(v, vMiddle);
      shear = greatest(shear, overAxes(mul(du, du), mul(dv, dv)));
    }
  }
  store<Lane>(out, rhoMin, RHO_MIN);
  store<Lane>(out, rhoMax, RHO_MAX);
  store<Lane>(out, pMin, P_MIN);
  store<Lane>(out, pMax, P_MAX);
  store<Lane>(out, speedX, SPEEDS);
  store<Lane>(out, speedY, SPEEDS + LANE);
  store<Lane>(out, shear, SHEAR);
  return both(both(physical, less(splat(0), least(rhoMin, pMin))), less(rhoMax, splat(Infinity)));
}

/** Adds the range of the log entropy to a survey of subcells. */
export function surveyEntropy(state: usize, out: usize): void {
  let lowest = splat(Infinity);
  let highest = splat(-Infinity);
  for (let at = 0; at < CELL_SUBCELLS * LANE; at += LANE) {
    const entropy = logEntropy(load<Lane>(state + at), load<Lane>(out + at, PRESSURES));
    lowest = least(lowest, entropy);
    highest = greatest(highest, entropy);
  }
  store<Lane>(out, lowest, ENTROPY_MIN);
  store<Lane>(out, highest, ENTROPY_MAX);
}

/** ln(p / rho^gamma). @inline */
export function logEntropy(rho: Lane, p: Lane): Lane {
  return sub(logarithm(p), mul(load<Lane>(GAMMA), logarithm(rho)));
}

const ONE_BITS: i64 = 0x3ff0000000000000;
const ROOT_HALF_BITS: i64 = 0x3fe6a09e00000000;
const MANTISSA_BITS: i64 = 0x000fffffffffffff;
const TWO_TO_52_BITS: i64 = 0x4330000000000000;

/** ln x to 1e-9, for x = 2^e m with m in [√½, √2): e ln 2 + 2 artanh((m - 1) / (m + 1)). @inline */
function logarithm(x: Lane): Lane {
  const shifted = addBits(x, ONE_BITS - ROOT_HALF_BITS);
  const exponent = sub(addBits(shiftBitsDown(shifted, 52), TWO_TO_52_BITS), splat(4503599627370496.0 + 1023));
  const m = addBits(keepBits(shifted, MANTISSA_BITS), ROOT_HALF_BITS);
  const z = div(sub(m, splat(1)), add(m, splat(1)));
  const zz = mul(z, z);
  let series = mulAdd(zz, splat(2.0 / 9), splat(2.0 / 7));
  series = mulAdd(zz, series, splat(2.0 / 5));
  series = mulAdd(zz, series, splat(2.0 / 3));
  series = mulAdd(zz, series, splat(2));
  return mulAdd(exponent, splat(Math.LN2), mul(z, series));
}

export function saveBounds(survey: usize, sliceA: usize, sliceB: usize): void {
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    scatter(sliceA + SLICE_BOUNDS + 8 * k, sliceB + SLICE_BOUNDS + 8 * k, load<Lane>(survey, k * LANE));
  }
}

export function saveSpeeds(survey: usize, a: usize, b: usize): void {
  for (let axis = 0; axis < unrolled(2); axis++) {
    scatter(a + SLOT_SPEEDS + 8 * axis, b + SLOT_SPEEDS + 8 * axis, load<Lane>(survey, SPEEDS + axis * LANE));
  }
}
