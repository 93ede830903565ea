// The equations of the isothermal gas.

import { add, div, half, Lane, less, Mask, mul, splat, sub } from "../../lanes";
import { lowestMean, Range } from "../../lanes/range";
import { constant, scalarConstant } from "../constants";
import { fluidFlux, fluidRate, fluidScale, specificVolume, speedsWith, squaredMotion } from "../fluid/motion";
import { carriedTerm, keepFirstVelocity, withPressure } from "../fluid/series";
import { DENSITY, VELOCITY } from "../fluid/variables";
import { Fluxes, Keep, Terms } from "../series";
import { eachVariable, State, VARIABLES } from "../state";

// The host's constants.
const SOUND_SPEED: i32 = 0;
const SOUND_SPEED_SQUARED: i32 = 1;

export const FLUX_FLOPS: i32 = DIM * (DIM + TRACERS + 2) + 2;

export function primitive(q: State): State {
  return eachVariable((k) => (k === DENSITY ? q[k] : mul(q[k], specificVolume(q))));
}

export function conserved(w: State): State {
  return eachVariable((k) => (k === DENSITY ? w[k] : mul(w[DENSITY], w[k])));
}

/** It is linear in the density, so it serves changes and Taylor terms too. */
export function pressureOf(w: State): Lane {
  return mul(constant(SOUND_SPEED_SQUARED), w[DENSITY]);
}

/** The speed of sound. */
export function signalSpeed(_w: State): Lane {
  return constant(SOUND_SPEED);
}

export function fastestWaves(w: State): Lane[] {
  return speedsWith(w, signalSpeed(w));
}

export function flux(q: State, w: State, axis: i32): State {
  return eachVariable((k) => fluidFlux(k, q, w[VELOCITY + axis], pressureOf(w), axis));
}

export function primitiveRates(w: State, dw: State, axis: i32): State {
  return eachVariable((k) => fluidRate(k, w, dw, pressureOf(dw), axis));
}

export function keepFirstFactors(q: State, w: State, keep: Keep): void {
  keepFirstVelocity(q, w, keep);
}

export function fluxTerm(k: i32, q: State, terms: Terms, keep: Keep): Fluxes {
  return withPressure(q, carriedTerm(k, q, terms, keep), pressureOf(q));
}

/** A state's waves depend on its impedance over c², which is rho / c. */
export interface Medium {
  densityPerSpeed: Lane;
  speedPerDensity: Lane;
}

export function mediumOf(w: State): Medium {
  const speedPerDensity = mul(signalSpeed(w), specificVolume(w));
  return { densityPerSpeed: div(splat(1), speedPerDensity), speedPerDensity };
}

/** The two sound waves have the strengths drho ± (rho / c) du, and shear has dv. */
export function toWaves(dw: State, medium: Medium, axis: i32): State {
  const push = mul(medium.densityPerSpeed, dw[VELOCITY + axis]);
  return eachVariable((k) =>
    k === DENSITY ? add(dw[k], push) : k === VELOCITY + axis ? sub(dw[DENSITY], push) : dw[k],
  );
}

export function fromWaves(waves: State, medium: Medium, axis: i32): State {
  return eachVariable((k) => {
    if (k === DENSITY) return half(add(waves[k], waves[VELOCITY + axis]));
    return k === VELOCITY + axis ? mul(medium.speedPerDensity, half(sub(waves[DENSITY], waves[k]))) : waves[k];
  });
}

/** Whether the velocity is finite. The caller checks the density's range. */
export function isPhysical(_q: State, w: State, _margin: f64): Mask {
  return less(squaredMotion(w), splat(Infinity));
}

export function positiveQuantity(_which: i32, state: usize, plane: i32): f64 {
  return load<f64>(state + DENSITY * plane);
}

export function provenPhysical(positives: Range[], _shear: Lane, overshoot: Lane): Mask {
  return less(mul(splat(0.1), positives[0].low), lowestMean(positives[0], overshoot));
}

export function scalesOf(q: State): State {
  return eachVariable((k) => fluidScale(k, q, signalSpeed(q)));
}

export function stiffness(_k: i32, w: State): Lane {
  return w[DENSITY];
}

/** @inline */
export function perPressure(change: Lane): Lane {
  return div(change, constant(SOUND_SPEED_SQUARED));
}

/** @inline */
export function conservedPerPressure(): f64 {
  return 1 / scalarConstant(SOUND_SPEED_SQUARED);
}

/** The gas keeps its velocity and its fractions. */
export function compress(state: usize, plane: i32, change: f64): void {
  const share = change / load<f64>(state + DENSITY * plane);
  for (let at = state; at < state + VARIABLES * plane; at += plane)
    store<f64>(at, load<f64>(at) + share * load<f64>(at));
}
