import { add, addBits, div, keepBits, Lane, mul, mulAdd, shiftBitsDown, splat, sub } from "./index";

const ONE_BITS: i64 = 0x3ff0000000000000;
const ROOT_HALF_BITS: i64 = 0x3fe6a09e00000000;
const MANTISSA_BITS: i64 = 0x000fffffffffffff;
const TWO_TO_52_BITS: i64 = 0x4330000000000000;

/** ln x to 1e-9, for x = 2^e m with m in [√½, √2): e ln 2 + 2 artanh((m - 1) / (m + 1)). @inline */
export function logarithm(x: Lane): Lane {
  const shifted = addBits(x, ONE_BITS - ROOT_HALF_BITS);
  const exponent = sub(addBits(shiftBitsDown(shifted, 52), TWO_TO_52_BITS), splat(4503599627370496.0 + 1023));
  const m = addBits(keepBits(shifted, MANTISSA_BITS), ROOT_HALF_BITS);
  const z = div(sub(m, splat(1)), add(m, splat(1)));
  const zz = mul(z, z);
  let series = mulAdd(zz, splat(2.0 / 9), splat(2.0 / 7));
  series = mulAdd(zz, series, splat(2.0 / 5));
  series = mulAdd(zz, series, splat(2.0 / 3));
  series = mulAdd(zz, series, splat(2));
  return mulAdd(exponent, splat(Math.LN2), mul(z, series));
}
