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
import { div, mul } from "../../lanes";
import {
  BOUNDARY_TIMES,
  CHILDREN,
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
  SUBCELL_BYTES,
  SUBCELL_PLANE,
  SUBCELLS,
  SUBFACE_PLANE,
  WALL,
} from "../../memory/layout";
import {
  blockOf,
  current,
  entry,
  finerNeighbourOf,
  kindOf,
  linkOf,
  neighbourOf,
  nodesOf,
  scratch,
  subcellsOf,
} from "../../memory/slots";
import { EDGE } from "../../memory/tables";
import { lineAt } from "../../operators/line";
import * as sources from "../../sources";
import { eachSource, geometry } from "../../sources";
import * as system from "../../systems";
import { reflect, writeConserved } from "../../systems/points";
import { copyState, gatherState, scatterState, VARIABLES } from "../../systems/state";
import { MASS } from "../../systems/variables";
import { CELLS_SCRATCH, projectCell } from "../../transfer/cells";
import { copyAsThermal, isCold, isHypersonic, restoreFromThermal } from "../../transfer/cold";
import { continueAcross, sinceCoarseStep } from "../../transfer/continuation";
import { projectFace } from "../../transfer/faces";
import { projectLine, weighLine } from "../../transfer/lines";
import { copyCoefficients, copyPoint, POINT_PLANES, reflectCoefficients } from "./coefficients";

const LAYER: i32 = POINT_PLANES * SUBFACE_PLANE;
const ROW: i32 = 8 * SUBCELLS;
const AT_FACE_NODES: i32 = CELLS_SCRATCH;
const OUTERMOST: i32 = AT_FACE_NODES + LAYER;
const MIRRORED: i32 = OUTERMOST + LAYER;
const WHOLE_LAYER: i32 = MIRRORED + LAYER;
const FINE_LAYER: i32 = WHOLE_LAYER + LAYER;
const COLD_SUBCELLS: i32 = FINE_LAYER + LAYER;
export const GHOSTS_SCRATCH: i32 = COLD_SUBCELLS + SUBCELL_BYTES;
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
  } else if (DIM > 2 && isPeer && !isCold(neighbourOf(link)))
    projectEdge(neighbourOf(link), opposite(side), near, to, stride, plane);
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
    const tables = geometry.tablesOf(slot, axisOf(side));
    if (geometry.isRadial(tables)) {
      const line = lineAt(nodesOf(current(slot)) + 8 * j * NODES, 8, NODE_PLANE);
      geometry.projectRadially(
        tables,
        line,
        lineAt(nodal + 8 * j, 8, FACE_PLANE),
        isHigh(side) ? SUBCELLS - 1 - depth : depth,
        1,
      );
    } else weighLine(weights, 1, first + onSide(j, NODES, stride, row), inwards, NODE_PLANE, nodal + 8 * j, FACE_PLANE);
  }
  return nodal;
}

/** Where `ownLayer` has just found or left a cold cell's subcells. */
function subcellsOfCold(slot: usize): usize {
  return subcellsOf(current(slot)) ? subcellsOf(current(slot)) : scratch + COLD_SUBCELLS;
}

/** A cell's own subcell averages, `depth` in from a side. */
function ownLayer(slot: usize, side: i32, depth: i32, to: usize, stride: i32, row: i32, plane: i32): void {
  let subcells = subcellsOf(current(slot));
  if (!subcells && isCold(slot)) {
    subcells = scratch + COLD_SUBCELLS;
    projectCell(slot, subcells);
  }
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
    const cold = isCold(coarse);
    if (cold)
      continueAcross(
        coarse,
        subcellsOfCold(coarse),
        opposite(side),
        holder,
        0.5 - depth,
        along,
        sinceCoarseStep(0),
        ghost,
        plane,
      );
    eachSource((source) => source.shiftInTime(coarse, ghost, plane));
    if (cold) continue;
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
  if (kindOf(link) === FINER && isHypersonic()) continueToFiner(slot, side, outermost);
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

/**
 * Towards finer neighbours, cold gas is continued from the cell itself, since they have already reached the end of the
 * step. But the adiabat that comes in must be theirs.
 */
function continueToFiner(slot: usize, side: i32, layer: usize): void {
  if (!system.HAS_ENERGY) return;
  for (let j = 0; isCold(slot) && j < FACE_SUBCELLS; j++) {
    continueAcross(slot, subcellsOfCold(slot), side, j, 2, (_) => 0.0, 0, layer + 8 * j, SUBFACE_PLANE);
  }
  const finer = scratch + MIRRORED;
  restrictLayer(linkOf(slot, side), side, finer);
  for (let at = 0; at < SUBFACE_PLANE; at += 8) {
    const q = gatherState(layer + at, layer + at, SUBFACE_PLANE);
    const theirs = system.primitive(gatherState(finer + at, finer + at, SUBFACE_PLANE));
    const adiabat = mul(system.adiabatOf(theirs), div(q[MASS], theirs[MASS]));
    scatterState(layer + at, layer + at, SUBFACE_PLANE, system.withAdiabat(q, adiabat));
  }
}

/** The means of the finer neighbours' two outermost layers, by their internal energy. */
function restrictLayer(link: usize, side: i32, layer: usize): void {
  const fine = scratch + FINE_LAYER;
  memory.fill(layer, 0, VARIABLES * SUBFACE_PLANE);
  for (let part = 0; part < CHILDREN; part++) {
    ownLayer(finerNeighbourOf(link, part >> 1), opposite(side), part & 1, fine, 8, ROW, SUBFACE_PLANE);
    copyAsThermal(fine, fine, SUBFACE_PLANE);
    for (let j = 0; j < FACE_SUBCELLS; j++) {
      const to = layer + 8 * holderOf(j, part >> 1, SUBCELLS, DIM - 1);
      for (let at = 0; at < VARIABLES * SUBFACE_PLANE; at += SUBFACE_PLANE) {
        store<f64>(to + at, load<f64>(to + at) + load<f64>(fine + 8 * j + at) / CHILDREN);
      }
    }
  }
  restoreFromThermal(layer, SUBFACE_PLANE);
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
