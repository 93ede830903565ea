import { add, div, Lane, less, Mask, mul, root, splat, sub } from "../../lanes";
import { constant } from "../constants";
import { DENSITY, VELOCITY } from "../fluid/variables";
import { State } from "../state";
import { bulkModulus, GAMMA_LESS_ONE } from "./gas";
import { PRESSURE } from "./variables";

/**
 * Whether the shock between a supersonic inlet and the gas inside is swept into the domain. It is, if a shock that stood
 * on the side would leave the inflow slower than the gas inside gives way at that pressure. The states are primitive, in
 * the face's frame. `inwards` is 1 on a low side and −1 on a high one.
 */
export function sweepsShockIn(outside: State, inside: State, inwards: Lane): Mask {
  const lessOne = constant(GAMMA_LESS_ONE);
  const plusOne = add(lessOne, splat(2));
  const u = mul(inwards, outside[VELOCITY]);
  const massFlux = mul(outside[DENSITY], u);
  const rise = div(mul(splat(2), sub(mul(massFlux, u), bulkModulus(outside[PRESSURE]))), plusOne);
  const shocked = add(outside[PRESSURE], rise);
  const impedance = root(
    mul(mul(splat(0.5), inside[DENSITY]), add(mul(plusOne, shocked), mul(lessOne, inside[PRESSURE]))),
  );
  const givesWay = add(mul(inwards, inside[VELOCITY]), div(sub(shocked, inside[PRESSURE]), impedance));
  return less(sub(u, div(rise, massFlux)), givesWay);
}
