/** The order p of errors that go as width^p, from two of them and the ratio of their meshes' widths. */
export function observedOrder(coarse: number, fine: number, ratio: number): number {
  return Math.log(coarse / fine) / Math.log(ratio);
}

/** Two runs: their difference, and how many times finer the second is. */
export interface Gap {
  difference: number;
  ratio: number;
  /** What they would differ by on unrelated meshes of one width, over the error of either, at first order. */
  scatter: number;
}

/**
 * The error of the finer run, by Richardson's extrapolation. Two runs differ by at least as much as their errors do.
 * An error that falls slowly is spread over many cells, so it scatters less.
 */
export function errorBeyond({ difference, ratio, scatter }: Gap, order: number): number {
  return difference / (ratio ** order - 1 + scatter * order);
}

/** The order, between two limits, that three runs show with no solution to go by: that of the errors which it implies. */
export function orderOfGaps(first: Gap, second: Gap, least: number, most: number): number {
  const isTooLow = (order: number) =>
    observedOrder(errorBeyond(first, order), errorBeyond(second, order), second.ratio) > order;
  if (!isTooLow(least)) return least;
  let [low, high] = [least, most];
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    if (isTooLow(middle)) low = middle;
    else high = middle;
  }
  return high;
}
