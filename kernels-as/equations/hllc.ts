// The HLLC flux between primitive states in a face's frame, in three steps (Toro 2009, section 10.4).
// It is written so that a mirror image keeps every bit.

import { add, choose, div, greatest, half, Lane, least, less, mul, splat, sub } from "../lanes";
import { VACUUM } from "../layout";
import { totalEnergy } from "./gas";
import { DENSITY, ENERGY, eachVariable, MOMENTUM, PRESSURE, State, VELOCITY } from "./variables";

/** 1. The outer waves' speeds, after Davis (1988). */
export function outerWaves(left: State, right: State, cL: Lane, cR: Lane): Lane[] {
  const uL = left[VELOCITY];
  const uR = right[VELOCITY];
  return [least(sub(uL, cL), sub(uR, cR)), greatest(add(uL, cL), add(uR, cR))];
}

/** 2. The contact's speed S* and pressure p*, from the mass that crosses each outer wave, and the wave S of step 3. */
export function fanBetween(left: State, right: State, waves: Lane[]): Lane[] {
  const zero = splat(0);
  const uL = left[VELOCITY];
  const uR = right[VELOCITY];
  const waveL = waves[0];
  const waveR = waves[1];
  const massL = mul(left[DENSITY], sub(waveL, uL));
  const massR = mul(right[DENSITY], sub(waveR, uR));
  const imbalance = add(sub(right[PRESSURE], left[PRESSURE]), sub(mul(massL, uL), mul(massR, uR)));
  const contact = div(imbalance, sub(massL, massR));
  const balance = half(
    add(add(left[PRESSURE], mul(massL, sub(contact, uL))), add(right[PRESSURE], mul(massR, sub(contact, uR)))),
  );
  // Where gas parts fast enough to leave a vacuum, a negative p* would pull it back, and heat it until it drove a shock.
  // Only next to nothing is held back so, or the density in the gap would fall until it underflowed.
  const isVacuum = less(greatest(left[DENSITY], right[DENSITY]), load<Lane>(VACUUM));
  const pStar = choose(isVacuum, balance, greatest(balance, zero));
  return [contact, pStar, choose(less(zero, contact), least(waveL, zero), greatest(waveR, zero))];
}

/**
 * 3. F = (S* (S q − F(q)) + S p* (0, n, S*)) / (S − S*), for the state q and the wave S on the face's side of the
 * contact. Where the flow is supersonic, S = 0 makes that F(q).
 */
export function fluxInFan(left: State, right: State, fan: Lane[]): State {
  const contact = fan[0];
  const pStar = fan[1];
  const wave = fan[2];
  const fromLeft = less(splat(0), contact);
  const w = eachVariable((k) => choose(fromLeft, left[k], right[k]));
  const u = w[VELOCITY];
  const p = w[PRESSURE];
  const share = div(contact, sub(wave, contact));
  const push = mul(add(splat(1), share), pStar);
  const mass = mul(share, mul(w[DENSITY], sub(wave, u)));
  return eachVariable((k) => {
    if (k === DENSITY) return mass;
    if (k === MOMENTUM) return add(sub(mul(mass, u), mul(share, p)), push);
    if (k === ENERGY) return add(mul(share, sub(mul(totalEnergy(w), sub(wave, u)), mul(p, u))), mul(push, contact));
    return mul(mass, w[k]);
  });
}
