// Fills a troubled cell's patch with the old subcell averages, unpacked. In 2D:
//
//         . . g g g . .        s   the cell's own subcells
//         t r g g g r t        g   ghosts
//         g g s s s g g        r   past the ends of the first layers across x, for those layers' slopes along y
//         g g s s s g g        t   the same for the first layers across y
//         g g s s s g g
//         t r g g g r t        The two sides that meet at a corner may see different values there,
//         . . g g g . .        so each has a place of its own. In 3D each edge is such a corner.
//
// The ghosts depend on old states alone, so two troubled cells find the same flux on their shared face, to round-off,
// whichever round they fail in.

import {
  alongSide,
  axisOf,
  fromSide,
  inward,
  isHigh,
  lineStart,
  opposite,
  repeat,
  SIDES,
  strideOf,
  tangent,
} from "../../grid";
import { COARSER, FACE_SUBCELLS, PRESCRIBED, SAME, SUBCELL_BYTES, SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { current, kindOf, linkOf, neighbourOf, scratch, subcellsOf } from "../../memory/slots";
import { copyState } from "../../systems/state";
import { projectCell } from "../../transfer/cells";
import { LAYERS, ORIGIN, PATCH_PLANE, PITCH } from "../patch-grid";
import { copyCoefficients, copyPoint, POINT_PLANES, reflectCoefficients } from "./coefficients";
import { EDGE_SUBCELLS, edgePosition, GHOSTS_SCRATCH, ghostEdge, ghostLayer, kindAt, reflectGhost } from "./ghosts";

export const PATCH_BYTES: i32 = POINT_PLANES * PATCH_PLANE;

const PROJECTED: i32 = GHOSTS_SCRATCH;
export const PATCH_SCRATCH: i32 = (PROJECTED + SUBCELL_BYTES + 63) & ~63;

export function fillPatch(slot: usize, patch: usize): void {
  const origin = patch + 8 * ORIGIN;
  fillOwn(slot, origin);
  for (let side = 0; side < unrolled(SIDES); side++) {
    const link = linkOf(slot, side);
    if (kindOf(link) === SAME && subcellsOf(current(neighbourOf(link)))) copyLayers(neighbourOf(link), side, origin);
    else fillLayers(slot, side, origin);
  }
  for (let side = 0; DIM > 1 && side < SIDES; side++) {
    for (let near = 0; near < SIDES - 2; near++) {
      fillBeyondEnd(slot, side, 2 * tangent(axisOf(side), axisOf(near)) + isHigh(near), origin);
    }
  }
}

function fillLayers(slot: usize, side: i32, origin: usize): void {
  for (let depth = 0; depth < LAYERS; depth++) {
    const to = origin + fromSide(side, -1 - depth, 0, SUBCELLS, PITCH);
    ghostLayer(slot, side, depth, to, alongSide(side, 0, PITCH), alongSide(side, 1, PITCH), PATCH_PLANE);
  }
}

/** Copies both layers straight from a troubled neighbour of the same level. @inline */
function copyLayers(neighbour: usize, side: i32, origin: usize): void {
  const subcells = subcellsOf(current(neighbour));
  repeat(FACE_SUBCELLS, (position) => {
    for (let depth = 0; depth < unrolled(LAYERS); depth++) {
      const offset = fromSide(opposite(side), depth, position, SUBCELLS, SUBCELLS);
      const to = origin + fromSide(side, -1 - depth, position, SUBCELLS, PITCH);
      copyState(subcells + offset, SUBCELL_PLANE, to, PATCH_PLANE);
      copyCoefficients(neighbour, offset, 1, to, PATCH_PLANE);
    }
  });
}

/** @inline */
function fillOwn(slot: usize, origin: usize): void {
  let own = subcellsOf(current(slot));
  if (!own) {
    own = scratch + PROJECTED;
    projectCell(slot, own);
  }
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    const to = origin + 8 * lineStart(0, row, SUBCELLS, PITCH);
    for (let i = 0; i < SUBCELLS; i++) {
      copyState(own + 8 * (row * SUBCELLS + i), SUBCELL_PLANE, to + 8 * i, PATCH_PLANE);
      copyCoefficients(slot, 8 * (row * SUBCELLS + i), 1, to + 8 * i, PATCH_PLANE);
    }
  }
}

/** How many places past the end of the first ghost layer across `axis` lies its next value along `along`. */
export function reachPastEnd(axis: i32, along: i32): i32 {
  return along < axis ? 2 : 1;
}

/** The values past the end of a side's first ghost layer that lies towards `near`, as the neighbour itself sees them. */
function fillBeyondEnd(slot: usize, side: i32, near: i32, origin: usize): void {
  const link = linkOf(slot, side);
  const outwards = -inward(near, PITCH);
  const past = reachPastEnd(axisOf(side), axisOf(near)) * outwards;
  const stride = 8 * strideOf(3 - axisOf(side) - axisOf(near), PITCH);
  const first = origin + fromSide(side, -1, edgePosition(side, near, 0), SUBCELLS, PITCH);
  if (kindOf(link) === SAME) {
    ghostEdge(neighbourOf(link), near, opposite(side), first + past, stride, PATCH_PLANE);
    return;
  }
  repeat(EDGE_SUBCELLS, (k) => {
    const last = first + k * stride;
    const kind = kindAt(link, edgePosition(side, near, k));
    const isOwn = kind !== COARSER && kind !== PRESCRIBED;
    const beside = last + inward(side, PITCH) + outwards;
    copyPoint(isOwn ? beside : last, PATCH_PLANE, last + past, PATCH_PLANE);
    reflectGhost(kind, slot, side, last + past, PATCH_PLANE);
    // Beside a coarser cell the last ghost is repeated. Mirrored coefficients make that repetition an equilibrium.
    if (kind === COARSER) reflectCoefficients(last + past, PATCH_PLANE, axisOf(near));
  });
}
