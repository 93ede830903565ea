// The remedy for unphysical subcells: pull all of a cell's subcells towards their mean. That conserves exactly.

import { CELL_SUBCELLS, ENERGY, SUBCELL_PLANE, SUBCELLS, VARIABLES } from "../layout";
import { scratch } from "../slots";

/** Pulls twice as far as it takes to reach zero, first for density and then for pressure, if the mean is physical. */
export function flatten(subcells: usize): void {
  const mean = scratch;
  for (let v = 0; v < VARIABLES; v++) store<f64>(mean + 8 * v, meanOf(subcells + v * SUBCELL_PLANE));
  for (let heat = 0; heat < 2; heat++) {
    const atMean = heat ? internalEnergy(mean, 8) : load<f64>(mean);
    let lowest = atMean;
    for (let at = subcells; at < subcells + SUBCELL_PLANE; at += 8) {
      lowest = min(lowest, heat ? internalEnergy(at, SUBCELL_PLANE) : load<f64>(at));
    }
    if (!(atMean > 0)) return;
    if (lowest > 0) continue;
    // Internal energy is concave in the conserved variables, so it rises at least linearly on the way.
    const pull = min<f64>(1, max(1e-12, (2 * lowest) / (lowest - atMean)));
    for (let v = 0; v < VARIABLES; v++) {
      for (let at = subcells + v * SUBCELL_PLANE, end = at + SUBCELL_PLANE; at < end; at += 8) {
        store<f64>(at, load<f64>(at) + pull * (load<f64>(mean + 8 * v) - load<f64>(at)));
      }
    }
  }
}

/** Summed over each subcell's images under the square's symmetries, so that the order favours no direction. */
function meanOf(plane: usize): f64 {
  let sum: f64 = 0;
  const last = SUBCELLS - 1;
  if (DIM === 1) {
    for (let i = 0; i < SUBCELLS; i++) sum += load<f64>(plane + 8 * i) + load<f64>(plane + 8 * (last - i));
    return sum / (2 * CELL_SUBCELLS);
  }
  for (let j = 0; j < SUBCELLS; j++) {
    for (let i = 0; i < SUBCELLS; i++) sum += mirrorImages(plane, i, j) + mirrorImages(plane, j, i);
  }
  return sum / (8 * CELL_SUBCELLS);
}

function mirrorImages(plane: usize, i: i32, j: i32): f64 {
  const low = plane + 8 * j * SUBCELLS;
  const high = plane + 8 * (SUBCELLS - 1 - j) * SUBCELLS;
  const far = 8 * (SUBCELLS - 1 - i);
  return load<f64>(low + 8 * i) + load<f64>(high + far) + (load<f64>(low + far) + load<f64>(high + 8 * i));
}

function internalEnergy(state: usize, plane: i32): f64 {
  const m = load<f64>(state + plane);
  const n = DIM === 2 ? load<f64>(state + 2 * plane) : 0;
  const rho = load<f64>(state);
  return load<f64>(state + ENERGY * plane) - 0.5 * (m * (m / rho) + n * (n / rho));
}
