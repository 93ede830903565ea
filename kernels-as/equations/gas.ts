// The ideal gas, p = (gamma − 1) (E − rho |v|² / 2), and its flux (Toro 2009, sections 1.2 and 3.2).

import { eachAxis, overAxes, sumOf } from "../grid";
import { add, div, half, Lane, magnitude, mul, root, splat, sub } from "../lanes";
import { logarithm } from "../lanes/logarithm";
import { ENERGY_PER_PRESSURE, GAMMA, GAMMA_LESS_ONE } from "../layout";
import { DENSITY, ENERGY, eachVariable, isMomentum, MOMENTUM, PRESSURE, State, VELOCITY } from "./variables";

/** Floating-point operations of `primitive`, and of `flux` along every axis. */
export const FLUX_FLOPS: i32 = DIM * (DIM + TRACERS + 5) + 3;

/** 1 / rho, of a primitive or a conserved state. The compiler divides once, however often it is asked for. */
export function specificVolume(state: State): Lane {
  return div(splat(1), state[DENSITY]);
}

/** It is linear in the energy and in rho |v|², so it serves their Taylor terms too. */
export function pressure(energy: Lane, twiceKinetic: Lane): Lane {
  return mul(load<Lane>(GAMMA_LESS_ONE), sub(energy, half(twiceKinetic)));
}

export function totalEnergy(w: State): Lane {
  const speedSquared = overAxes((axis) => mul(w[VELOCITY + axis], w[VELOCITY + axis]));
  return add(mul(w[PRESSURE], load<Lane>(ENERGY_PER_PRESSURE)), mul(half(w[DENSITY]), speedSquared));
}

export function primitive(q: State): State {
  const perMass = specificVolume(q);
  const v = eachAxis((axis) => mul(q[MOMENTUM + axis], perMass));
  const p = pressure(
    q[ENERGY],
    overAxes((axis) => mul(q[MOMENTUM + axis], v[axis])),
  );
  return eachVariable((k) => (k === DENSITY ? q[k] : k === PRESSURE ? p : mul(q[k], perMass)));
}

export function conserved(w: State): State {
  return eachVariable((k) => (k === DENSITY ? w[k] : k === ENERGY ? totalEnergy(w) : mul(w[DENSITY], w[k])));
}

/** rho c² = gamma p. */
export function bulkModulus(p: Lane): Lane {
  return mul(load<Lane>(GAMMA), p);
}

export function soundSpeed(w: State): Lane {
  return root(mul(bulkModulus(w[PRESSURE]), specificVolume(w)));
}

/** |v| + c along each axis. */
export function fastestWaves(w: State): Lane[] {
  const c = soundSpeed(w);
  return eachAxis((axis) => add(magnitude(w[VELOCITY + axis]), c));
}

/** ln(p / rho^gamma). @inline */
export function logEntropy(rho: Lane, p: Lane): Lane {
  return sub(logarithm(p), mul(load<Lane>(GAMMA), logarithm(rho)));
}

/** F = (rho u, rho v u + p n, (E + p) u, rho X u), where u is the velocity along the axis n. q and w are one state. */
export function flux(q: State, w: State, axis: i32): State {
  const u = w[VELOCITY + axis];
  return eachVariable((k) => {
    if (k === DENSITY) return q[MOMENTUM + axis];
    if (k === ENERGY) return mul(add(q[ENERGY], w[PRESSURE]), u);
    return k === MOMENTUM + axis ? add(mul(q[k], u), w[PRESSURE]) : mul(q[k], u);
  });
}

/** The flux through a face, of a conserved state in that face's frame. */
export function normalFlux(q: State): State {
  return flux(q, primitive(q), 0);
}

/** A(w) dw along an axis, where dw/dt + Σ A(w) dw/dx = 0 are the equations in primitive form (Toro 2009, section 3.1.2). */
export function primitiveRates(w: State, dw: State, axis: i32): State {
  const normal = VELOCITY + axis;
  return eachVariable((k) => {
    const advection = mul(w[normal], dw[k]);
    if (k === DENSITY) return add(advection, mul(w[DENSITY], dw[normal]));
    if (k === PRESSURE) return add(advection, mul(bulkModulus(w[PRESSURE]), dw[normal]));
    return k === normal ? add(advection, mul(specificVolume(w), dw[PRESSURE])) : advection;
  });
}

/** What a variation of each conserved variable is measured against. For momentum it is rho (|v| + c). */
export function scalesOf(q: State): State {
  const rho = q[DENSITY];
  const squared = overAxes((axis) => mul(q[MOMENTUM + axis], q[MOMENTUM + axis]));
  const momentum = add(root(squared), mul(rho, soundSpeed(primitive(q))));
  return eachVariable((k) => (k === ENERGY ? q[k] : isMomentum(k) ? momentum : rho));
}

/** How many quantities must stay positive. Each is concave in the conserved variables, once those before it are positive. */
export const POSITIVES: i32 = 2;

/** Of one unpacked conserved state: its density, then its internal energy. */
export function positiveQuantity(which: i32, state: usize, plane: i32): f64 {
  const rho = load<f64>(state + DENSITY * plane);
  if (which === 0) return rho;
  const twiceKinetic = sumOf(DIM, (axis) => {
    const momentum = load<f64>(state + (MOMENTUM + axis) * plane);
    return momentum * (momentum / rho);
  });
  return load<f64>(state + ENERGY * plane) - 0.5 * twiceKinetic;
}
