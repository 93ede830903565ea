// Ghosts: the subcell averages beyond a cell's side, at the start of the step. A layer is an address, the strides from point
// to point along the side's two axes, and the plane from variable to variable, all in bytes.

import {
  alongSide,
  axisOf,
  fromSide,
  halfOf,
  holderOf,
  inward,
  isHigh,
  normalLast,
  onSide,
  opposite,
  placeOf,
  power,
  repeat,
  tangent,
} from "../../grid";
import {
  BOUNDARY_TIMES,
  COARSER,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  FINER,
  LINK_PART,
  NODE_PLANE,
  NODES,
  POINT_BYTES,
  POINT_KIND,
  PRESCRIBED,
  SAME,
  SUBCELL_PLANE,
  SUBCELLS,
  SUBFACE_PLANE,
  WALL,
} from "../../memory/layout";
import { blockOf, current, entry, kindOf, linkOf, neighbourOf, nodesOf, scratch, subcellsOf } from "../../memory/slots";
import { EDGE } from "../../memory/tables";
import { lineAt } from "../../operators/line";
import * as sources from "../../sources";
import { eachSource, geometry } from "../../sources";
import { reflect, writeConserved } from "../../systems/points";
import { copyState } from "../../systems/state";
import { CELLS_SCRATCH } from "../../transfer/cells";
import { projectFace } from "../../transfer/faces";
import { projectLine, weighLine } from "../../transfer/lines";
import { copyCoefficients, copyPoint, POINT_PLANES, reflectCoefficients } from "./coefficients";

const LAYER: i32 = POINT_PLANES * SUBFACE_PLANE;
const ROW: i32 = 8 * SUBCELLS;
const AT_FACE_NODES: i32 = CELLS_SCRATCH;
const OUTERMOST: i32 = AT_FACE_NODES + LAYER;
const MIRRORED: i32 = OUTERMOST + LAYER;
const WHOLE_LAYER: i32 = MIRRORED + LAYER;
export const GHOSTS_SCRATCH: i32 = WHOLE_LAYER + LAYER;
/** The subcells along the edge where two sides meet. */
export const EDGE_SUBCELLS: i32 = power(SUBCELLS, DIM - 2);

/** The ghosts `depth` beyond a side. */
export function ghostLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, row: i32, plane: i32): void {
  const link = linkOf(slot, side);
  if (kindOf(link) === SAME) ownLayer(neighbourOf(link), opposite(side), depth, to, stride, row, plane);
  else if (kindOf(link) === COARSER) coarseLayer(link, side, depth, to, stride, row, plane);
  else boundaryLayer(slot, side, depth, to, stride, row, plane);
}

/** The position on `side` of subface k along its edge with the side `near`. @inline */
export function edgePosition(side: i32, near: i32, k: i32): i32 {
  const place = isHigh(near) * (SUBCELLS - 1);
  return DIM < 3 ? place : axisOf(near) === tangent(axisOf(side), 0) ? place + k * SUBCELLS : k + place * SUBCELLS;
}

/** Those ghosts of the first layer beyond `side` that lie along its edge with the side `near`. @inline */
export function ghostEdge(slot: usize, side: i32, near: i32, to: usize, stride: i32, plane: i32): void {
  const link = linkOf(slot, side);
  const isPeer = kindOf(link) === SAME;
  if (isPeer && subcellsOf(current(neighbourOf(link)))) {
    repeat(EDGE_SUBCELLS, (k) => {
      const offset = fromSide(opposite(side), 0, edgePosition(side, near, k), SUBCELLS, SUBCELLS);
      copySubcell(neighbourOf(link), offset, to + k * stride, plane);
    });
  } else if (DIM > 2 && isPeer) projectEdge(neighbourOf(link), opposite(side), near, to, stride, plane);
  else {
    ghostLayer(slot, side, 0, scratch + WHOLE_LAYER, 8, ROW, SUBFACE_PLANE);
    repeat(EDGE_SUBCELLS, (k) =>
      copyPoint(scratch + WHOLE_LAYER + 8 * edgePosition(side, near, k), SUBFACE_PLANE, to + k * stride, plane),
    );
  }
}

/** A troubled cell's subcell at a byte offset. @inline */
function copySubcell(slot: usize, offset: i32, to: usize, plane: i32): void {
  copyState(subcellsOf(current(slot)) + offset, SUBCELL_PLANE, to, plane);
  copyCoefficients(slot, offset, 1, to, plane);
}

/** The polynomial's means over the layer `depth` in from a side, at that side's nodes. @inline */
function layerAtNodes(slot: usize, side: i32, depth: i32): usize {
  const nodal = scratch + AT_FACE_NODES;
  const weights = entry(EDGE, depth * NODES);
  const inwards = inward(side, NODES);
  const first = nodesOf(current(slot)) + fromSide(side, 0, 0, NODES, NODES);
  const stride = alongSide(side, 0, NODES);
  const row = alongSide(side, 1, NODES);
  for (let j = 0; j < FACE_NODES; j++) {
    weighLine(weights, 1, first + onSide(j, NODES, stride, row), inwards, NODE_PLANE, nodal + 8 * j, FACE_PLANE);
    const radial = lineAt(nodesOf(current(slot)) + 8 * j * NODES, 8, NODE_PLANE);
    geometry.keepProjectedTotal(geometry.tablesOf(slot, axisOf(side)), radial, lineAt(nodal + 8 * j, 8, FACE_PLANE), 1);
  }
  return nodal;
}

