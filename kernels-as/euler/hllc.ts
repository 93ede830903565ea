import { add, choose, div, greatest, LANE, Lane, least, less, mul, splat, sub } from "../lanes";
import { ENERGY } from "../layout";
import { soundSpeed, totalEnergy } from "./gas";

/**
 * Writes the HLLC flux between two primitive states to consecutive Lanes. u is normal to the face.
 * It follows Toro's section 10.4, with Davis's wave speeds, and is written so that a mirror image keeps every bit.
 * @inline
 */
export function hllcFlux(
  flux: usize,
  rhoL: Lane,
  uL: Lane,
  vL: Lane,
  pL: Lane,
  rhoR: Lane,
  uR: Lane,
  vR: Lane,
  pR: Lane,
): void {
  const zero = splat(0);
  const cL = soundSpeed(rhoL, pL);
  const cR = soundSpeed(rhoR, pR);
  const waveL = least(sub(uL, cL), sub(uR, cR));
  const waveR = greatest(add(uL, cL), add(uR, cR));

  // The contact's speed and pressure, from the mass that crosses each outer wave.
  const massL = mul(rhoL, sub(waveL, uL));
  const massR = mul(rhoR, sub(waveR, uR));
  const contact = div(add(sub(pR, pL), sub(mul(massL, uL), mul(massR, uR))), sub(massL, massR));
  const pStar = mul(splat(0.5), add(add(pL, mul(massL, sub(contact, uL))), add(pR, mul(massR, sub(contact, uR)))));

  // The star flux on the face's side of the contact. With a wave speed of zero it is that side's own flux.
  const left = less(zero, contact);
  const wave = choose(left, least(waveL, zero), greatest(waveR, zero));
  const rho = choose(left, rhoL, rhoR);
  const u = choose(left, uL, uR);
  const v = choose(left, vL, vR);
  const p = choose(left, pL, pR);
  const share = div(contact, sub(wave, contact));
  const push = mul(add(splat(1), share), pStar);
  const mass = mul(share, mul(rho, sub(wave, u)));
  const energy = sub(mul(totalEnergy(rho, u, v, p), sub(wave, u)), mul(p, u));
  store<Lane>(flux, mass);
  store<Lane>(flux, add(sub(mul(mass, u), mul(share, p)), push), LANE);
  if (DIM === 2) store<Lane>(flux, mul(mass, v), 2 * LANE);
  store<Lane>(flux, add(mul(share, energy), mul(push, contact)), ENERGY * LANE);
}
