// The spatial operators and the scratch that every predictor uses.

import { FLUX_FLOPS, normalFlux } from "../equations/gas";
import { eachVariable, loadState, rotated, storeState } from "../equations/variables";
import { eachLine, lineStart, power } from "../grid";
import { add, LANE, Lane, scatterBlock } from "../lanes";
import {
  CELL_NODES,
  DERIVATIVE,
  DERIVATIVE_BYTES,
  EXTRAPOLATE,
  FACE_NODES,
  NODES,
  SEAM_TERMS,
  SIDES,
  SLOT_SEAMS,
  TRACE_BYTES,
  VARIABLES,
  WEAK_DERIVATIVE,
  WEAK_DERIVATIVE_BYTES,
} from "../layout";
import { blockOf, CELL, linkOf, PLANE, scratch, traceOf } from "../slots";
import { applyFolded, DIFFERENTIATES, foldedFlops, INTERPOLATES } from "../transfer/folded";
import { FLUX_BYTES } from "./fluxes";

/** Packed: one variable on a side, where the flux starts in a trace, and a side's whole trace. */
const FACE: i32 = FACE_NODES * LANE;
export const FLUX_PART: i32 = VARIABLES * FACE;
export const SIDE_TRACE: i32 = (TRACE_BYTES / 8) * LANE;

export const TRACES: i32 = 0;
/** What a predictor must leave: the state and its fluxes, averaged over the step. */
export const MEAN_STATE: i32 = TRACES + SIDES * SIDE_TRACE;
export const MEAN_FLUXES: i32 = MEAN_STATE + CELL;
/** With gravity, the acceleration along each axis. In radial symmetry, a / r along a line. Both are times the least width. */
export const ACCELERATIONS: i32 = MEAN_FLUXES + FLUX_BYTES;
export const SPREADS: i32 = ACCELERATIONS + GRAVITY * DIM * PLANE;
/** What it is given, and must leave as it is: the state at the start of the step. The scratch beyond is its own. */
export const START: i32 = SPREADS + min(1, RADIAL) * NODES * LANE;

/** Writes a line's derivative along the first axis, and adds that along any other. @inline */
function accumulate(axis: i32, line: usize, i: i32, derivative: Lane): void {
  const offset = i * power(NODES, axis) * LANE;
  store<Lane>(line, axis === 0 ? derivative : add(load<Lane>(line, offset), derivative), offset);
}

/** The divergence of the fluxes, times the least width. */
export function divergence(fluxes: usize, to: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(NODES, axis);
    eachLine(stride, VARIABLES * power(NODES, DIM - 1 - axis), NODES, NODES, (first, _) => {
      const input = fluxes + first * LANE;
      const output = to + first * LANE;
      applyFolded(
        DERIVATIVE + axis * DERIVATIVE_BYTES,
        DIFFERENTIATES,
        NODES,
        NODES,
        (j) => load<Lane>(input, axis * CELL + j * stride * LANE),
        (i, value) => accumulate(axis, output, i, value),
      );
    });
  }
}

/** The middle node of an even degree. */
export const CENTRE: i32 = (CELL_NODES >> 1) * LANE;

/** The same at that node alone. */
export function divergenceAtCentre(fluxes: usize, to: usize): void {
  for (let at = CENTRE; at < CELL; at += PLANE) {
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      const stride = power(NODES, axis) * LANE;
      const line = fluxes + at + axis * CELL - (DEGREE >> 1) * stride;
      applyFolded(
        DERIVATIVE + axis * DERIVATIVE_BYTES,
        DIFFERENTIATES,
        NODES,
        NODES,
        (j) => load<Lane>(line, j * stride),
        (i, value) => {
          if (i === DEGREE >> 1) accumulate(axis, to + at, 0, value);
        },
      );
    }
  }
}

/** Visits each variable's lines along an axis, with their offsets in a CELL and in the trace on their low side. */
export function eachLineToSides(axis: i32, visit: (inCell: i32, inTraces: i32) => void): void {
  for (let v = 0; v < VARIABLES; v++) {
    const trace = 2 * axis * SIDE_TRACE + rotated(v, axis) * FACE;
    for (let line = 0; line < FACE_NODES; line++) {
      visit(v * PLANE + lineStart(axis, line, NODES, NODES) * LANE, trace + line * LANE);
    }
  }
}

/** Extrapolates a state and its fluxes to every side, into TRACES. */
export function extrapolate(state: usize, fluxes: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    for (let part = 0; part < 2; part++) {
      const cell = part ? fluxes + axis * CELL : state;
      const traces = scratch + TRACES + part * FLUX_PART;
      eachLineToSides(axis, (inCell, inTraces) =>
        applyFolded(
          EXTRAPOLATE,
          INTERPOLATES,
          NODES,
          2,
          (j) => load<Lane>(cell + inCell, j * power(NODES, axis) * LANE),
          (high, value) => store<Lane>(traces + inTraces, value, high * SIDE_TRACE),
        ),
      );
    }
  }
}

/** Adds to each trace's flux the flux of its own state. */
export function addTraceFluxes(): void {
  for (let trace = scratch + TRACES, end = trace + SIDES * SIDE_TRACE; trace < end; trace += SIDE_TRACE) {
    for (let node = trace; node < trace + FACE; node += LANE) {
      const own = normalFlux(loadState(node, 0, FACE));
      const excess = loadState(node, FLUX_PART, FACE);
      storeState(
        node,
        FLUX_PART,
        FACE,
        eachVariable((k) => add(excess[k], own[k])),
      );
    }
  }
}

/** The divergence in weak form, times the least width, with the fluxes in TRACES on the sides. */
export function weakDivergence(fluxes: usize, to: usize): void {
  const traces = scratch + TRACES;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    eachLineToSides(axis, (inCell, inTraces) => {
      const atSide = (high: i32) => load<Lane>(traces + inTraces, FLUX_PART + high * SIDE_TRACE);
      const atNode = (j: i32) => load<Lane>(fluxes + inCell, axis * CELL + j * power(NODES, axis) * LANE);
      applyFolded(
        WEAK_DERIVATIVE + axis * WEAK_DERIVATIVE_BYTES,
        DIFFERENTIATES,
        NODES + 2,
        NODES,
        (j) => (j === 0 ? atSide(0) : j > NODES ? atSide(1) : atNode(j - 1)),
        (i, value) => accumulate(axis, to + inCell, i, value),
      );
    });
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
    const toA = (seamsA >> side) & 1 ? blockOf(linkOf(a, side)) + offset : traceOf(a, side);
    const toB = (seamsB >> side) & 1 ? blockOf(linkOf(b, side)) + offset : traceOf(b, side);
    scatterBlock(scratch + TRACES + side * SIDE_TRACE, toA, toB, TRACE_BYTES / 8);
  }
}

/** Floating-point operations for each node: of `divergence` with NODES inputs, and of `weakDivergence` with two more. */
export function divergenceFlops(inputs: i32): f64 {
  return VARIABLES * ((DIM * foldedFlops(inputs, NODES)) / NODES + (DIM - 1));
}

/** Those of `extrapolate` and `addTraceFluxes`. */
export function traceFlops(): f64 {
  return (2 * DIM * (VARIABLES * (foldedFlops(NODES, 2) + 1) + FLUX_FLOPS)) / NODES;
}
