// The subcell averages beyond a cell's side, at the start of the step. A layer is an address, the stride from point
// to point, and the plane from variable to variable, all in bytes.

import { reflect, writeConserved } from "../equations/points";
import { copyState } from "../equations/variables";
import { axisOf, fromSide, holderOf, inward, opposite, strideOf, tangent } from "../grid";
import {
  BOUNDARY_TIMES,
  COARSER,
  EDGE,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_SECOND,
  NODE_PLANE,
  NODES,
  POINT_BYTES,
  POINT_KIND,
  PRESCRIBED,
  SAME,
  SUBCELL_PLANE,
  SUBCELLS,
  SUBFACE_PLANE,
  VARIABLES,
  WALL,
} from "../layout";
import { blockOf, current, entry, kindOf, linkOf, neighbourOf, nodesOf, scratch, subcellsOf } from "../slots";
import { CELLS_SCRATCH } from "../transfer/cells";
import { projectFace } from "../transfer/faces";
import { weighLine } from "../transfer/lines";

const LAYER: i32 = VARIABLES * SUBFACE_PLANE;
const AT_FACE_NODES: i32 = CELLS_SCRATCH;
const OUTERMOST: i32 = AT_FACE_NODES + LAYER;
const MIRRORED: i32 = OUTERMOST + LAYER;
const WHOLE_LAYER: i32 = MIRRORED + LAYER;
export const GHOSTS_SCRATCH: i32 = WHOLE_LAYER + LAYER;

/** The ghosts `depth` beyond a side. */
export function ghostLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, plane: i32): void {
  const link = linkOf(slot, side);
  if (kindOf(link) === SAME) ownLayer(neighbourOf(link), opposite(side), depth, to, stride, plane);
  else if (kindOf(link) === COARSER) coarseLayer(link, side, to, stride, plane);
  else boundaryLayer(slot, side, depth, to, stride, plane);
}

/** One ghost of the first layer. @inline */
export function ghostPoint(slot: usize, side: i32, position: i32, to: usize, plane: i32): void {
  const link = linkOf(slot, side);
  const subcells = kindOf(link) === SAME ? subcellsOf(current(neighbourOf(link))) : 0;
  if (subcells)
    copyState(subcells + fromSide(opposite(side), 0, position, SUBCELLS, SUBCELLS), SUBCELL_PLANE, to, plane);
  else {
    ghostLayer(slot, side, 0, scratch + WHOLE_LAYER, 8, SUBFACE_PLANE);
    copyState(scratch + WHOLE_LAYER + 8 * position, SUBFACE_PLANE, to, plane);
  }
}

/** A cell's own subcell averages, `depth` in from a side. */
function ownLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, plane: i32): void {
  const subcells = subcellsOf(current(slot));
  if (subcells) {
    let from = subcells + fromSide(side, depth, 0, SUBCELLS, SUBCELLS);
    const along = 8 * strideOf(tangent(axisOf(side), 0), SUBCELLS);
    for (let j = 0; j < FACE_SUBCELLS; j++, from += along, to += stride) copyState(from, SUBCELL_PLANE, to, plane);
    return;
  }
  const nodal = scratch + AT_FACE_NODES;
  const row = entry(EDGE, depth * NODES);
  const inwards = inward(side, NODES);
  const along = 8 * strideOf(tangent(axisOf(side), 0), NODES);
  let line = nodesOf(current(slot)) + fromSide(side, 0, 0, NODES, NODES);
  for (let j = 0; j < FACE_NODES; j++, line += along) {
    weighLine(row, 1, line, inwards, NODE_PLANE, nodal + 8 * j, FACE_PLANE);
  }
  projectFace(nodal, to, stride, plane);
}

/** A coarser neighbour's outermost subcells are as deep as both layers. @inline */
function coarseLayer(link: usize, side: i32, to: usize, stride: i32, plane: i32): void {
  const outermost = scratch + OUTERMOST;
  const child = load<i32>(link, LINK_SECOND);
  ownLayer(neighbourOf(link), opposite(side), 0, outermost, 8, SUBFACE_PLANE);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    copyState(outermost + 8 * holderOf(j, child, SUBCELLS, DIM - 1), SUBFACE_PLANE, to + j * stride, plane);
  }
}

/** Finer neighbours count as outflow: that face takes their flux anyway. @inline */
function boundaryLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, plane: i32): void {
  const link = linkOf(slot, side);
  const outermost = scratch + OUTERMOST;
  const mirrored = scratch + MIRRORED;
  ownLayer(slot, side, 0, outermost, 8, SUBFACE_PLANE);
  ownLayer(slot, side, depth, mirrored, 8, SUBFACE_PLANE);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    const kind = kindAt(link, j);
    const ghost = to + j * stride;
    if (kind === PRESCRIBED) writeConserved(boundaryPoint(link, j), 0, ghost, plane);
    else copyState((kind === WALL ? mirrored : outermost) + 8 * j, SUBFACE_PLANE, ghost, plane);
    if (kind === WALL) reflect(ghost, plane, axisOf(side));
  }
}

export function boundaryPoint(link: usize, subface: i32): usize {
  return blockOf(link) + (BOUNDARY_TIMES * FACE_NODES + subface) * POINT_BYTES;
}

/** What lies across one subface of a side. */
export function kindAt(link: usize, subface: i32): i32 {
  return kindOf(link) === PRESCRIBED ? load<i32>(boundaryPoint(link, subface), POINT_KIND) : kindOf(link);
}
