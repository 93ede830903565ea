// Positivity scaling (Zhang and Shu 2010). If a subcell is unphysical, all of its cell's subcells are moved towards their
// mean, which conserves exactly.

import { halfOf, placeOf, power, sumOf } from "../../grid";
import { CELL_SUBCELLS, CHILDREN, FACE_CHILDREN, SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { candidate, scratch, subcellsOf } from "../../memory/slots";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { VARIABLES } from "../../systems/state";
import { POSITIVES } from "../../systems/variables";

/** For each positive quantity in turn, moves twice as far as brings its least value up to zero. The mean must be physical. */
export function scaleForPositivity(slot: usize): void {
  const subcells = subcellsOf(candidate(slot));
  const mean = scratch;
  for (let v = 0; v < VARIABLES; v++) store<f64>(mean + 8 * v, symmetricMean(slot, subcells, v));
  for (let which = 0; which < POSITIVES; which++) {
    const atMean = system.positiveQuantity(which, mean, 8);
    let lowest = atMean;
    for (let at = subcells; at < subcells + SUBCELL_PLANE; at += 8) {
      lowest = min(lowest, system.positiveQuantity(which, at, SUBCELL_PLANE));
    }
    if (!(atMean > 0)) return;
    if (lowest > 0) continue;
    // The quantity is concave, so it rises at least linearly on the way.
    const share = min<f64>(1, max(1e-12, (2 * lowest) / (lowest - atMean)));
    for (let v = 0; v < VARIABLES; v++) {
      for (let at = subcells + v * SUBCELL_PLANE, end = at + SUBCELL_PLANE; at < end; at += 8) {
        store<f64>(at, load<f64>(at) + share * (load<f64>(mean + 8 * v) - load<f64>(at)));
      }
    }
  }
}

/** A variable's mean. Each subcell is first added to its images under reflections and rotations, so that round-off favours no direction. */
function symmetricMean(slot: usize, subcells: usize, variable: i32): f64 {
  const plane = subcells + variable * SUBCELL_PLANE;
  const weight = (subcell: i32) => geometry.subcellWeight(slot, subcell, variable);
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
