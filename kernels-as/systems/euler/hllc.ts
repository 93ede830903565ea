// The HLLC flux between primitive states in a face's frame (Toro 2009). It is written so that mirror images give the
// same bits. Its stages run in separate loops: the whole chain of divisions is too long for a processor to overlap faces.

import { add, choose, div, greatest, half, Lane, least, less, mul, splat, sub } from "../../lanes";
import { VACUUM } from "../constants";
import { outerWaves } from "../fluid/motion";
import { DENSITY, MOMENTUM, VELOCITY } from "../fluid/variables";
import { eachVariable, State, VARIABLES } from "../state";
import { signalSpeed, totalEnergy } from "./gas";
import { ENERGY, PRESSURE } from "./variables";

export const RIEMANN_STAGES: i32 = 3;

/** How many numbers a stage leaves. The last stage leaves the flux. */
export function stageLength(stage: i32): i32 {
  return stage === RIEMANN_STAGES - 1 ? VARIABLES : 2 + stage;
}

/** `before` reads the numbers that the previous stage left. */
export function riemannStage(stage: i32, left: State, right: State, before: (k: i32) => Lane): Lane[] {
  if (stage === 0) return outerWaves(left, right, signalSpeed(left), signalSpeed(right));
  return stage === 1 ? fanBetween(left, right, registers(2, before)) : fluxInFan(left, right, registers(3, before));
}

/** The contact's speed S* and pressure p*, from the mass that crosses each outer wave, and the wave S of `fluxInFan`. */
function fanBetween(left: State, right: State, waves: Lane[]): Lane[] {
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
  // Where streams part fast enough to leave a vacuum, p* is negative. It would pull them back and heat them, so it is
  // raised to 0. Once the gap is nearly empty it is left negative, or the density there would fall until it underflowed.
  const isVacuum = less(greatest(left[DENSITY], right[DENSITY]), load<Lane>(VACUUM));
  const pStar = choose(isVacuum, balance, greatest(balance, zero));
  return [contact, pStar, choose(less(zero, contact), least(waveL, zero), greatest(waveR, zero))];
}

/**
 * F = (S* (S q − F(q)) + S p* (0, n, S*)) / (S − S*), for the state q and the wave S on the face's side of the
 * contact. Where the flow is supersonic, S = 0 makes that F(q).
 */
function fluxInFan(left: State, right: State, fan: Lane[]): State {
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
