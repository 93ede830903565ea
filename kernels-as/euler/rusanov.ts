import { add, greatest, LANE, Lane, magnitude, mul, splat, sub } from "../lanes";
import { ENERGY } from "../layout";
import { soundSpeed, totalEnergy } from "./gas";

/** Rusanov flux of one variable: the mean flux, less the jump damped at the fastest wave speed. @inline */
export function rusanov(fluxLeft: Lane, fluxRight: Lane, jump: Lane, speed: Lane): Lane {
  return mul(splat(0.5), sub(add(fluxLeft, fluxRight), mul(speed, jump)));
}

/** Writes the Rusanov flux between two primitive states to consecutive Lanes. u is normal to the face. @inline */
export function rusanovFlux(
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
  const speed = greatest(add(magnitude(uL), soundSpeed(rhoL, pL)), add(magnitude(uR), soundSpeed(rhoR, pR)));
  const mL = mul(rhoL, uL);
  const mR = mul(rhoR, uR);
  const eL = totalEnergy(rhoL, uL, vL, pL);
  const eR = totalEnergy(rhoR, uR, vR, pR);
  store<Lane>(flux, rusanov(mL, mR, sub(rhoR, rhoL), speed));
  store<Lane>(flux, rusanov(add(mul(mL, uL), pL), add(mul(mR, uR), pR), sub(mR, mL), speed), LANE);
  if (DIM === 2)
    store<Lane>(flux, rusanov(mul(mL, vL), mul(mR, vR), sub(mul(rhoR, vR), mul(rhoL, vL)), speed), 2 * LANE);
  store<Lane>(flux, rusanov(mul(add(eL, pL), uL), mul(add(eR, pR), uR), sub(eR, eL), speed), ENERGY * LANE);
}