/** A cell's own subcell averages, `depth` in from a side. */
function ownLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, row: i32, plane: i32): void {
  const subcells = subcellsOf(current(slot));
  if (!subcells) projectFace(geometry.tablesAlong(slot, side), layerAtNodes(slot, side, depth), to, stride, row, plane);
  if (!subcells && sources.COEFFICIENTS === 0) return;
  const first = fromSide(side, depth, 0, SUBCELLS, SUBCELLS);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    const offset = first + onSide(j, SUBCELLS, alongSide(side, 0, SUBCELLS), alongSide(side, 1, SUBCELLS));
    const point = to + onSide(j, SUBCELLS, stride, row);
    if (subcells) copyState(subcells + offset, SUBCELL_PLANE, point, plane);
    copyCoefficients(slot, offset, 1, point, plane);
  }
}

/** In 3D, an untroubled cell's averages along the edge where two sides meet, without the rest of their layer. */
function projectEdge(slot: usize, side: i32, near: i32, to: usize, stride: i32, plane: i32): void {
  const nodal = layerAtNodes(slot, side, 0);
  const line = scratch + OUTERMOST;
  const step = axisOf(near) === tangent(axisOf(side), 0) ? 8 : 8 * NODES;
  for (let k = 0; k < NODES; k++) {
    const start = nodal + isHigh(near) * (NODES - 1) * step + k * (8 + 8 * NODES - step);
    weighLine(EDGE, 1, start, isHigh(near) ? -step : step, FACE_PLANE, line + 8 * k, FACE_PLANE);
  }
  projectLine(0, line, 8, FACE_PLANE, to, stride, plane);
  for (let k = 0; sources.COEFFICIENTS > 0 && k < SUBCELLS; k++) {
    copyCoefficients(
      slot,
      fromSide(side, 0, edgePosition(side, near, k), SUBCELLS, SUBCELLS),
      1,
      to + k * stride,
      plane,
    );
  }
}

/** A coarser neighbour's outermost subcells are twice as wide, so they fill both layers. @inline */
function coarseLayer(link: usize, side: i32, depth: i32, to: usize, stride: i32, row: i32, plane: i32): void {
  const outermost = scratch + OUTERMOST;
  const coarse = neighbourOf(link);
  const child = load<i32>(link, LINK_PART);
  ownLayer(coarse, opposite(side), 0, outermost, 8, ROW, SUBFACE_PLANE);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    const holder = holderOf(j, child, SUBCELLS, DIM - 1);
    const ghost = to + onSide(j, SUBCELLS, stride, row);
    const offset = fromSide(opposite(side), 0, holder, SUBCELLS, SUBCELLS);
    copyState(outermost + 8 * holder, SUBFACE_PLANE, ghost, plane);
    copyCoefficients(coarse, offset, 0.5, ghost, plane);
    const along = (t: i32) => f64((halfOf(child, t) * SUBCELLS + placeOf(j, t, SUBCELLS, DIM - 1)) & 1) - 0.5;
    const distance = (k: i32) => (k < DIM - 1 ? along(k) : (isHigh(side) ? -1.0 : 1.0) * (0.5 - depth));
    eachSource((source) => source.shiftInTime(coarse, ghost, plane));
    eachSource((source) =>
      source.shiftInSpace(ghost, plane, coarse, offset, (k) => normalLast(axisOf(side), k), distance),
    );
  }
}

/** Towards finer neighbours the ghosts only repeat the outermost subcells, since that face will take the finer cells' flux. @inline */
function boundaryLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, row: i32, plane: i32): void {
  const link = linkOf(slot, side);
  const outermost = scratch + OUTERMOST;
  const mirrored = scratch + MIRRORED;
  ownLayer(slot, side, 0, outermost, 8, ROW, SUBFACE_PLANE);
  ownLayer(slot, side, depth, mirrored, 8, ROW, SUBFACE_PLANE);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    const kind = kindAt(link, j);
    const ghost = to + onSide(j, SUBCELLS, stride, row);
    if (kind === PRESCRIBED) {
      writeConserved(boundaryPoint(link, j), 0, ghost, plane);
      copyCoefficients(slot, 0, 0, ghost, plane);
    } else copyPoint((kind === WALL ? mirrored : outermost) + 8 * j, SUBFACE_PLANE, ghost, plane);
    reflectGhost(kind, slot, side, ghost, plane);
  }
}

/** Turns a copy of the gas inside a side into what lies outside one of this kind. @inline */
export function reflectGhost(kind: i32, slot: usize, side: i32, ghost: usize, plane: i32): void {
  if (kind === WALL) {
    reflect(ghost, plane, axisOf(side));
    geometry.reflectAtAxis(slot, side, ghost, plane);
  }
  if (kind === WALL || kind === FINER) reflectCoefficients(ghost, plane, axisOf(side));
}

export function boundaryPoint(link: usize, subface: i32): usize {
  return blockOf(link) + (BOUNDARY_TIMES * FACE_NODES + subface) * POINT_BYTES;
}

/** What lies across one subface of a side. */
export function kindAt(link: usize, subface: i32): i32 {
  return kindOf(link) === PRESCRIBED ? load<i32>(boundaryPoint(link, subface), POINT_KIND) : kindOf(link);
}
