// The conservation budget: what has left the domain, less what sources have given it. One thread adds to these totals,
// in the order of a list, so that their bits do not depend on the threads.

import { axisOf, isHigh } from "../grid";
import { FACE_NODES, FACE_PLANE } from "../memory/layout";
import { bodyOf, item } from "../memory/slots";
import { BUDGET_ERRORS, BUDGET_TOTALS, STEP_AREA, STEP_VOLUME } from "../memory/tables";
import { eachSource, geometry } from "../sources";
import { VARIABLES } from "../systems/state";
import { MOMENTUM, rotated, TRACER } from "../systems/variables";

/** Kahan's summation: a run may add millions of nearly equal terms. @inline */
function addLoss(variable: i32, loss: f64): void {
  const at = 8 * variable;
  const term = loss + load<f64>(at, BUDGET_ERRORS);
  const sum = load<f64>(at, BUDGET_TOTALS) + term;
  store<f64>(at, term - (sum - load<f64>(at, BUDGET_TOTALS)), BUDGET_ERRORS);
  store<f64>(at, sum, BUDGET_TOTALS);
}

/** Adds the flux at the nodes of a cell's side. */
export function addOutflow(slot: usize, side: i32, flux: usize): void {
  const area = load<f64>(STEP_AREA + 8 * axisOf(side)) * (isHigh(side) ? 1 : -1);
  for (let v = 0; v < VARIABLES; v++) {
    let mean: f64 = 0;
    for (let node = 0; node < FACE_NODES; node++) {
      mean = mean + geometry.faceNodeWeight(slot, side, node, v) * load<f64>(flux + v * FACE_PLANE + 8 * node);
    }
    addLoss(rotated(v, axisOf(side)), area * geometry.sideArea(slot, side, v) * mean);
  }
}

/** Once a step is over, subtracts what the sources gave its cells. */
export function accumulateSources(list: usize, count: i32): void {
  const gains = registers(VARIABLES, () => f64(0));
  for (let index = 0; index < count; index++) {
    const body = bodyOf(item(list, index));
    eachSource((source) => source.collectGains(body, gains));
  }
  for (let k = MOMENTUM; k < unrolled(TRACER); k++) addLoss(k, -load<f64>(STEP_VOLUME) * gains[k]);
}
