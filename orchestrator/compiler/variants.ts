import { InputError } from "../errors.js";

/** A build of the kernels: a file in kernels-as/lanes and a file in kernels-as/dg/predictor. */
export interface Variant {
  lanes: string;
  predictor: string;
  description: string;
  /** It uses relaxed SIMD, whose bits depend on the processor. */
  relaxed?: true;
  /** Its arithmetic rounds differently from the scalar kernel's, so the tests do not ask for the same bits. */
  roundsOtherwise?: true;
}

export const VARIANTS: Record<string, Variant> = {
  scalar: { lanes: "scalar", predictor: "taylor", description: "one cell at a time, Taylor predictor" },
  "simd-picard": { lanes: "simd", predictor: "picard", description: "f64x2, the paper's Picard iteration" },
  simd: { lanes: "simd", predictor: "taylor", description: "f64x2, Taylor predictor" },
  "simd-fma": { lanes: "relaxed", predictor: "taylor", description: "simd with fused multiply-add", relaxed: true },
};

/** The fastest variant whose bits are the same on every processor. */
export const DEFAULT_VARIANT = "simd";

export function variantNamed(name: string): Variant {
  if (Object.hasOwn(VARIANTS, name)) return VARIANTS[name];
  throw new InputError(`unknown kernel "${name}". The kernels are ${Object.keys(VARIANTS).join(", ")}.`);
}
