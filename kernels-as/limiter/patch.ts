// A troubled cell's old subcell averages with two layers of ghosts, unpacked. The ghosts depend on old states alone,
// so two troubled cells find the same flux on their shared face, to round-off, whichever round they fail in.

import { conservedPoint } from "../euler/gas";
import {
  BOUNDARY_TIMES,
  COARSER,
  EDGE,
  FACE_NODES,
  FACE_PLANE,
  FACE_SUBCELLS,
  LINK_BLOCK,
  LINK_KIND,
  LINK_NEIGHBOUR,
  LINK_SECOND,
  NODE_PLANE,
  NODES,
  POINT_BYTES,
  POINT_KIND,
  PRESCRIBED,
  SAME,
  SIDES,
  SUBCELL_BYTES,
  SUBCELL_PLANE,
  SUBCELLS,
  SUBFACE_PLANE,
  VARIABLES,
  WALL,
} from "../layout";
import { along, current, entry, fromSide, inward, linkOf, nodesOf, scratch, subcellsOf } from "../slots";
import { CELLS_SCRATCH, projectCell } from "../transfer/cells";
import { copyState, projectFace, weighLine } from "../transfer/lines";

export const PITCH: i32 = SUBCELLS + 4;
export const PATCH_POINTS: i32 = DIM === 2 ? PITCH * PITCH : PITCH;
export const PATCH_PLANE: i32 = 8 * PATCH_POINTS;
/** The index of the first subcell that is no ghost. */
export const ORIGIN: i32 = DIM === 2 ? 2 * PITCH + 2 : 2;

const LINE: i32 = VARIABLES * SUBFACE_PLANE;
const PROJECTED: i32 = CELLS_SCRATCH;
const NODAL_LINE: i32 = PROJECTED + SUBCELL_BYTES;
const FIRST_LINE: i32 = NODAL_LINE + LINE;
const SECOND_LINE: i32 = FIRST_LINE + LINE;
const CORNER_LINE: i32 = SECOND_LINE + LINE;
export const PATCH_SCRATCH: i32 = (CORNER_LINE + LINE + 63) & ~63;

export function fillPatch(slot: usize, patch: usize): void {
  const origin = patch + 8 * ORIGIN;
  let own = subcellsOf(current(slot));
  if (!own) {
    own = scratch + PROJECTED;
    projectCell(nodesOf(current(slot)), own);
  }
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    for (let i = 0; i < SUBCELLS; i++) {
      copyState(own + 8 * (i + j * SUBCELLS), SUBCELL_PLANE, origin + 8 * (i + j * PITCH), PATCH_PLANE);
    }
  }
  for (let side = 0; side < SIDES; side++) {
    for (let depth = 0; depth < 2; depth++) {
      ghostLine(
        slot,
        side,
        depth,
        origin + fromSide(side, -1 - depth, 0, SUBCELLS, PITCH),
        along(side, PITCH),
        PATCH_PLANE,
      );
    }
  }
  if (DIM === 2) {
    for (let side = 0; side < SIDES; side++) {
      fillCorner(slot, side, 0, origin);
      fillCorner(slot, side, 1, origin);
    }
  }
}

/** A cell's own subcell averages, `depth` in from a side. */
function edgeLine(slot: usize, side: i32, depth: i32, to: usize, stride: i32, plane: i32): void {
  const subcells = subcellsOf(current(slot));
  if (subcells) {
    for (let j = 0; j < FACE_SUBCELLS; j++) {
      copyState(subcells + fromSide(side, depth, j, SUBCELLS, SUBCELLS), SUBCELL_PLANE, to + j * stride, plane);
    }
    return;
  }
  const nodal = scratch + NODAL_LINE;
  for (let j = 0; j < FACE_NODES; j++) {
    const line = nodesOf(current(slot)) + fromSide(side, 0, j, NODES, NODES);
    weighLine(entry(EDGE, depth * NODES), 1, line, inward(side, NODES), NODE_PLANE, nodal + 8 * j, FACE_PLANE);
  }
  projectFace(nodal, 8, FACE_PLANE, to, stride, plane);
}

