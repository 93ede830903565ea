// The numbers that the host gives a system, such as gamma. Each is written twice, so that one load fills a Lane.

import { Lane } from "../lanes";

/** The first KiB of the memory stays unused, which lets the compiler fold offsets into loads. */
export const SYSTEM_CONSTANTS: i32 = 1024;
const MOST_CONSTANTS: i32 = 7;
/** A mass per volume that counts as a vacuum in this run. */
export const VACUUM: i32 = SYSTEM_CONSTANTS + 16 * MOST_CONSTANTS;
export const SYSTEM_CONSTANTS_END: i32 = VACUUM + 16;

/** Entry k of the host system's `constants`. @inline */
export function constant(k: i32): Lane {
  return load<Lane>(SYSTEM_CONSTANTS + 16 * k);
}

/** @inline */
export function scalarConstant(k: i32): f64 {
  return load<f64>(SYSTEM_CONSTANTS + 16 * k);
}
