// What a coarse cell shows to its finer neighbours, at their own times.

import { normalFlux } from "../equations/gas";
import { addEnergy, energyToPoint } from "../equations/gravity";
import { writeNormalFlux } from "../equations/points";
import { ENERGY, eachVariable, gatherState, rotated, scatterState } from "../equations/variables";
import { axisOf, fromSide, halfOf, opposite, placeOf, power, sumOf } from "../grid";
import { add, splat, sub } from "../lanes";
import {
  FACE_CHILDREN,
  FACE_NODES,
  FACE_PLANE,
  LINK_PART,
  NODES,
  POSITIONS,
  SEAM_TERMS,
  STEP_FROM,
  STEP_TO,
  SUBCELL_PLANE,
  SUBCELLS,
  TRACE_BYTES,
  TRACE_FLUX,
  TRACE_STATE,
  VARIABLES,
} from "../layout";
import { termWeight, timeTerms } from "../predictor";
import { blockOf, current, entry, neighbourOf, subcellsOf } from "../slots";
import { energyInThisStep } from "../transfer/cooling";
import { halveFace } from "../transfer/faces";

/** Writes the weight of each of the coarse predictor's terms in its mean over this step. */
export function weighTerms(weights: usize): void {
  for (let term = 0; term < timeTerms(); term++) {
    store<f64>(weights + 8 * term, termWeight(term, load<f64>(STEP_FROM), load<f64>(STEP_TO)));
  }
}

/** The trace that a coarser neighbour shows to a fine cell's side during this step. */
export function coarseTrace(link: usize, side: i32, weights: usize, trace: usize, work: usize): void {
  if (subcellsOf(current(neighbourOf(link)))) subcellTrace(link, side, trace);
  else predictedTrace(link, weights, trace, work);
  if (COOLING) coolToThisStep(neighbourOf(link), trace);
}

/** A troubled cell's predictor means nothing, so it shows its subcells at the start of its step. @inline */
function subcellTrace(link: usize, side: i32, trace: usize): void {
  const coarse = neighbourOf(link);
  const axis = axisOf(side);
  for (let node = 0; node < FACE_NODES; node++) {
    const places = registers(DIM - 1, (t) => {
      const inChild = load<f64>(entry(POSITIONS, placeOf(node, t, NODES, DIM - 1)));
      return 0.5 * SUBCELLS * (halfOf(load<i32>(link, LINK_PART), t) + inChild);
    });
    const position = sumOf(DIM - 1, (t) => i32(places[t]) * power(SUBCELLS, t));
    const offset = fromSide(opposite(side), 0, position, SUBCELLS, SUBCELLS);
    const from = subcellsOf(current(coarse)) + offset;
    const to = trace + 8 * node;
    for (let v = 0; v < VARIABLES; v++)
      store<f64>(to + rotated(v, axis) * FACE_PLANE, load<f64>(from + v * SUBCELL_PLANE));
    if (GRAVITY)
      addEnergy(
        to,
        FACE_PLANE,
        energyToPoint(from, SUBCELL_PLANE, coarse, offset, side, 1, (t) => 2 * (places[t] - floor(places[t])) - 1),
      );
    writeNormalFlux(to, to + TRACE_FLUX, FACE_PLANE);
  }
}

function coolToThisStep(coarse: usize, trace: usize): void {
  for (let node = trace; node < trace + FACE_PLANE; node += 8) {
    const gain = splat(energyInThisStep(coarse, node, FACE_PLANE));
    const q = gatherState(node, node, FACE_PLANE);
    const cooler = eachVariable((k) => (k === ENERGY ? add(q[k], gain) : q[k]));
    const before = normalFlux(q);
    const after = normalFlux(cooler);
    const flux = gatherState(node + TRACE_FLUX, node + TRACE_FLUX, FACE_PLANE);
    scatterState(node, node, FACE_PLANE, cooler);
    scatterState(
      node + TRACE_FLUX,
      node + TRACE_FLUX,
      FACE_PLANE,
      eachVariable((k) => add(flux[k], sub(after[k], before[k]))),
    );
  }
}

/** @inline */
function predictedTrace(link: usize, weights: usize, trace: usize, work: usize): void {
  const child = load<i32>(link, LINK_PART);
  const terms = blockOf(link) + SEAM_TERMS;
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
