// The flux as a Taylor series in time. The pressure's terms are p_k = (gamma − 1) (E_k − Σ (rho u u)_k / 2).

import { add, mulAdd } from "../../lanes";
import { overComponents } from "../fluid/motion";
import { carriedTerm, ENTHALPY, keepFirstVelocity, velocityTerm, withPressure } from "../fluid/series";
import { MOMENTUM } from "../fluid/variables";
import { Fluxes, Keep, Terms } from "../series";
import { State } from "../state";
import { pressure } from "./gas";
import { ENERGY, PRESSURE } from "./variables";

export function keepFirstFactors(q: State, w: State, keep: Keep): void {
  keepFirstVelocity(q, w, keep);
  keep(ENTHALPY, add(q[ENERGY], w[PRESSURE]));
}

/** Term k of the flux along each axis, from term k of the state and the terms before it. */
export function fluxTerm(k: i32, q: State, terms: Terms, keep: Keep): Fluxes {
  const u0 = velocityTerm(terms, 0);
  const sums = carriedTerm(k, q, terms, keep);
  const twiceKinetic = overComponents((n) => sums[n][MOMENTUM + n]);
  const p = pressure(q[ENERGY], twiceKinetic);
  const enthalpy = add(q[ENERGY], p);
  keep(ENTHALPY, enthalpy);
  for (let axis = 0; axis < unrolled(DIM); axis++) sums[axis][ENERGY] = mulAdd(enthalpy, u0[axis], sums[axis][ENERGY]);
  return withPressure(q, sums, p);
}
