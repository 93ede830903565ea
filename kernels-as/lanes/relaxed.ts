import { Lane } from "./simd";

export * from "./simd";

/** x y + z, rounded once where the processor can: the bits depend on the processor. */
export function mulAdd(x: Lane, y: Lane, z: Lane): Lane {
  return f64x2.relaxed_madd(x, y, z);
}
