// A level's borders: the sides that meet another level or the domain's edge. In a list, one is slot + side.

import { hostIndex, rotated } from "../equations/variables";
import { axisOf, isHigh, placeOf } from "../grid";
import { LANES } from "../lanes";
import {
  COARSER,
  FACE_NODES,
  FACE_PLANE,
  FAILED,
  FINER,
  NODES,
  OUTFLOW_ERRORS,
  OUTFLOW_TOTALS,
  PRESCRIBED,
  SIDE_BYTES,
  STEP_AREA,
  TRACE_RIEMANN,
  VARIABLES,
  WEIGHTS,
} from "../layout";
import { blockOf, entry, item, kindOf, linkOf, scratch, stageOf, traceOf } from "../slots";
import { boundaryTrace } from "./boundaries";
import { solveFace } from "./faces";
import { admitAtNodes } from "./inlets";
import { addToSeam, clearSeam, coarseTrace, SEAM_WORK, seamFluxAtNodes, weighTerms } from "./seams";

/** Slots lie on cache lines, so the low bits of their addresses are free. */
const SIDE_BITS: i32 = 7;

const TERM_WEIGHTS: i32 = 0;
const OUTSIDE: i32 = TERM_WEIGHTS + 128;
const WORK: i32 = OUTSIDE + LANES * SIDE_BYTES;
export const BORDERS_SCRATCH: i32 = WORK + SEAM_WORK;

/** Gives each border its numerical flux. */
export function solveBorders(borders: usize, count: i32): void {
  weighTerms(scratch + TERM_WEIGHTS);
  // A face that waits for a second one to share its vector.
  let waitingLow: usize = 0;
  let waitingHigh: usize = 0;
  let prescribed = false;
  for (let index = 0; index < count; index++) {
    const side = i32(item(borders, index) & SIDE_BITS);
    const slot = item(borders, index) - side;
    const link = linkOf(slot, side);
    const kind = kindOf(link);
    const inside = traceOf(slot, side);
    if (kind === FINER) {
      seamFluxAtNodes(blockOf(link), inside + TRACE_RIEMANN, scratch + WORK);
      continue;
    }
    const outside = scratch + OUTSIDE + (waitingLow ? SIDE_BYTES : 0);
    if (kind === COARSER) coarseTrace(link, side, scratch + TERM_WEIGHTS, outside, scratch + WORK);
    else boundaryTrace(slot, side, outside, scratch + WORK);
    if (kind === PRESCRIBED) prescribed = true;
    const low = isHigh(side) ? inside : outside;
    const high = isHigh(side) ? outside : inside;
    if (LANES === 2 && !waitingLow) {
      waitingLow = low;
      waitingHigh = high;
    } else {
      solveFace(low, waitingLow ? waitingLow : low, high, waitingLow ? waitingHigh : high);
      waitingLow = 0;
    }
  }
  if (waitingLow) solveFace(waitingLow, waitingLow, waitingHigh, waitingHigh);
  for (let index = 0; index < count && prescribed; index++) {
    const side = i32(item(borders, index) & SIDE_BITS);
    const slot = item(borders, index) - side;
    if (kindOf(linkOf(slot, side)) === PRESCRIBED) admitAtNodes(slot, side);
  }
}

/** Once the fluxes are final, adds them to the seams and to what has left the domain. One thread, in list order. */
export function settleBorders(borders: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const side = i32(item(borders, index) & SIDE_BITS);
    const slot = item(borders, index) - side;
    const link = linkOf(slot, side);
    const kind = kindOf(link);
    const flux = traceOf(slot, side) + TRACE_RIEMANN;
    if (kind === FINER) clearSeam(blockOf(link));
    else if (kind !== COARSER) addOutflow(side, flux);
    else if (stageOf(slot) !== FAILED) addToSeam(link, false, flux, 8, FACE_PLANE);
  }
}

function addOutflow(side: i32, flux: usize): void {
  const area = load<f64>(STEP_AREA + 8 * axisOf(side)) * (isHigh(side) ? 1 : -1);
  for (let v = 0; v < VARIABLES; v++) {
    let mean: f64 = 0;
    for (let node = 0; node < FACE_NODES; node++) {
      let weight: f64 = 1;
      for (let t = 0; t < unrolled(DIM - 1); t++)
        weight = load<f64>(entry(WEIGHTS, placeOf(node, t, NODES, DIM - 1))) * weight;
      mean += weight * load<f64>(flux + v * FACE_PLANE + 8 * node);
    }
    // Kahan's summation: a run may add millions of nearly equal terms.
    const at = 8 * hostIndex(rotated(v, axisOf(side)));
    const term = area * mean + load<f64>(at, OUTFLOW_ERRORS);
    const sum = load<f64>(at, OUTFLOW_TOTALS) + term;
    store<f64>(at, term - (sum - load<f64>(at, OUTFLOW_TOTALS)), OUTFLOW_ERRORS);
    store<f64>(at, sum, OUTFLOW_TOTALS);
  }
}
