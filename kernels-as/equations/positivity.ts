import { add, both, div, half, Lane, less, Mask, mul, splat, sub } from "../lanes";
import { Range, widthOf } from "../lanes/range";
import { ENERGY_PER_PRESSURE } from "../layout";

/**
 * Whether ranges alone prove, with room to spare, that every weighted mean of some states is physical, if its negative
 * weights sum to `overshoot` at most. `shear` is the greatest |v|² in some frame: in that frame
 * the mean's density, momentum and energy are each bounded.
 */
export function provenPhysical(density: Range, pressure: Range, shear: Lane, overshoot: Lane): Mask {
  const leastDensity = sub(density.low, mul(overshoot, widthOf(density)));
  const perPressure = load<Lane>(ENERGY_PER_PRESSURE);
  const heat = { low: mul(pressure.low, perPressure), high: mul(pressure.high, perPressure) };
  const kinetic = mul(half(density.high), shear);
  const lebesgue = add(splat(1), add(overshoot, overshoot));
  const energyLoss = mul(overshoot, add(widthOf(heat), kinetic));
  const mostKinetic = mul(mul(mul(lebesgue, lebesgue), kinetic), div(density.high, leastDensity));
  return both(
    less(mul(splat(0.1), density.low), leastDensity),
    less(add(energyLoss, mostKinetic), mul(splat(0.9), heat.low)),
  );
}

/** A polynomial's fractions may stray this far beyond 0 and 1 where they are checked, which leaves as much between. */
const FRACTION_SLACK: f64 = 5e-4;

export function isFraction(range: Range): Mask {
  return both(less(splat(-FRACTION_SLACK), range.low), less(range.high, splat(1 + FRACTION_SLACK)));
}

/** Whether the same means keep a tracer a fraction, if they keep the density positive. */
export function provenFraction(density: Range, fraction: Range, overshoot: Lane): Mask {
  const leastDensity = sub(density.low, mul(overshoot, widthOf(density)));
  const reach = mul(mul(overshoot, widthOf(fraction)), div(density.high, leastDensity));
  return isFraction({ low: sub(fraction.low, reach), high: add(fraction.high, reach) });
}
