// What has left the domain, and what sources have given it. One thread adds to these totals, in the order of a list.

import { ENERGY, eachVariable, MOMENTUM, rotated, State, scatterState } from "../equations/variables";
import { axisOf, isHigh, placeOf } from "../grid";
import { Lane, mul, mulAdd } from "../lanes";
import {
  BODY_AREAS,
  BODY_GAINS,
  BODY_NODE_VOLUMES,
  BODY_RADIATED,
  FACE_NODES,
  FACE_PLANE,
  NODES,
  OUTFLOW_ERRORS,
  OUTFLOW_TOTALS,
  STEP_AREA,
  STEP_VOLUME,
  SUBCELLS,
  VARIABLES,
  WEIGHTS,
} from "../layout";
import { bodyOf, entry, item } from "../slots";
import { radiiAlong } from "../transfer/radial";

/** Kahan's summation: a run may add millions of nearly equal terms. @inline */
function addLoss(variable: i32, loss: f64): void {
  const at = 8 * variable;
  const term = loss + load<f64>(at, OUTFLOW_ERRORS);
  const sum = load<f64>(at, OUTFLOW_TOTALS) + term;
  store<f64>(at, term - (sum - load<f64>(at, OUTFLOW_TOTALS)), OUTFLOW_ERRORS);
  store<f64>(at, sum, OUTFLOW_TOTALS);
}

/** `flux` is at the nodes of a cell's side. */
export function addOutflow(slot: usize, side: i32, flux: usize): void {
  const radii = radiiAlong(slot, side);
  let area = load<f64>(STEP_AREA + 8 * axisOf(side)) * (isHigh(side) ? 1 : -1);
  if (RADIAL > 0 && !radii) area *= load<f64>(bodyOf(slot) + 8 * isHigh(side) * SUBCELLS, BODY_AREAS);
  for (let v = 0; v < VARIABLES; v++) {
    let mean: f64 = 0;
    for (let node = 0; node < FACE_NODES; node++) {
      let weight: f64 = 1;
      for (let t = 0; t < unrolled(DIM - 1); t++)
        weight = weight * load<f64>(entry(WEIGHTS, placeOf(node, t, NODES, DIM - 1)));
      if (radii) weight = load<f64>(radii + 8 * node, BODY_NODE_VOLUMES);
      mean += weight * load<f64>(flux + v * FACE_PLANE + 8 * node);
    }
    addLoss(rotated(v, axisOf(side)), area * mean);
  }
}

/** Adds one point's source of momentum and energy. */
export function addGains(gains: State, weight: Lane, source: State): void {
  for (let k = MOMENTUM; k < unrolled(ENERGY + 1); k++) gains[k] = mulAdd(weight, source[k], gains[k]);
}

export function saveGains(a: usize, b: usize, scale: Lane, gains: State): void {
  scatterState(
    bodyOf(a) + BODY_GAINS,
    bodyOf(b) + BODY_GAINS,
    8,
    eachVariable((k) => mul(scale, gains[k])),
  );
}

/** Once a step is over, books what its cells gained and radiated. */
export function settleSources(list: usize, count: i32): void {
  const gains = registers(VARIABLES, () => f64(0));
  for (let index = 0; index < count; index++) {
    const body = bodyOf(item(list, index));
    for (let k = 0; k < unrolled(GRAVITY * VARIABLES); k++) gains[k] = gains[k] + load<f64>(body, BODY_GAINS + 8 * k);
    if (COOLING) {
      gains[ENERGY] = gains[ENERGY] - load<f64>(body, BODY_RADIATED);
      store<f64>(body, 0, BODY_RADIATED);
    }
  }
  for (let k = MOMENTUM; k < unrolled(ENERGY + 1); k++) addLoss(k, -load<f64>(STEP_VOLUME) * gains[k]);
}
