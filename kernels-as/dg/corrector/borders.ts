// A level's borders are the sides that meet another level or the domain's edge. A list holds each as slot + side.

import { addToMortar, clearMortar, MORTAR_WORK, mortarFluxAtNodes } from "../../amr/mortars";
import { addOutflow } from "../../boundary/budget";
import { correctInletAtNodes } from "../../boundary/inlets";
import { boundaryTrace } from "../../boundary/traces";
import { isHigh } from "../../grid";
import { LANES } from "../../lanes";
import { COARSER, FACE_PLANE, FAILED, FINER, PRESCRIBED, SIDE_BYTES, TRACE_RIEMANN } from "../../memory/layout";
import { blockOf, item, kindOf, linkOf, scratch, stageOf, traceOf } from "../../memory/slots";
import { FACES_SCRATCH } from "../../transfer/faces";
import { coarseTrace, weighTerms } from "./coarse-trace";
import { SOLVE_SCRATCH, solveFace } from "./faces";

/** Slots lie on cache lines, so the low bits of their addresses are free. */
const SIDE_BITS: i32 = 7;

const TERM_WEIGHTS: i32 = max(FACES_SCRATCH, SOLVE_SCRATCH);
const OUTSIDE: i32 = TERM_WEIGHTS + 128;
const WORK: i32 = OUTSIDE + LANES * SIDE_BYTES;
export const BORDERS_SCRATCH: i32 = WORK + MORTAR_WORK;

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
      mortarFluxAtNodes(slot, side, inside + TRACE_RIEMANN, scratch + WORK);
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
    if (kindOf(linkOf(slot, side)) === PRESCRIBED) correctInletAtNodes(slot, side);
  }
}

/** Adds the final fluxes to the flux registers and to the conservation budget. One thread does this, in the list's order. */
export function accumulateBorderFluxes(borders: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const side = i32(item(borders, index) & SIDE_BITS);
    const slot = item(borders, index) - side;
    const link = linkOf(slot, side);
    const kind = kindOf(link);
    const flux = traceOf(slot, side) + TRACE_RIEMANN;
    if (kind === FINER) clearMortar(blockOf(link));
    else if (kind !== COARSER) addOutflow(slot, side, flux);
    else if (stageOf(slot) !== FAILED) addToMortar(link, false, flux, 8, FACE_PLANE);
  }
}
