// The spatial operators and the scratch that every predictor uses. Fluxes are a packed CELL for each axis.

import { overAxes, pressure } from "../euler/gas";
import { add, div, LANE, Lane, mul, scatterBlock, splat } from "../lanes";
import {
  DERIVATIVE,
  DERIVATIVE_BYTES,
  ENERGY,
  EXTRAPOLATE,
  FACE_NODES,
  LINK_BLOCK,
  NODES,
  SEAM_TERMS,
  SIDES,
  SLOT_SEAMS,
  TRACE_BYTES,
  VARIABLES,
  WEAK_DERIVATIVE,
  WEAK_DERIVATIVE_BYTES,
} from "../layout";
import { CELL, linkOf, PLANE, rotated, scratch, traceOf } from "../slots";
import { ACCUMULATES, applyFolded, DIFFERENTIATES, INTERPOLATES, LOOSE_ENDS } from "../transfer/folded";
import { fluxOf, NODAL_FLUX_FLOPS } from "./fluxes";

/** One variable along a side, and a side's whole trace, packed. */
const FACE: i32 = FACE_NODES * LANE;
const SIDE_TRACE: i32 = (TRACE_BYTES / 8) * LANE;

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

/** Adds to each trace's flux the flux of its own state. */
export function addTraceFluxes(): void {
  for (let trace = scratch + TRACES, end = trace + SIDES * SIDE_TRACE; trace < end; trace += SIDE_TRACE) {
    for (let q = trace; q < trace + FACE; q += LANE) {
      const volume = div(splat(1), load<Lane>(q));
      const m = load<Lane>(q, FACE);
      const n = load<Lane>(q, DIM * FACE);
      const energy = load<Lane>(q, ENERGY * FACE);
      const u = mul(m, volume);
      const p = pressure(energy, overAxes(mul(m, u), mul(n, mul(n, volume))));
      const enthalpy = add(energy, p);
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        store<Lane>(
          q,
          add(load<Lane>(q, (VARIABLES + k) * FACE), fluxOf(k, m, n, u, p, enthalpy)),
          (VARIABLES + k) * FACE,
        );
      }
    }
  }
}

/** The divergence in weak form, times dx, with the fluxes in TRACES on the sides. */
export function weakDivergence(fluxes: usize, to: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const table = WEAK_DERIVATIVE + axis * WEAK_DERIVATIVE_BYTES;
    const kind = DIFFERENTIATES | LOOSE_ENDS | (axis * ACCUMULATES);
    const stride = axis ? NODES * LANE : LANE;
    for (let v = 0; v < VARIABLES; v++) {
      const ends = scratch + TRACES + 2 * axis * SIDE_TRACE + (VARIABLES + rotated(v, axis)) * FACE;
      for (let line = 0; line < FACE_NODES; line++) {
        const first = v * PLANE + line * (axis ? LANE : NODES * LANE);
        const from = fluxes + axis * CELL + first - stride;
        const low = ends + line * LANE;
        applyFolded(table, kind, NODES + 2, NODES, from, stride, to + first, stride, 0, 0, low, low + SIDE_TRACE);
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

/** Floating-point operations of `applyFolded`, for one line. */
function foldedFlops(inputs: i32, outputs: i32): f64 {
  const odds = inputs >> 1;
  return 1 + 2 * ((inputs - 1) >> 1) + odds + (outputs >> 1) * (2 * inputs - 2) + (outputs & 1) * (2 * odds - 1);
}

/** Floating-point operations for each node: of `divergence` with NODES inputs, and of `weakDivergence` with two more. */
export function divergenceFlops(inputs: i32): f64 {
  return VARIABLES * ((DIM * foldedFlops(inputs, NODES)) / NODES + (DIM - 1));
}

/** Those of `extrapolate` and `addTraceFluxes`. */
export function traceFlops(): f64 {
  return (2 * DIM * (VARIABLES * (foldedFlops(NODES, 2) + 1) + NODAL_FLUX_FLOPS)) / NODES;
}
