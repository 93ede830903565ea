// A small change of the primitive variables, as the waves along one axis that carry it (Toro 2009).
// Their strengths are dp − rho c du and dp + rho c du for sound, drho − dp / c² for entropy, and dv for shear.

import { add, div, half, Lane, less, Mask, mul, mulAdd, splat, sub } from "../../lanes";
import { Range, widthOf } from "../../lanes/range";
import { DENSITY, VELOCITY } from "../fluid/variables";
import { eachVariable, State } from "../state";
import { signalSpeed } from "./gas";
import { PRESSURE } from "./variables";

/** What the waves of a state depend on. */
export interface Medium {
  /** rho c. */
  impedance: Lane;
  admittance: Lane;
  /** 1 / c². */
  densityPerPressure: Lane;
}

export function mediumOf(w: State): Medium {
  const impedance = mul(w[DENSITY], signalSpeed(w));
  const admittance = div(splat(1), impedance);
  const slowness = mul(w[DENSITY], admittance);
  return { impedance, admittance, densityPerPressure: mul(slowness, slowness) };
}

export function toWaves(dw: State, medium: Medium, axis: i32): State {
  const push = mul(medium.impedance, dw[VELOCITY + axis]);
  return eachVariable((k) => {
    if (k === DENSITY) return sub(dw[k], mul(medium.densityPerPressure, dw[PRESSURE]));
    return k === VELOCITY + axis ? sub(dw[PRESSURE], push) : k === PRESSURE ? add(dw[PRESSURE], push) : dw[k];
  });
}

export function fromWaves(waves: State, medium: Medium, axis: i32): State {
  const dp = half(add(waves[VELOCITY + axis], waves[PRESSURE]));
  return eachVariable((k) => {
    if (k === DENSITY) return add(waves[k], mul(medium.densityPerPressure, dp));
    if (k === VELOCITY + axis) return mul(medium.admittance, half(sub(waves[PRESSURE], waves[k])));
    return k === PRESSURE ? dp : waves[k];
  });
}

export const HAS_CONTACTS: bool = true;

/**
 * Whether the relative change of pressure is under `share` of that of density. In a sound wave it is gamma times that of
 * density. Uniform gas passes, whatever its round-off.
 */
export function isContact(positives: Range[], share: f64): Mask {
  const density = positives[0];
  const pressure = positives[1];
  const allowed = mulAdd(splat(share), widthOf(density), mul(splat(1e-9), density.low));
  return less(mul(widthOf(pressure), density.low), mul(allowed, pressure.low));
}
