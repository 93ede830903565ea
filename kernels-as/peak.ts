/** Multiplies and adds on twelve independent `f64x2` chains: 24 operations a round, to measure the core's peak. */
export function burn(rounds: i32, seed: f64): f64 {
  const factor = f64x2.splat(seed);
  const product = registers(factor);
  const sum = registers(factor);
  for (let k = 0; k < unrolled(6); k++) {
    product[k] = f64x2.splat(seed + k);
    sum[k] = f64x2.splat(seed - k);
  }
  for (let round = 0; round < rounds; round++) {
    for (let k = 0; k < unrolled(6); k++) {
      product[k] = f64x2.mul(product[k], factor);
      sum[k] = f64x2.add(sum[k], factor);
    }
  }
  let total = factor;
  for (let k = 0; k < unrolled(6); k++) {
    total = f64x2.add(total, f64x2.add(product[k], sum[k]));
  }
  return f64x2.extract_lane(total, 0);
}
