// A level's borders: the sides that meet another level or the domain's edge. In a list, one is slot + side.

import { LANES } from "../lanes";
import {
  COARSER,
  ENERGY,
  FACE_NODES,
  FACE_PLANE,
  FAILED,
  FINER,
  LINK_BLOCK,
  LINK_KIND,
  OUTFLOW_TOTALS,
  STEP_AREA,
  TRACE_BYTES,
  TRACE_RIEMANN,
  VARIABLES,
  WEIGHTS,
} from "../layout";
import { entry, item, linkOf, rotated, scratch, stageOf, traceOf } from "../slots";
import { boundaryTrace } from "./boundaries";
import { FACES_SCRATCH, solveFace } from "./faces";
import { addToSeam, clearSeam, coarseTrace, SEAM_WORK, seamFluxAtNodes, weighTerms } from "./seams";

const TERM_WEIGHTS: i32 = FACES_SCRATCH;
const OUTSIDE: i32 = TERM_WEIGHTS + 128;
const WORK: i32 = OUTSIDE + LANES * TRACE_BYTES;
export const BORDERS_SCRATCH: i32 = WORK + SEAM_WORK;

/** Gives each border its numerical flux. */
export function solveBorders(borders: usize, count: i32): void {
  weighTerms(scratch + TERM_WEIGHTS);
  // A face that waits for a second one to share its vector.
  let waitingLow: usize = 0;
  let waitingHigh: usize = 0;
  for (let index = 0; index < count; index++) {
    const side = i32(item(borders, index) & 3);
    const slot = item(borders, index) - side;
    const link = linkOf(slot, side);
    const kind = load<i32>(link, LINK_KIND);
    const inside = traceOf(slot, side);
    if (kind === FINER) {
      seamFluxAtNodes(load<usize>(link, LINK_BLOCK), inside + TRACE_RIEMANN, scratch + WORK);
      continue;
    }
    const outside = scratch + OUTSIDE + (waitingLow ? TRACE_BYTES : 0);
    if (kind === COARSER) coarseTrace(link, side, scratch + TERM_WEIGHTS, outside, scratch + WORK);
    else boundaryTrace(slot, side, outside, scratch + WORK);
    const low = side & 1 ? inside : outside;
    const high = side & 1 ? outside : inside;
    if (LANES === 2 && !waitingLow) {
      waitingLow = low;
      waitingHigh = high;
    } else {
      solveFace(low, waitingLow ? waitingLow : low, high, waitingLow ? waitingHigh : high);
      waitingLow = 0;
    }
  }
  if (waitingLow) solveFace(waitingLow, waitingLow, waitingHigh, waitingHigh);
}

/** Once the fluxes are final, adds them to the seams and to what has left the domain. One thread, in list order. */
export function settleBorders(borders: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const side = i32(item(borders, index) & 3);
    const slot = item(borders, index) - side;
    const link = linkOf(slot, side);
    const kind = load<i32>(link, LINK_KIND);
    const flux = traceOf(slot, side) + TRACE_RIEMANN;
    if (kind === FINER) clearSeam(load<usize>(link, LINK_BLOCK));
    else if (kind !== COARSER) addOutflow(side, flux);
    else if (stageOf(slot) !== FAILED) addToSeam(link, false, flux, 8, FACE_PLANE);
  }
}

function addOutflow(side: i32, flux: usize): void {
  const area = load<f64>(STEP_AREA + 8 * (side >> 1)) * (side & 1 ? 1 : -1);
  for (let v = 0; v < VARIABLES; v++) {
    let mean: f64 = 0;
    for (let node = 0; node < FACE_NODES; node++) {
      mean += (DIM === 2 ? load<f64>(entry(WEIGHTS, node)) : 1) * load<f64>(flux + v * FACE_PLANE + 8 * node);
    }
    // Kahan's summation: a run may add millions of nearly equal terms.
    const total = OUTFLOW_TOTALS + 8 * (v === ENERGY ? 3 : rotated(v, side >> 1));
    const term = area * mean + load<f64>(total, 32);
    const sum = load<f64>(total) + term;
    store<f64>(total, term - (sum - load<f64>(total)), 32);
    store<f64>(total, sum);
  }
}
