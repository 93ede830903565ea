// The spatial operators and the scratch that every predictor uses.

import { eachLine, power, SIDES } from "../../grid";
import { add, LANE, Lane, scatterBlock } from "../../lanes";
import { CELL_NODES, MORTAR_TERMS, NODES, SLOT_MORTARS, TRACE_BYTES } from "../../memory/layout";
import { blockOf, CELL, linkOf, PLANE, scratch, traceOf } from "../../memory/slots";
import { DERIVATIVE, DERIVATIVE_BYTES, EXTRAPOLATE, WEAK_DERIVATIVE, WEAK_DERIVATIVE_BYTES } from "../../memory/tables";
import { applyFolded, DIFFERENTIATES, foldedFlops, INTERPOLATES } from "../../operators/folded";
import { eachLineToSides, FACE, FLUX_PART, SIDE_TRACE } from "../../operators/traces";
import * as sources from "../../sources";
import { eachSource } from "../../sources";
import * as system from "../../systems";
import { normalFlux } from "../../systems/points";
import { eachVariable, loadState, storeState, VARIABLES } from "../../systems/state";
import { FLUX_BYTES } from "./fluxes";

export const TRACES: i32 = sources.NODAL_SCRATCH;
/** What a predictor must leave: the state and its fluxes, averaged over the step. */
export const MEAN_STATE: i32 = TRACES + SIDES * SIDE_TRACE;
export const MEAN_FLUXES: i32 = MEAN_STATE + CELL;
/** What it is given, and must leave as it is: the state at the start of the step. The scratch beyond is its own. */
export const START: i32 = MEAN_FLUXES + FLUX_BYTES;

/** −dq/dt times the least width: the divergence of a state's fluxes, less its sources. @inline */
export function lossRates(state: usize, fluxes: usize, to: usize): void {
  divergence(fluxes, to);
  eachSource((source) => source.subtractNodalTerms(state, fluxes, to));
}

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

/** The divergence at that node alone. */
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

/** Extrapolates a state and its fluxes to every side, into TRACES. */
export function extrapolate(state: usize, fluxes: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    for (let part = 0; part < 2; part++) {
      const cell = part ? fluxes + axis * CELL : state;
      const traces = scratch + TRACES + part * FLUX_PART;
      eachLineToSides(axis, (inCell, inTraces, _) =>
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
    eachLineToSides(axis, (inCell, inTraces, _) => {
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
  const mortarsA = load<i32>(a, SLOT_MORTARS);
  const mortarsB = load<i32>(b, SLOT_MORTARS);
  if (!(mortarsA | mortarsB)) return;
  extrapolate(state, fluxes);
  for (let side = 0; side < SIDES; side++) {
    if (!(((mortarsA | mortarsB) >> side) & 1)) continue;
    // A cell that has no mortar on this side discards the term into its own trace, which is overwritten later.
    const offset = MORTAR_TERMS + term * TRACE_BYTES;
    const toA = (mortarsA >> side) & 1 ? blockOf(linkOf(a, side)) + offset : traceOf(a, side);
    const toB = (mortarsB >> side) & 1 ? blockOf(linkOf(b, side)) + offset : traceOf(b, side);
    scatterBlock(scratch + TRACES + side * SIDE_TRACE, toA, toB, TRACE_BYTES / 8);
  }
}

/** Floating-point operations for each node: of `divergence` with NODES inputs, and of `weakDivergence` with two more. */
export function divergenceFlops(inputs: i32): f64 {
  return VARIABLES * ((DIM * foldedFlops(inputs, NODES)) / NODES + (DIM - 1));
}

/** Those of `extrapolate` and `addTraceFluxes`. */
export function traceFlops(): f64 {
  return (2 * DIM * (VARIABLES * (foldedFlops(NODES, 2) + 1) + system.FLUX_FLOPS)) / NODES;
}
