import type { Extent } from "../expression/term.js";

/** States that are known only point by point: those of a file or a function. */
export interface StateSource {
  /** Writes the state at a point, and returns false where it has no data. */
  (x: number, y: number, z: number, out: Float64Array): boolean;
  /** The velocities across the domain's axes that it gives as something other than 0. */
  velocities?: string[];
  /** Set where it writes the temperature in the place of the pressure. */
  givesTemperature?: boolean;
  /** The spacing of the data near a place. Only piecewise constant data have it, whose steps are no real jumps. */
  grain?(x: number, y: number, z: number): number;
  /**
   * For data that are constant on known boxes, the positions of their faces along each axis, in and around an extent.
   */
  steps?(extent: Extent): number[][];
}

/** A fraction such as 1 - a - b may miss its range by round-off. */
export const isFraction = (value: number, slack = 1e-12): boolean => value >= -slack && value <= 1 + slack;
export const toFraction = (value: number): number => Math.min(1, Math.max(0, value));
