// The flux of gas that is let in through a side. States are primitive, in the face's frame.

import { add, both, div, Lane, less, Mask, mul, root, splat, sub } from "../lanes";
import { GAMMA_LESS_ONE } from "../layout";
import { bulkModulus } from "./gas";
import { DENSITY, PRESSURE, State, VELOCITY } from "./variables";

/**
 * Whether every wave between the gas outside and that inside runs inwards, so that the exact flux is the outside's own.
 * The gas must be supersonic, and even a shock that stands on the side must leave it no faster than the gas inside gives
 * way at that pressure (Toro 2009, sections 3.1.3 and 4.2). `inwards` is 1 on a low side and −1 on a high one.
 */
export function entersWholly(outside: State, inside: State, inwards: Lane): Mask {
  const lessOne = load<Lane>(GAMMA_LESS_ONE);
  const plusOne = add(lessOne, splat(2));
  const u = mul(inwards, outside[VELOCITY]);
  const massFlux = mul(outside[DENSITY], u);
  const rise = div(mul(splat(2), sub(mul(massFlux, u), bulkModulus(outside[PRESSURE]))), plusOne);
  const shocked = add(outside[PRESSURE], rise);
  const impedance = root(
    mul(mul(splat(0.5), inside[DENSITY]), add(mul(plusOne, shocked), mul(lessOne, inside[PRESSURE]))),
  );
  const givesWay = add(mul(inwards, inside[VELOCITY]), div(sub(shocked, inside[PRESSURE]), impedance));
  return both(both(less(splat(0), u), less(splat(0), rise)), less(sub(u, div(rise, massFlux)), givesWay));
}
