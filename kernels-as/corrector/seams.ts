// Faces between levels. The fine cells read the coarse predictor at their own times and sum their fluxes in the
// coarse cell's seam. The coarse cell then takes that sum, whether it is troubled or not.

import { normalFlux } from "../euler/gas";
import {
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_BLOCK,
  LINK_NEIGHBOUR,
  LINK_SECOND,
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
  VARIABLES,
} from "../layout";
import { termWeight, timeTerms } from "../predictor";
import { current, entry, fromSide, rotated, subcellsOf } from "../slots";
import { fitFace, halveLine, mergeLine, projectFace } from "../transfer/lines";

/** The most scratch that these functions need at `work`. */
export const SEAM_WORK: i32 = 2 * SEAM_HALF + TRACE_BYTES;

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
  const half = load<i32>(link, LINK_SECOND);
  const subcells = subcellsOf(current(load<usize>(link, LINK_NEIGHBOUR)));
  if (subcells) {
    // A troubled cell's predictor means nothing, so it shows its subcells at the start of its step.
    for (let node = 0; node < FACE_NODES; node++) {
      const position = DIM === 2 ? i32(0.5 * SUBCELLS * (half + load<f64>(entry(POSITIONS, node)))) : 0;
      const from = subcells + fromSide(side ^ 1, 0, position, SUBCELLS, SUBCELLS);
      for (let v = 0; v < VARIABLES; v++) {
        store<f64>(trace + 8 * node + rotated(v, side >> 1) * FACE_PLANE, load<f64>(from + v * SUBCELL_PLANE));
      }
      normalFlux(trace + 8 * node, trace + 8 * node + TRACE_FLUX, FACE_PLANE);
    }
    return;
  }
  const terms = load<usize>(link, LINK_BLOCK) + SEAM_TERMS;
  const count = timeTerms();
  const mean = DIM === 2 ? work : trace;
  for (let at = 0; at < TRACE_BYTES; at += 8) {
    let sum: f64 = 0;
    for (let term = 0; term < count; term++)
      sum += load<f64>(weights + 8 * term) * load<f64>(terms + term * TRACE_BYTES + at);
    store<f64>(mean + at, sum);
  }
  if (DIM === 2) {
    halveLine(half, mean, 8, FACE_PLANE, trace, 8, FACE_PLANE);
    halveLine(half, mean + TRACE_FLUX, 8, FACE_PLANE, trace + TRACE_FLUX, 8, FACE_PLANE);
  }
}

/** Adds a fine cell's flux, at its nodes or at its subcells, to the coarser neighbour's sum. @inline */
export function addToSeam(link: usize, atSubcells: bool, flux: usize, stride: i32, plane: i32): void {
  const points = atSubcells ? FACE_SUBCELLS : FACE_NODES;
  const half = load<usize>(link, LINK_BLOCK) + load<i32>(link, LINK_SECOND) * SEAM_HALF;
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
  for (let half = 0; half < DIM; half++) {
    const sums = seam + half * SEAM_HALF;
    const total = DIM === 2 ? work + half * SEAM_HALF : flux;
    fitFace(sums + SEAM_SUBCELL_SUM, 8, SUBFACE_PLANE, total, 8, FACE_PLANE);
    addTo(total, sums, VARIABLES * FACE_PLANE);
  }
  if (DIM === 2) mergeLine(work, work + SEAM_HALF, 8, FACE_PLANE, flux, 8, FACE_PLANE);
}

/** The fine cells' summed flux at the coarse cell's subcells. */
export function seamFluxAtSubcells(seam: usize, flux: usize, stride: i32, plane: i32, work: usize): void {
  for (let half = 0; half < DIM; half++) {
    const sums = seam + half * SEAM_HALF;
    projectFace(sums, 8, FACE_PLANE, work + half * SEAM_HALF, 8, SUBFACE_PLANE);
    addTo(work + half * SEAM_HALF, sums + SEAM_SUBCELL_SUM, VARIABLES * SUBFACE_PLANE);
  }
  for (let v = 0; v < VARIABLES; v++) {
    const totals = work + v * SUBFACE_PLANE;
    for (let j = 0; j < FACE_SUBCELLS; j++) {
      const mean = DIM === 2 ? 0.5 * (fineSubface(totals, 2 * j) + fineSubface(totals, 2 * j + 1)) : load<f64>(totals);
      store<f64>(flux + v * plane + j * stride, mean);
    }
  }
}

function fineSubface(totals: usize, index: i32): f64 {
  return load<f64>(totals + (index < SUBCELLS ? 8 * index : SEAM_HALF + 8 * (index - SUBCELLS)));
}

/** @inline */
function addTo(to: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 8) store<f64>(to + at, load<f64>(to + at) + load<f64>(from + at));
}
