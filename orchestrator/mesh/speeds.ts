// The fastest waves of some cells, as two numbers. Each speed is scaled by its axis's aspect, so that both numbers
// over a cell's least width are cells crossed in unit time.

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

/** Takes in one cell's speeds along each axis, which start at `values[first]`. */
export function raiseByCell(speeds: Float64Array, aspects: number[], values: Float64Array, first: number): void {
  let sum = 0;
  for (let axis = 0; axis < aspects.length; axis++) {
    const speed = values[first + axis] * aspects[axis];
    if (speed > speeds[FASTEST]) speeds[FASTEST] = speed;
    sum += speed;
  }
  if (sum > speeds[SUMMED]) speeds[SUMMED] = sum;
}
