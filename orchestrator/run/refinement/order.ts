/** The order p of errors that go as width^p, from two of them and the ratio of their meshes' widths. */
export function observedOrder(coarse: number, fine: number, ratio: number): number {
  return Math.log(coarse / fine) / Math.log(ratio);
}

/** Two runs: their difference, and how many times finer the second is. */
export interface Gap {
  difference: number;
  ratio: number;
  /** The difference of two first-order runs on unrelated meshes of one width, as a share of the error of either. */
  scatter: number;
}

/**
 * The error of the finer run, by Richardson's extrapolation: difference / (ratio^order − 1). Part of the difference is
 * scatter, which adds to the denominator. It adds less at a low order, where the error is spread over many cells.
 */
export function errorBeyond({ difference, ratio, scatter }: Gap, order: number): number {
  return difference / (ratio ** order - 1 + scatter * order);
}

/** The order of three runs, between two limits: the p for which the errors that p implies fall at order p. */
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
