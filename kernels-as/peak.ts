import { fold } from "./grid";

const CHAINS: i32 = 6;

/** Multiplies and adds on twelve independent `f64x2` chains: 24 operations a round, to measure the core's peak. */
export function burn(rounds: i32, seed: f64): f64 {
  const factor = f64x2.splat(seed);
  const product = registers(CHAINS, (k) => f64x2.splat(seed + k));
  const sum = registers(CHAINS, (k) => f64x2.splat(seed - k));
  for (let round = 0; round < rounds; round++) {
    for (let k = 0; k < unrolled(CHAINS); k++) {
      product[k] = f64x2.mul(product[k], factor);
      sum[k] = f64x2.add(sum[k], factor);
    }
  }
  return f64x2.extract_lane(
    fold(
      CHAINS,
      (k) => f64x2.add(product[k], sum[k]),
      (a, b) => f64x2.add(a, b),
    ),
    0,
  );
}