function boundaryPoint(link: usize, position: i32): usize {
  return load<usize>(link, LINK_BLOCK) + (BOUNDARY_TIMES * FACE_NODES + position) * POINT_BYTES;
}

function kindAt(link: usize, position: i32): i32 {
  const kind = load<i32>(link, LINK_KIND);
  return kind === PRESCRIBED ? load<i32>(boundaryPoint(link, position), POINT_KIND) : kind;
}

/** The ghosts `depth` beyond a side. Finer neighbours count as outflow: that face takes their flux anyway. */
function ghostLine(slot: usize, side: i32, depth: i32, to: usize, stride: i32, plane: i32): void {
  const link = linkOf(slot, side);
  const neighbour = load<usize>(link, LINK_NEIGHBOUR);
  const outermost = scratch + FIRST_LINE;
  const mirrored = scratch + SECOND_LINE;
  if (load<i32>(link, LINK_KIND) === SAME) {
    edgeLine(neighbour, side ^ 1, depth, to, stride, plane);
  } else if (load<i32>(link, LINK_KIND) === COARSER) {
    edgeLine(neighbour, side ^ 1, 0, outermost, 8, SUBFACE_PLANE);
    const first = load<i32>(link, LINK_SECOND) * FACE_SUBCELLS;
    for (let j = 0; j < FACE_SUBCELLS; j++)
      copyState(outermost + 8 * ((first + j) >> 1), SUBFACE_PLANE, to + j * stride, plane);
  } else {
    edgeLine(slot, side, 0, outermost, 8, SUBFACE_PLANE);
    edgeLine(slot, side, depth, mirrored, 8, SUBFACE_PLANE);
    for (let j = 0; j < FACE_SUBCELLS; j++) {
      const kind = kindAt(link, j);
      const ghost = to + j * stride;
      if (kind === PRESCRIBED) conservedPoint(boundaryPoint(link, j), 0, ghost, plane);
      else copyState((kind === WALL ? mirrored : outermost) + 8 * j, SUBFACE_PLANE, ghost, plane);
      if (kind === WALL) reverse(ghost, side, plane);
    }
  }
}

function reverse(state: usize, side: i32, plane: i32): void {
  const momentum = state + (1 + (side >> 1)) * plane;
  store<f64>(momentum, -load<f64>(momentum));
}

/**
 * The value past one end of a side's first ghost layer, as the neighbour itself sees it. The two sides that meet at a
 * corner may see different values there, so the bottom and top sides keep theirs one place further out.
 */
function fillCorner(slot: usize, side: i32, end: i32, origin: usize): void {
  const link = linkOf(slot, side);
  const last = end ? SUBCELLS - 1 : 0;
  const outwards = end ? 1 : -1;
  const corner = origin + fromSide(side, -1, last + (side > 1 ? 2 : 1) * outwards, SUBCELLS, PITCH);
  const kind = kindAt(link, last);
  if (kind === SAME) {
    const line = scratch + CORNER_LINE;
    ghostLine(load<usize>(link, LINK_NEIGHBOUR), (side > 1 ? 0 : 2) + end, 0, line, 8, SUBFACE_PLANE);
    copyState(line + (side & 1 ? 0 : 8 * (SUBCELLS - 1)), SUBFACE_PLANE, corner, PATCH_PLANE);
  } else if (kind === COARSER || kind === PRESCRIBED) {
    copyState(origin + fromSide(side, -1, last, SUBCELLS, PITCH), PATCH_PLANE, corner, PATCH_PLANE);
  } else {
    copyState(origin + fromSide(side, 0, last + outwards, SUBCELLS, PITCH), PATCH_PLANE, corner, PATCH_PLANE);
    if (kind === WALL) reverse(corner, side, PATCH_PLANE);
  }
}
