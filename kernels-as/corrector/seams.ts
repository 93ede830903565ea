// Faces between levels. The fine cells read the coarse predictor at their own times and sum their fluxes in the
// coarse cell's seam. The coarse cell then takes that sum, whether it is troubled or not.

import { axisOf, halfOf, placeOf, power, sumOf } from "../grid";
import {
  FACE_CHILDREN,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_PART,
  SEAM_HALF,
  SEAM_SUBCELL_SUM,
  SEAM_TERMS,
  STEP_FROM,
  STEP_TO,
  SUBCELLS,
  SUBFACE_PLANE,
  TRACE_BYTES,
  VARIABLES,
} from "../layout";
import { timeTerms } from "../predictor";
import { blockOf, finerNeighbourOf } from "../slots";
import { fitFace, mergeFace, projectFace } from "../transfer/faces";
import { radiiAlong, volumeOf } from "../transfer/radial";

/** The most scratch that these functions need at `work`. */
export const SEAM_WORK: i32 = FACE_CHILDREN * SEAM_HALF + TRACE_BYTES;

export function seamBytes(): i32 {
  return SEAM_TERMS + timeTerms() * TRACE_BYTES;
}

/** Adds a fine cell's flux, at its nodes or at its subcells, to the coarser neighbour's sum. @inline */
export function addToSeam(link: usize, atSubcells: bool, flux: usize, stride: i32, plane: i32): void {
  const points = atSubcells ? FACE_SUBCELLS : FACE_NODES;
  const half = blockOf(link) + load<i32>(link, LINK_PART) * SEAM_HALF;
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
export function seamFluxAtNodes(link: usize, side: i32, flux: usize, work: usize): void {
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = blockOf(link) + child * SEAM_HALF;
    const radii = radiiAlong(finerNeighbourOf(link, child), side);
    fitFace(radii, sums + SEAM_SUBCELL_SUM, 8, SUBFACE_PLANE, work + child * SEAM_HALF);
    addTo(work + child * SEAM_HALF, sums, VARIABLES * FACE_PLANE);
  }
  mergeFace(work, SEAM_HALF, flux);
}

/** The fine cells' summed flux at the coarse cell's subcells: the mean over the fine subfaces that each one covers. */
export function seamFluxAtSubcells(link: usize, side: i32, flux: usize, stride: i32, plane: i32, work: usize): void {
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = blockOf(link) + child * SEAM_HALF;
    const radii = radiiAlong(finerNeighbourOf(link, child), side);
    projectFace(radii, sums, work + child * SEAM_HALF, 8, 8 * SUBCELLS, SUBFACE_PLANE);
    addTo(work + child * SEAM_HALF, sums + SEAM_SUBCELL_SUM, VARIABLES * SUBFACE_PLANE);
  }
  for (let v = 0; v < VARIABLES; v++) {
    for (let subface = 0; subface < FACE_SUBCELLS; subface++) {
      const parts = registers(FACE_CHILDREN, (part) =>
        load<f64>(work + v * SUBFACE_PLANE + fineSubface(subface, part)),
      );
      let mean = (1.0 / FACE_CHILDREN) * sumOf(FACE_CHILDREN, (part) => parts[part]);
      if (RADIAL > 0 && DIM > 1 && axisOf(side) === 1) mean = mean + outerExcess(link, subface) * (parts[1] - parts[0]);
      store<f64>(flux + v * plane + subface * stride, mean);
    }
  }
}

/** By how much the outer part of a coarse subface along the radius is more than half of it. */
function outerExcess(link: usize, subface: i32): f64 {
  const areas = registers(2, (part) =>
    volumeOf(finerNeighbourOf(link, (2 * subface + part) / SUBCELLS), 2 * subface + part),
  );
  return (0.5 * (areas[1] - areas[0])) / (areas[1] + areas[0]);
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
