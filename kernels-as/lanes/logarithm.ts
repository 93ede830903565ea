import {
  add,
  addBits,
  div,
  greatest,
  keepBits,
  Lane,
  least,
  mul,
  mulAdd,
  shiftBitsDown,
  shiftBitsUp,
  splat,
  sub,
} from "./index";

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

/** e^x to 1e-9, as 2^n e^r with |r| ≤ ln √2. x is clamped to ±700. @inline */
export function exponential(x: Lane): Lane {
  const bounded = least(splat(700), greatest(splat(-700), x));
  // Adding 2^52 rounds n, and leaves it in the low bits.
  const bias = splat(4503599627370496.0 + 1023);
  const biased = add(mul(bounded, splat(Math.LOG2E)), bias);
  const r = sub(bounded, mul(sub(biased, bias), splat(Math.LN2)));
  const rr = mul(r, r);
  const low = mulAdd(rr, mulAdd(r, splat(1.0 / 6), splat(0.5)), add(r, splat(1)));
  const top = mulAdd(rr, splat(1.0 / 40320), mulAdd(r, splat(1.0 / 5040), splat(1.0 / 720)));
  const high = mulAdd(rr, top, mulAdd(r, splat(1.0 / 120), splat(1.0 / 24)));
  return mul(shiftBitsUp(biased, 52), mulAdd(mul(rr, rr), high, low));
}
