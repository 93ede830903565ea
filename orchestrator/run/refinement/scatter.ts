/** By dimension, the step along each further axis: 1 / golden ratio, and 1 / plastic number and its square. */
const STEPS = [[], [], [0.6180339887498949], [0.7548776662466927, 0.5698402909980532]];

/**
 * A coordinate, from 0 to 1, of the k-th of `count` evenly scattered points. They line up with no mesh, so they show
 * what the nodes of every coarse run have missed.
 */
export function scatteredShare(k: number, count: number, axis: number, dimension: number): number {
  return axis === 0 ? (k + Math.SQRT1_2) / count : ((k + 0.5) * STEPS[dimension][axis - 1]) % 1;
}
