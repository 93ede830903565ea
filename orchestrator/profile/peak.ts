import { moduleOf } from "../compiler/modules.js";
import { DEFAULT_VARIANT } from "../compiler/variants.js";
import { Heap } from "../runtime/heap.js";
import { instantiate } from "../runtime/kernels.js";

const ROUNDS = 200_000;
const FLOPS_A_ROUND = 24;
const BURSTS = 300;

/** One core's best rate of `f64x2` multiplications and additions, unfused, in GFLOP/s. */
export async function measurePeak(): Promise<number> {
  const module = await moduleOf({ variant: DEFAULT_VARIANT, dimension: 1, degree: 1 });
  const heap = new Heap();
  const { burn } = instantiate(module, heap.memory);
  let shortest = Infinity;
  for (let burst = 0; burst < BURSTS; burst++) {
    const start = performance.now();
    burn(ROUNDS, 1);
    shortest = Math.min(shortest, performance.now() - start);
  }
  heap.release();
  return (ROUNDS * FLOPS_A_ROUND) / shortest / 1e6;
}
