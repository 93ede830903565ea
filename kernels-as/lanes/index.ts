// The build points this at the variant's lanes.
export * from "./simd";
