// Faces between levels. The fine cells read the coarse predictor at their own times and sum their fluxes in the
// coarse cell's seam. The coarse cell then takes that sum, whether it is troubled or not.

import { writeNormalFlux } from "../equations/points";
import { rotated } from "../equations/variables";
import { axisOf, fromSide, halfOf, opposite, placeOf, power, sumOf } from "../grid";
import {
  FACE_CHILDREN,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_SECOND,
  NODES,
  POSITIONS,
  SEAM_HALF,
  SEAM_SUBCELL_SUM,
  SEAM_TERMS,
  STEP_FROM,
  STEP_TO,
  SUBCELL_PLANE,
  SUBCELLS,
  SUBFACE_PLANE,
  TRACE_BYTES,
  TRACE_FLUX,
  TRACE_STATE,
  VARIABLES,
} from "../layout";
import { termWeight, timeTerms } from "../predictor";
import { blockOf, current, entry, neighbourOf, subcellsOf } from "../slots";
import { fitFace, halveFace, mergeFace, projectFace } from "../transfer/faces";

/** The most scratch that these functions need at `work`. */
export const SEAM_WORK: i32 = FACE_CHILDREN * SEAM_HALF + TRACE_BYTES;

export function seamBytes(): i32 {
  return SEAM_TERMS + timeTerms() * TRACE_BYTES;
}

/** Writes the weight of each of the coarse predictor's terms in its mean over this step. */
export function weighTerms(weights: usize): void {
  for (let term = 0; term < timeTerms(); term++) {
    store<f64>(weights + 8 * term, termWeight(term, load<f64>(STEP_FROM), load<f64>(STEP_TO)));
  }
}

/** The trace that a coarser neighbour shows to a fine cell's side during this step. */
export function coarseTrace(link: usize, side: i32, weights: usize, trace: usize, work: usize): void {
  const child = load<i32>(link, LINK_SECOND);
  const subcells = subcellsOf(current(neighbourOf(link)));
  if (subcells) {
    // A troubled cell's predictor means nothing, so it shows its subcells at the start of its step.
    for (let node = 0; node < FACE_NODES; node++) {
      const position = sumOf(DIM - 1, (t) => {
        const inChild = load<f64>(entry(POSITIONS, placeOf(node, t, NODES, DIM - 1)));
        return i32(0.5 * SUBCELLS * (halfOf(child, t) + inChild)) * power(SUBCELLS, t);
      });
      const from = subcells + fromSide(opposite(side), 0, position, SUBCELLS, SUBCELLS);
      for (let v = 0; v < VARIABLES; v++) {
        store<f64>(trace + 8 * node + rotated(v, axisOf(side)) * FACE_PLANE, load<f64>(from + v * SUBCELL_PLANE));
      }
      writeNormalFlux(trace + 8 * node, trace + 8 * node + TRACE_FLUX, FACE_PLANE);
    }
    return;
  }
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

/** Adds a fine cell's flux, at its nodes or at its subcells, to the coarser neighbour's sum. @inline */
export function addToSeam(link: usize, atSubcells: bool, flux: usize, stride: i32, plane: i32): void {
  const points = atSubcells ? FACE_SUBCELLS : FACE_NODES;
  const half = blockOf(link) + load<i32>(link, LINK_SECOND) * SEAM_HALF;
  const sum = half + (atSubcells ? SEAM_SUBCELL_SUM : 0);
  const share = load<f64>(STEP_TO) - load<f64>(STEP_FROM);
  for (let v = 0; v < VARIABLES; v++) {
    for (let point = 0; point < points; point++) {
      const at = sum + 8 * (v * points + point);
      store<f64>(at, load<f64>(at) + share * load<f64>(flux + v * plane + point * stride));
    }
  }
}

export function clearSeam(seam: usize): void {
  for (let at = 0; at < SEAM_TERMS; at += 8) store<f64>(seam + at, 0);
}

/** The fine cells' summed flux at the coarse cell's face nodes. */
export function seamFluxAtNodes(seam: usize, flux: usize, work: usize): void {
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = seam + child * SEAM_HALF;
    fitFace(sums + SEAM_SUBCELL_SUM, 8, SUBFACE_PLANE, work + child * SEAM_HALF);
    addTo(work + child * SEAM_HALF, sums, VARIABLES * FACE_PLANE);
  }
  mergeFace(work, SEAM_HALF, flux);
}

/** The fine cells' summed flux at the coarse cell's subcells: the mean over the fine subfaces that each one covers. */
export function seamFluxAtSubcells(seam: usize, flux: usize, stride: i32, plane: i32, work: usize): void {
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = seam + child * SEAM_HALF;
    projectFace(sums, work + child * SEAM_HALF, 8, SUBFACE_PLANE);
    addTo(work + child * SEAM_HALF, sums + SEAM_SUBCELL_SUM, VARIABLES * SUBFACE_PLANE);
  }
  for (let v = 0; v < VARIABLES; v++) {
    for (let subface = 0; subface < FACE_SUBCELLS; subface++) {
      const sum = sumOf(FACE_CHILDREN, (part) => load<f64>(work + v * SUBFACE_PLANE + fineSubface(subface, part)));
      store<f64>(flux + v * plane + subface * stride, (1.0 / FACE_CHILDREN) * sum);
    }
  }
}

/** The offset of one part of a coarse subface, among the sums of the side's children. @inline */
function fineSubface(subface: i32, part: i32): i32 {
  return sumOf(DIM - 1, (t) => {
    const place = 2 * placeOf(subface, t, SUBCELLS, DIM - 1) + halfOf(part, t);
    const half = i32(place >= SUBCELLS);
    return (half << t) * SEAM_HALF + 8 * (place - half * SUBCELLS) * power(SUBCELLS, t);
  });
}

/** @inline */
function addTo(to: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 8) store<f64>(to + at, load<f64>(to + at) + load<f64>(from + at));
}
