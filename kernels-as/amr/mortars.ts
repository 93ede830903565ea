// Faces between levels. The fine cells read the coarse predictor at their own times and sum their fluxes in the flux
// registers of the coarse cell's mortar. The coarse cell then takes that sum for its own flux, whether it is troubled or not.

import { halfOf, placeOf, power, sumOf } from "../grid";
import {
  FACE_CHILDREN,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_PART,
  MORTAR_PART,
  MORTAR_SUBCELL_SUM,
  MORTAR_TERMS,
  SUBCELLS,
  SUBFACE_PLANE,
  TRACE_BYTES,
} from "../memory/layout";
import { blockOf, finerNeighbourOf, linkOf } from "../memory/slots";
import { STEP_FROM, STEP_TO } from "../memory/tables";
import { geometry } from "../sources";
import { VARIABLES } from "../systems/state";
import { fitFace, mergeFace, projectFace } from "../transfer/faces";

/** The most scratch that these functions need at `work`. */
export const MORTAR_WORK: i32 = FACE_CHILDREN * MORTAR_PART + TRACE_BYTES;

/** Adds a fine cell's flux, at its nodes or at its subcells, to the coarser neighbour's flux register. @inline */
export function addToMortar(link: usize, atSubcells: bool, flux: usize, stride: i32, plane: i32): void {
  const points = atSubcells ? FACE_SUBCELLS : FACE_NODES;
  const part = blockOf(link) + load<i32>(link, LINK_PART) * MORTAR_PART;
  const sum = part + (atSubcells ? MORTAR_SUBCELL_SUM : 0);
  const share = load<f64>(STEP_TO) - load<f64>(STEP_FROM);
  for (let v = 0; v < VARIABLES; v++) {
    for (let point = 0; point < points; point++) {
      const at = sum + 8 * (v * points + point);
      store<f64>(at, load<f64>(at) + share * load<f64>(flux + v * plane + point * stride));
    }
  }
}

export function clearMortar(mortar: usize): void {
  for (let at = 0; at < MORTAR_TERMS; at += 8) store<f64>(mortar + at, 0);
}

/** The fine cells' summed flux at the coarse cell's face nodes. */
export function mortarFluxAtNodes(slot: usize, side: i32, flux: usize, work: usize): void {
  const link = linkOf(slot, side);
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = blockOf(link) + child * MORTAR_PART;
    const radialTables = geometry.tablesAlong(finerNeighbourOf(link, child), side);
    fitFace(radialTables, sums + MORTAR_SUBCELL_SUM, 8, SUBFACE_PLANE, work + child * MORTAR_PART);
    addTo(work + child * MORTAR_PART, sums, VARIABLES * FACE_PLANE);
  }
  mergeFace(geometry.tablesAlong(slot, side), work, MORTAR_PART, flux);
}

/** The fine cells' summed flux at the coarse cell's subcells: the mean over the fine subfaces that each one covers. */
export function mortarFluxAtSubcells(slot: usize, side: i32, flux: usize, stride: i32, plane: i32, work: usize): void {
  const link = linkOf(slot, side);
  for (let child = 0; child < FACE_CHILDREN; child++) {
    const sums = blockOf(link) + child * MORTAR_PART;
    const radialTables = geometry.tablesAlong(finerNeighbourOf(link, child), side);
    projectFace(radialTables, sums, work + child * MORTAR_PART, 8, 8 * SUBCELLS, SUBFACE_PLANE);
    addTo(work + child * MORTAR_PART, sums + MORTAR_SUBCELL_SUM, VARIABLES * SUBFACE_PLANE);
  }
  for (let v = 0; v < VARIABLES; v++) {
    for (let subface = 0; subface < FACE_SUBCELLS; subface++) {
      const parts = registers(FACE_CHILDREN, (part) =>
        load<f64>(work + v * SUBFACE_PLANE + fineSubface(subface, part)),
      );
      const mean = geometry.meanOverParts(slot, side, subface, v, parts);
      store<f64>(flux + v * plane + subface * stride, mean);
    }
  }
}

/** The offset of one part of a coarse subface, among the sums of the side's children. @inline */
function fineSubface(subface: i32, part: i32): i32 {
  return sumOf(DIM - 1, (t) => {
    const place = 2 * placeOf(subface, t, SUBCELLS, DIM - 1) + halfOf(part, t);
    const half = i32(place >= SUBCELLS);
    return (half << t) * MORTAR_PART + 8 * (place - half * SUBCELLS) * power(SUBCELLS, t);
  });
}

/** @inline */
function addTo(to: usize, from: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 8) store<f64>(to + at, load<f64>(to + at) + load<f64>(from + at));
}
