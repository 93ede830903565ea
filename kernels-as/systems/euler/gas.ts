// The ideal gas, p = (gamma − 1) (E − rho |v|² / 2), and its equations (Toro 2009).

import { add, div, greatest, half, Lane, mul, mulAdd, root, splat, sub } from "../../lanes";
import { exponential, logarithm } from "../../lanes/logarithm";
import { constant, scalarConstant } from "../constants";
import {
  fluidFlux,
  fluidRate,
  fluidScale,
  overComponents,
  specificVolume,
  speedsWith,
  squaredMotion,
} from "../fluid/motion";
import { DENSITY, MOMENTUM, VELOCITY } from "../fluid/variables";
import { eachVariable, State } from "../state";
import { ENERGY, PRESSURE } from "./variables";

// The host's constants.
export const GAMMA: i32 = 0;
export const GAMMA_LESS_ONE: i32 = 1;
/** 1 / (gamma − 1). */
export const ENERGY_PER_PRESSURE: i32 = 2;

/** Floating-point operations of `primitive`, and of `flux` along every axis. */
export const FLUX_FLOPS: i32 = DIM * (DIM + TRACERS + 5) + 3;

/** It is linear in the energy and in rho |v|², so it serves their Taylor terms too. */
export function pressure(energy: Lane, twiceKinetic: Lane): Lane {
  return mul(constant(GAMMA_LESS_ONE), sub(energy, half(twiceKinetic)));
}

export function totalEnergy(w: State): Lane {
  return add(mul(w[PRESSURE], constant(ENERGY_PER_PRESSURE)), mul(half(w[DENSITY]), squaredMotion(w)));
}

export function primitive(q: State): State {
  const perMass = specificVolume(q);
  const twiceKinetic = overComponents((n) => mul(q[MOMENTUM + n], mul(q[MOMENTUM + n], perMass)));
  const p = pressure(q[ENERGY], twiceKinetic);
  return eachVariable((k) => (k === DENSITY ? q[k] : k === PRESSURE ? p : mul(q[k], perMass)));
}

export function conserved(w: State): State {
  return eachVariable((k) => (k === DENSITY ? w[k] : k === ENERGY ? totalEnergy(w) : mul(w[DENSITY], w[k])));
}

/** rho c² = gamma p. */
export function bulkModulus(p: Lane): Lane {
  return mul(constant(GAMMA), p);
}

/** The speed of sound. */
export function signalSpeed(w: State): Lane {
  return root(mul(bulkModulus(w[PRESSURE]), specificVolume(w)));
}

export function fastestWaves(w: State): Lane[] {
  return speedsWith(w, signalSpeed(w));
}

/** ln(p / rho^gamma). */
export function logEntropy(positives: Lane[]): Lane {
  return sub(logarithm(positives[1]), mul(constant(GAMMA), logarithm(positives[0])));
}

/** F = (rho u, rho v u + p n, (E + p) u, rho X u), where u is the velocity along the axis n. q and w are one state. */
export function flux(q: State, w: State, axis: i32): State {
  const u = w[VELOCITY + axis];
  return eachVariable((k) => (k === ENERGY ? mul(add(q[k], w[PRESSURE]), u) : fluidFlux(k, q, u, w[PRESSURE], axis)));
}

/** A(w) dw along an axis, where dw/dt + Σ A(w) dw/dx = 0 are the equations in primitive form. */
export function primitiveRates(w: State, dw: State, axis: i32): State {
  return eachVariable((k) => {
    const rate = fluidRate(k, w, dw, dw[PRESSURE], axis);
    return k === PRESSURE ? add(rate, mul(bulkModulus(w[PRESSURE]), dw[VELOCITY + axis])) : rate;
  });
}

/** How much a primitive variable falls for each unit of the velocity's divergence: rho c² for the pressure. */
export function stiffness(k: i32, w: State): Lane {
  return k === PRESSURE ? bulkModulus(w[k]) : w[k];
}

/** What a variation of each conserved variable is measured against. */
export function scalesOf(q: State): State {
  const c = signalSpeed(primitive(q));
  return eachVariable((k) => (k === ENERGY ? q[k] : fluidScale(k, q, c)));
}

/** The energy that a unit of mass carries through a face, less the kinetic energy of its motion along the domain's axes. */
export function enthalpyAtRest(w: State): Lane {
  let enthalpy = mul(mul(bulkModulus(w[PRESSURE]), constant(ENERGY_PER_PRESSURE)), specificVolume(w));
  for (let n = DIM; n < unrolled(VELOCITIES); n++) enthalpy = mulAdd(half(w[VELOCITY + n]), w[VELOCITY + n], enthalpy);
  return enthalpy;
}

/** A conserved state whose energy has gained `sign` times its kinetic energy. */
export function withKineticEnergy(q: State, sign: Lane): State {
  const kinetic = mul(half(squaredMotion(q)), specificVolume(q));
  return eachVariable((k) => (k === ENERGY ? mulAdd(sign, kinetic, q[k]) : q[k]));
}

/** p^(1 / gamma), which is conserved like the density wherever no shock heats the gas. */
export function adiabatOf(w: State): Lane {
  return exponential(div(logarithm(w[PRESSURE]), constant(GAMMA)));
}

/** A conserved state with the mass and momentum of q, and the pressure of that adiabat. */
export function withAdiabat(q: State, adiabat: Lane): State {
  const exact = mul(exponential(mul(constant(GAMMA), logarithm(adiabat))), constant(ENERGY_PER_PRESSURE));
  // Less heat would be lost in the round-off of the total.
  const heat = greatest(exact, mul(splat(1e-12), mul(squaredMotion(q), specificVolume(q))));
  return withKineticEnergy(
    eachVariable((k) => (k === ENERGY ? heat : q[k])),
    splat(1),
  );
}

export function pressureOf(w: State): Lane {
  return w[PRESSURE];
}

/** By how much PRESSURE_VARIABLE changes with the pressure, in a primitive state. @inline */
export function perPressure(change: Lane): Lane {
  return change;
}

/** The same in a conserved state, for a unit change. @inline */
export function conservedPerPressure(): f64 {
  return scalarConstant(ENERGY_PER_PRESSURE);
}

/** @inline */
export function pressurePerEnergy(): f64 {
  return scalarConstant(GAMMA_LESS_ONE);
}

/** Raises the pressure of an unpacked conserved state, by adding `change` to its PRESSURE_VARIABLE. */
export function compress(state: usize, plane: i32, change: f64): void {
  store<f64>(state + ENERGY * plane, load<f64>(state + ENERGY * plane) + change);
}
