// Density and pressure must stay positive.

import { sumOf } from "../../grid";
import { add, both, div, half, Lane, less, Mask, mul, splat } from "../../lanes";
import { lowestMean, Range, widthOf } from "../../lanes/range";
import { constant } from "../constants";
import { DENSITY, MOMENTUM } from "../fluid/variables";
import { State } from "../state";
import { ENERGY_PER_PRESSURE } from "./gas";
import { ENERGY, PRESSURE } from "./variables";

/** Whether the pressure is above `margin` times the energy. A NaN or an infinite energy fails. */
export function isPhysical(q: State, w: State, margin: f64): Mask {
  return less(mul(splat(margin), q[ENERGY]), w[PRESSURE]);
}

/**
 * The density of an unpacked conserved state, and then its internal energy. Each is a concave function of the conserved
 * variables, once the one before it is positive.
 */
export function positiveQuantity(which: i32, state: usize, plane: i32): f64 {
  const rho = load<f64>(state + DENSITY * plane);
  if (which === 0) return rho;
  const twiceKinetic = sumOf(VELOCITIES, (n) => {
    const momentum = load<f64>(state + (MOMENTUM + n) * plane);
    return momentum * (momentum / rho);
  });
  return load<f64>(state + ENERGY * plane) - 0.5 * twiceKinetic;
}

/**
 * Whether the ranges of density and pressure over some states prove that every weighted mean of them is physical, with
 * room to spare. The mean's negative weights sum to `overshoot` at most. `shear` is the greatest |v|² in some frame,
 * in which the mean's density, momentum and energy are each bounded.
 */
export function provenPhysical(positives: Range[], shear: Lane, overshoot: Lane): Mask {
  const density = positives[0];
  const leastDensity = lowestMean(density, overshoot);
  const perUnit = constant(ENERGY_PER_PRESSURE);
  const heat = { low: mul(positives[1].low, perUnit), high: mul(positives[1].high, perUnit) };
  const kinetic = mul(half(density.high), shear);
  const lebesgue = add(splat(1), add(overshoot, overshoot));
  const energyLoss = mul(overshoot, add(widthOf(heat), kinetic));
  const mostKinetic = mul(mul(mul(lebesgue, lebesgue), kinetic), div(density.high, leastDensity));
  return both(
    less(mul(splat(0.1), density.low), leastDensity),
    less(add(energyLoss, mostKinetic), mul(splat(0.9), heat.low)),
  );
}

/**
 * In a shear layer the pressure is uniform, but for the error of the kinetic energy. That error is small and rough, so
 * it is measured against the stress rho |v|² and not against its own range.
 */
export function variationInShear(which: i32, positives: Range[], shear: Lane): Lane {
  return which === 0 ? splat(0) : mul(positives[0].low, shear);
}
