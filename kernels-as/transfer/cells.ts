// Line operators applied to a whole cell. In 2D the result is the mean of the two orders of the axes,
// so that exchanging x and y keeps every bit.

import { add, LANE, LANES, Lane, mul, splat } from "../lanes";
import {
  CELL_NODES,
  CELL_SUBCELLS,
  NODE_PLANE,
  NODES,
  SUBCELL_BYTES,
  SUBCELL_PLANE,
  SUBCELLS,
  VARIABLES,
} from "../layout";
import { current, item, nodesOf, scratch } from "../slots";
import { copyState, fitLine, halveLine, mergeLine, projectLine } from "./lines";

/** After one axis: up to 2 NODES lines of up to SUBCELLS points. */
const MIDWAY_PLANE: i32 = 2 * NODES * SUBCELLS * 8;
const OTHER_ORDER: i32 = VARIABLES * MIDWAY_PLANE;
/** These operators use the start of the scratch. Their callers keep to what follows. */
export const CELLS_SCRATCH: i32 = (OTHER_ORDER + SUBCELL_BYTES + 63) & ~63;

const PROJECTS: i32 = 0;
const FITS: i32 = 1;
const HALVES: i32 = 2;

/** @inline */
function mapLine(
  operator: i32,
  half: i32,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  if (operator === PROJECTS) projectLine(from, stride, plane, to, toStride, toPlane);
  else if (operator === FITS) fitLine(from, stride, plane, to, toStride, toPlane);
  else halveLine(half, from, stride, plane, to, toStride, toPlane);
}

/** `halves` has a bit for each axis. @inline */
function mapCell(operator: i32, halves: i32, inputs: i32, outputs: i32, from: usize, to: usize): void {
  if (DIM === 1) {
    mapLine(operator, halves, from, 8, 8 * inputs, to, 8, 8 * outputs);
    return;
  }
  const midway = scratch;
  for (let first = 0; first < 2; first++) {
    const result = first ? scratch + OTHER_ORDER : to;
    for (let line = 0; line < inputs; line++) {
      const source = from + line * (first ? 8 : 8 * inputs);
      const half = (halves >> first) & 1;
      mapLine(
        operator,
        half,
        source,
        first ? 8 * inputs : 8,
        8 * inputs * inputs,
        midway + 8 * line * outputs,
        8,
        MIDWAY_PLANE,
      );
    }
    for (let line = 0; line < outputs; line++) {
      const target = result + line * (first ? 8 * outputs : 8);
      const half = (halves >> (1 - first)) & 1;
      mapLine(
        operator,
        half,
        midway + 8 * line,
        8 * outputs,
        MIDWAY_PLANE,
        target,
        first ? 8 : 8 * outputs,
        8 * outputs * outputs,
      );
    }
  }
  averageOrders(to, outputs * outputs);
}

function averageOrders(to: usize, points: i32): void {
  const other = scratch + OTHER_ORDER;
  for (let at = 0; at < ((VARIABLES * points) / LANES) * LANE; at += LANE) {
    store<Lane>(to + at, mul(splat(0.5), add(load<Lane>(to + at), load<Lane>(other + at))));
  }
}

export function projectCell(nodes: usize, subcells: usize): void {
  mapCell(PROJECTS, 0, NODES, SUBCELLS, nodes, subcells);
}

export function fitCell(subcells: usize, nodes: usize): void {
  mapCell(FITS, 0, SUBCELLS, NODES, subcells, nodes);
}

/** A child's polynomial. Bit 0 of `child` is its half along x, and bit 1 along y. */
export function halveCell(parent: usize, child: i32, nodes: usize): void {
  mapCell(HALVES, child, NODES, NODES, parent, nodes);
}

/** The projection of the polynomials of a list of children. */
export function mergeCells(children: usize, nodes: usize): void {
  if (DIM === 1) {
    mergeLine(childNodes(children, 0), childNodes(children, 1), 8, NODE_PLANE, nodes, 8, NODE_PLANE);
    return;
  }
  const midway = scratch;
  for (let first = 0; first < 2; first++) {
    const result = first ? scratch + OTHER_ORDER : nodes;
    const step = first ? 8 * NODES : 8;
    const across = first ? 8 : 8 * NODES;
    for (let line = 0; line < 2 * NODES; line++) {
      const low = (line / NODES) << (1 - first);
      const offset = (line % NODES) * across;
      const high = childNodes(children, low + (1 << first)) + offset;
      mergeLine(childNodes(children, low) + offset, high, step, NODE_PLANE, midway + 8 * line * NODES, 8, MIDWAY_PLANE);
    }
    for (let line = 0; line < NODES; line++) {
      const low = midway + 8 * line;
      mergeLine(low, low + NODE_PLANE, 8 * NODES, MIDWAY_PLANE, result + line * step, across, NODE_PLANE);
    }
  }
  averageOrders(nodes, CELL_NODES);
}

function childNodes(slots: usize, index: i32): usize {
  return nodesOf(current(item(slots, index)));
}

/** A child's subcells, each with the value of the parent's subcell that holds it. */
export function splitSubcells(parent: usize, child: i32, subcells: usize): void {
  for (let at = 0; at < CELL_SUBCELLS; at++) {
    const i = ((child & 1) * SUBCELLS + (at % SUBCELLS)) >> 1;
    const j = ((child >> 1) * SUBCELLS + at / SUBCELLS) >> 1;
    copyState(parent + 8 * (i + j * SUBCELLS), SUBCELL_PLANE, subcells + 8 * at, SUBCELL_PLANE);
  }
}
