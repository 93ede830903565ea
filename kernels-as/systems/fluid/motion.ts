// What does not depend on a fluid's equation of state.

import { eachAxis, fold } from "../../grid";
import { add, div, greatest, Lane, least, magnitude, mul, root, splat, sub } from "../../lanes";
import { State } from "../state";
import { DENSITY, isMomentum, MOMENTUM, VELOCITY } from "./variables";

/** 1 / rho, of a primitive or a conserved state. The compiler divides once, however often it is asked for. */
export function specificVolume(state: State): Lane {
  return div(splat(1), state[DENSITY]);
}

export function overComponents(term: (component: i32) => Lane): Lane {
  return fold(VELOCITIES, term, add);
}

/** |v|² of a primitive state, or |rho v|² of a conserved one. */
export function squaredMotion(state: State): Lane {
  return overComponents((k) => mul(state[MOMENTUM + k], state[MOMENTUM + k]));
}

/** |v| + c along each axis. */
export function speedsWith(w: State, c: Lane): Lane[] {
  return eachAxis((axis) => add(magnitude(w[VELOCITY + axis]), c));
}

/** The flux of density, momentum or a tracer: (rho u, rho v u + p n, rho X u), where u is the velocity along the axis n. */
export function fluidFlux(k: i32, q: State, u: Lane, p: Lane, axis: i32): Lane {
  if (k === DENSITY) return q[MOMENTUM + axis];
  return k === MOMENTUM + axis ? add(mul(q[k], u), p) : mul(q[k], u);
}

/** The rate of density, velocity or a fraction in the primitive form, for changes dw and dp along an axis. */
export function fluidRate(k: i32, w: State, dw: State, dp: Lane, axis: i32): Lane {
  const normal = VELOCITY + axis;
  const advection = mul(w[normal], dw[k]);
  if (k === DENSITY) return add(advection, mul(w[DENSITY], dw[normal]));
  return k === normal ? add(advection, mul(specificVolume(w), dp)) : advection;
}

/** The scale of momentum is rho (|v| + c), and that of density and tracers is rho. */
export function fluidScale(k: i32, q: State, c: Lane): Lane {
  return isMomentum(k) ? add(root(squaredMotion(q)), mul(q[DENSITY], c)) : q[DENSITY];
}

/** Davis's estimate of the slowest and the fastest wave between two states in a face's frame. */
export function outerWaves(left: State, right: State, cL: Lane, cR: Lane): Lane[] {
  const uL = left[VELOCITY];
  const uR = right[VELOCITY];
  return [least(sub(uL, cL), sub(uR, cR)), greatest(add(uL, cL), add(uR, cR))];
}
