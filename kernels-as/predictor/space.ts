// The spatial operators and the scratch that every predictor uses. Fluxes are a packed CELL for each axis.

import { LANE, scatterBlock } from "../lanes";
import {
  DERIVATIVE,
  DERIVATIVE_BYTES,
  EXTRAPOLATE,
  FACE_NODES,
  LINK_BLOCK,
  NODES,
  SEAM_TERMS,
  SIDES,
  SLOT_SEAMS,
  TRACE_BYTES,
  VARIABLES,
} from "../layout";
import { CELL, linkOf, PLANE, rotated, scratch, traceOf } from "../slots";
import { ACCUMULATES, applyFolded, DIFFERENTIATES, INTERPOLATES } from "../transfer/folded";

/** One side's trace, packed. */
export const SIDE_TRACE: i32 = (TRACE_BYTES / 8) * LANE;

export const TRACES: i32 = 0;
/** What a predictor must leave: the state and its fluxes, averaged over the step. */
export const MEAN_STATE: i32 = TRACES + SIDES * SIDE_TRACE;
export const MEAN_FLUXES: i32 = MEAN_STATE + CELL;
/** What it is given, and must leave as it is: the state at the start of the step. The scratch beyond is its own. */
export const START: i32 = MEAN_FLUXES + DIM * CELL;

/** The divergence of the fluxes, times dx. */
export function divergence(fluxes: usize, to: usize): void {
  for (let row = 0; row < CELL; row += NODES * LANE) {
    applyFolded(DERIVATIVE, DIFFERENTIATES, NODES, NODES, fluxes + row, LANE, to + row, LANE);
  }
  if (DIM === 1) return;
  for (let plane = 0; plane < CELL; plane += PLANE) {
    for (let column = plane; column < plane + NODES * LANE; column += LANE) {
      const kind = DIFFERENTIATES | ACCUMULATES;
      const from = fluxes + CELL + column;
      applyFolded(DERIVATIVE + DERIVATIVE_BYTES, kind, NODES, NODES, from, NODES * LANE, to + column, NODES * LANE);
    }
  }
}

/** Extrapolates a state and its fluxes to every side, into TRACES. */
export function extrapolate(state: usize, fluxes: usize): void {
  const traces = scratch + TRACES;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    for (let part = 0; part < 2; part++) {
      const cell = part ? fluxes + axis * CELL : state;
      for (let v = 0; v < VARIABLES; v++) {
        const to = traces + 2 * axis * SIDE_TRACE + (part * VARIABLES + rotated(v, axis)) * FACE_NODES * LANE;
        for (let line = 0; line < FACE_NODES; line++) {
          const from = cell + v * PLANE + line * (axis ? LANE : NODES * LANE);
          applyFolded(
            EXTRAPOLATE,
            INTERPOLATES,
            NODES,
            2,
            from,
            axis ? NODES * LANE : LANE,
            to + line * LANE,
            SIDE_TRACE,
          );
        }
      }
    }
  }
}

/** Keeps the traces of one time term on the sides where cells a and b have finer neighbours. */
export function recordTerm(a: usize, b: usize, term: i32, state: usize, fluxes: usize): void {
  const seamsA = load<i32>(a, SLOT_SEAMS);
  const seamsB = load<i32>(b, SLOT_SEAMS);
  if (!(seamsA | seamsB)) return;
  extrapolate(state, fluxes);
  for (let side = 0; side < SIDES; side++) {
    if (!(((seamsA | seamsB) >> side) & 1)) continue;
    // A cell without this seam takes the term in its own trace, which is written last.
    const offset = SEAM_TERMS + term * TRACE_BYTES;
    const toA = (seamsA >> side) & 1 ? load<usize>(linkOf(a, side), LINK_BLOCK) + offset : traceOf(a, side);
    const toB = (seamsB >> side) & 1 ? load<usize>(linkOf(b, side), LINK_BLOCK) + offset : traceOf(b, side);
    scatterBlock(scratch + TRACES + side * SIDE_TRACE, toA, toB, TRACE_BYTES / 8);
  }
}

const EVENS: i32 = (NODES - 1) >> 1;
const ODDS: i32 = NODES >> 1;
const FOLD_FLOPS: i32 = 1 + 2 * EVENS + ODDS;
const DERIVATIVE_FLOPS: i32 = FOLD_FLOPS + ODDS * (2 * NODES - 2) + (NODES & 1) * (2 * ODDS - 1);
/** Floating-point operations for each node. */
export const DIVERGENCE_FLOPS: f64 = VARIABLES * (f64(DIM * DERIVATIVE_FLOPS) / NODES + (DIM - 1));
export const EXTRAPOLATE_FLOPS: f64 = f64(2 * DIM * VARIABLES * (FOLD_FLOPS + 2 * NODES - 1)) / NODES;
