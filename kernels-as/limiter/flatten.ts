// The remedy for unphysical subcells: pull all of a cell's subcells towards their mean (Zhang and Shu 2010).
// That conserves exactly.

import { POSITIVES, positiveQuantity } from "../equations/gas";
import { halfOf, placeOf, power, sumOf } from "../grid";
import { CELL_SUBCELLS, CHILDREN, FACE_CHILDREN, SUBCELL_PLANE, SUBCELLS, VARIABLES } from "../layout";
import { candidate, scratch, subcellsOf } from "../slots";
import { volumeOf } from "../transfer/radial";

/** Pulls twice as far as it takes each positive quantity in turn to reach zero, if the mean is physical. */
export function flatten(slot: usize): void {
  const subcells = subcellsOf(candidate(slot));
  const mean = scratch;
  for (let v = 0; v < VARIABLES; v++) store<f64>(mean + 8 * v, symmetricMean(slot, subcells + v * SUBCELL_PLANE));
  for (let which = 0; which < POSITIVES; which++) {
    const atMean = positiveQuantity(which, mean, 8);
    let lowest = atMean;
    for (let at = subcells; at < subcells + SUBCELL_PLANE; at += 8) {
      lowest = min(lowest, positiveQuantity(which, at, SUBCELL_PLANE));
    }
    if (!(atMean > 0)) return;
    if (lowest > 0) continue;
    // The quantity is concave, so it rises at least linearly on the way.
    const pull = min<f64>(1, max(1e-12, (2 * lowest) / (lowest - atMean)));
    for (let v = 0; v < VARIABLES; v++) {
      for (let at = subcells + v * SUBCELL_PLANE, end = at + SUBCELL_PLANE; at < end; at += 8) {
        store<f64>(at, load<f64>(at) + pull * (load<f64>(mean + 8 * v) - load<f64>(at)));
      }
    }
  }
}

/** Summed over each subcell's images under mirrors and turns of the axes, so that the order favours no direction. */
function symmetricMean(slot: usize, plane: usize): f64 {
  const weight = (subcell: i32) => (RADIAL > 0 ? volumeOf(slot, subcell) : 1.0);
  let sum: f64 = 0;
  let volume: f64 = 0;
  for (let subcell = 0; subcell < CELL_SUBCELLS; subcell++) {
    const image = (turn: i32, mirrors: i32) => {
      const place = (axis: i32) => placeOf(subcell, (axis + turn) % DIM, SUBCELLS, DIM);
      const index = sumOf(
        DIM,
        (axis) => (halfOf(mirrors, axis) ? SUBCELLS - 1 - place(axis) : place(axis)) * power(SUBCELLS, axis),
      );
      return weight(index) * load<f64>(plane + 8 * index);
    };
    const images = sumOf(DIM, (turn) =>
      sumOf(FACE_CHILDREN, (mirrors) => image(turn, mirrors) + image(turn, ~mirrors)),
    );
    sum += images;
    volume = volume + weight(subcell);
  }
  return sum / (DIM * CHILDREN * volume);
}
