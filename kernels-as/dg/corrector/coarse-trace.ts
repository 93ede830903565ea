// What a coarse cell shows to its finer neighbours, at their own times.

import { axisOf, fromSide, halfOf, isHigh, normalLast, opposite, placeOf, power, sumOf } from "../../grid";
import { add, sub } from "../../lanes";
import {
  FACE_CHILDREN,
  FACE_NODES,
  FACE_PLANE,
  LINK_PART,
  MORTAR_TERMS,
  NODES,
  SUBCELL_PLANE,
  SUBCELLS,
  TRACE_BYTES,
  TRACE_FLUX,
  TRACE_STATE,
} from "../../memory/layout";
import { blockOf, current, entry, neighbourOf, subcellsOf } from "../../memory/slots";
import { POSITIONS, STEP_FROM, STEP_TO } from "../../memory/tables";
import * as sources from "../../sources";
import { eachSource } from "../../sources";
import { normalFlux, writeNormalFlux } from "../../systems/points";
import { copyState, eachVariable, gatherState, scatterState, VARIABLES } from "../../systems/state";
import { rotated } from "../../systems/variables";
import { isCold } from "../../transfer/cold";
import { continueAcross, sinceCoarseStep } from "../../transfer/continuation";
import { halveFace } from "../../transfer/faces";
import { termWeight, timeTerms } from "../predictor";

export function mortarBytes(): i32 {
  return MORTAR_TERMS + timeTerms() * TRACE_BYTES;
}

/** Writes the weight of each of the coarse predictor's terms in its mean over this step. */
export function weighTerms(weights: usize): void {
  for (let term = 0; term < timeTerms(); term++) {
    store<f64>(weights + 8 * term, termWeight(term, load<f64>(STEP_FROM), load<f64>(STEP_TO)));
  }
}

/** The trace that a coarser neighbour shows to a fine cell's side during this step. */
export function coarseTrace(link: usize, side: i32, weights: usize, trace: usize, work: usize): void {
  if (subcellsOf(current(neighbourOf(link)))) subcellTrace(link, side, trace, work);
  else predictedTrace(link, weights, trace, work);
  if (sources.HAS_SPLIT_STEP) shiftToThisStep(neighbourOf(link), trace);
}

/** A troubled cell has no valid predictor, so it shows its subcells as they were at the start of its step. @inline */
function subcellTrace(link: usize, side: i32, trace: usize, work: usize): void {
  const coarse = neighbourOf(link);
  const axis = axisOf(side);
  for (let node = 0; node < FACE_NODES; node++) {
    const places = registers(DIM - 1, (t) => {
      const inChild = load<f64>(entry(POSITIONS, placeOf(node, t, NODES, DIM - 1)));
      return 0.5 * SUBCELLS * (halfOf(load<i32>(link, LINK_PART), t) + inChild);
    });
    const position = sumOf(DIM - 1, (t) => i32(places[t]) * power(SUBCELLS, t));
    const offset = fromSide(opposite(side), 0, position, SUBCELLS, SUBCELLS);
    const distance = (k: i32): f64 => (k < DIM - 1 ? 2 * (places[k] - floor(places[k])) - 1 : isHigh(side) ? -1 : 1);
    copyState(subcellsOf(current(coarse)) + offset, SUBCELL_PLANE, work, 8);
    if (isCold(coarse)) {
      continueAcross(
        coarse,
        subcellsOf(current(coarse)),
        opposite(side),
        position,
        1,
        distance,
        sinceCoarseStep(0.5),
        work,
        8,
      );
    } else eachSource((source) => source.shiftInSpace(work, 8, coarse, offset, (k) => normalLast(axis, k), distance));
    const to = trace + 8 * node;
    for (let v = 0; v < VARIABLES; v++) store<f64>(to + rotated(v, axis) * FACE_PLANE, load<f64>(work + 8 * v));
    writeNormalFlux(to, to + TRACE_FLUX, FACE_PLANE);
  }
}

/** Applies the split source's correction for the finer step to a trace's state, and changes its flux to match. */
function shiftToThisStep(coarse: usize, trace: usize): void {
  for (let node = trace; node < trace + FACE_PLANE; node += 8) {
    const before = normalFlux(gatherState(node, node, FACE_PLANE));
    eachSource((source) => source.shiftInTime(coarse, node, FACE_PLANE));
    const after = normalFlux(gatherState(node, node, FACE_PLANE));
    const flux = gatherState(node + TRACE_FLUX, node + TRACE_FLUX, FACE_PLANE);
    const shifted = eachVariable((k) => add(flux[k], sub(after[k], before[k])));
    scatterState(node + TRACE_FLUX, node + TRACE_FLUX, FACE_PLANE, shifted);
  }
}

/** @inline */
function predictedTrace(link: usize, weights: usize, trace: usize, work: usize): void {
  const child = load<i32>(link, LINK_PART);
  const terms = blockOf(link) + MORTAR_TERMS;
  const count = timeTerms();
  const mean = FACE_CHILDREN > 1 ? work : trace;
  for (let at = 0; at < TRACE_BYTES; at += 8) {
    let sum: f64 = 0;
    for (let term = 0; term < count; term++)
      sum += load<f64>(weights + 8 * term) * load<f64>(terms + term * TRACE_BYTES + at);
    store<f64>(mean + at, sum);
  }
  if (FACE_CHILDREN === 1) return;
  halveFace(child, mean + TRACE_STATE, trace + TRACE_STATE);
  halveFace(child, mean + TRACE_FLUX, trace + TRACE_FLUX);
}
