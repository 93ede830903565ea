// The fastest waves of some cells, as two numbers that the kernels find. Each speed is scaled by a cell's least width over
// its width along that axis. So either number, divided by the least width, is the number of cells crossed in unit time.

/** The greatest sum of one cell's speeds over the axes. Waves that run along x here and along y there do not add up. */
export const SUMMED = 0;
/** The greatest speed along any axis. */
export const FASTEST = 1;

export function noSpeeds(): Float64Array {
  return new Float64Array(2);
}

export function raise(speeds: Float64Array, others: Float64Array): void {
  if (others[SUMMED] > speeds[SUMMED]) speeds[SUMMED] = others[SUMMED];
  if (others[FASTEST] > speeds[FASTEST]) speeds[FASTEST] = others[FASTEST];
}
