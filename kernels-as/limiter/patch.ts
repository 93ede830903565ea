// A patch is a troubled cell's old subcell averages, unpacked, with two layers of ghosts beyond each side. In 2D:
//
//         . . g g g . .        s   the cell's own subcells
//         t r g g g r t        g   ghosts
//         g g s s s g g        r   past the ends of the first layers across x, for those layers' slopes along y
//         g g s s s g g        t   the same for the first layers across y
//         g g s s s g g
//         t r g g g r t        The two sides that meet at a corner may see different values there,
//         . . g g g . .        so each has a place of its own.
//
// The ghosts depend on old states alone, so two troubled cells find the same flux on their shared face, to round-off,
// whichever round they fail in.

import { reflect } from "../equations/points";
import { copyState } from "../equations/variables";
import { axisOf, fromSide, inward, isHigh, lineStart, opposite, power, repeat, strideOf, tangent } from "../grid";
import {
  COARSER,
  FACE_SUBCELLS,
  PRESCRIBED,
  SAME,
  SIDES,
  SUBCELL_BYTES,
  SUBCELL_PLANE,
  SUBCELLS,
  WALL,
} from "../layout";
import { current, kindOf, linkOf, neighbourOf, nodesOf, scratch, subcellsOf } from "../slots";
import { projectCell } from "../transfer/cells";
import { GHOSTS_SCRATCH, ghostLayer, ghostPoint, kindAt } from "./ghosts";

const LAYERS: i32 = 2;
export const PITCH: i32 = SUBCELLS + 2 * LAYERS;
export const PATCH_POINTS: i32 = power(PITCH, DIM);
export const PATCH_PLANE: i32 = 8 * PATCH_POINTS;
/** The index of the first subcell that is no ghost. */
export const ORIGIN: i32 = (LAYERS * (PATCH_POINTS - 1)) / (PITCH - 1);

const PROJECTED: i32 = GHOSTS_SCRATCH;
export const PATCH_SCRATCH: i32 = (PROJECTED + SUBCELL_BYTES + 63) & ~63;

export function fillPatch(slot: usize, patch: usize): void {
  const origin = patch + 8 * ORIGIN;
  fillOwn(slot, origin);
  for (let side = 0; side < unrolled(SIDES); side++) {
    const link = linkOf(slot, side);
    const subcells = kindOf(link) === SAME ? subcellsOf(current(neighbourOf(link))) : 0;
    if (subcells) copyLayers(subcells, side, origin);
    else fillLayers(slot, side, origin);
  }
  if (DIM === 1) return;
  for (let side = 0; side < SIDES; side++) {
    for (let high = 0; high < 2; high++) fillBeyondEnd(slot, side, high, origin);
  }
}

function fillLayers(slot: usize, side: i32, origin: usize): void {
  const stride = 8 * strideOf(tangent(axisOf(side), 0), PITCH);
  for (let depth = 0; depth < LAYERS; depth++) {
    ghostLayer(slot, side, depth, origin + fromSide(side, -1 - depth, 0, SUBCELLS, PITCH), stride, PATCH_PLANE);
  }
}

/** The short way, from a troubled neighbour of the cell's level. @inline */
function copyLayers(subcells: usize, side: i32, origin: usize): void {
  repeat(FACE_SUBCELLS, (position) => {
    const from = subcells + fromSide(opposite(side), 0, position, SUBCELLS, SUBCELLS);
    const to = origin + fromSide(side, -1, position, SUBCELLS, PITCH);
    for (let depth = 0; depth < unrolled(LAYERS); depth++) {
      copyState(
        from + depth * inward(opposite(side), SUBCELLS),
        SUBCELL_PLANE,
        to - depth * inward(side, PITCH),
        PATCH_PLANE,
      );
    }
  });
}

/** @inline */
function fillOwn(slot: usize, origin: usize): void {
  let own = subcellsOf(current(slot));
  if (!own) {
    own = scratch + PROJECTED;
    projectCell(nodesOf(current(slot)), own);
  }
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    const to = origin + 8 * lineStart(0, row, SUBCELLS, PITCH);
    for (let i = 0; i < SUBCELLS; i++)
      copyState(own + 8 * (row * SUBCELLS + i), SUBCELL_PLANE, to + 8 * i, PATCH_PLANE);
  }
}

/** How many places past the end of the first ghost layer across `axis` lies its next value along `along`. */
export function reachPastEnd(axis: i32, along: i32): i32 {
  return along < axis ? 2 : 1;
}

/** The value past one end of a side's first ghost layer, as the neighbour itself sees it. */
function fillBeyondEnd(slot: usize, side: i32, high: i32, origin: usize): void {
  const link = linkOf(slot, side);
  const along = tangent(axisOf(side), 0);
  const last = high * (SUBCELLS - 1);
  const outwards = 2 * high - 1;
  const at = (depth: i32, position: i32) => origin + fromSide(side, depth, position, SUBCELLS, PITCH);
  const target = at(-1, last + reachPastEnd(axisOf(side), along) * outwards);
  const kind = kindAt(link, last);
  if (kind === SAME) {
    ghostPoint(neighbourOf(link), 2 * along + high, isHigh(side) ? 0 : SUBCELLS - 1, target, PATCH_PLANE);
  } else if (kind === COARSER || kind === PRESCRIBED) {
    copyState(at(-1, last), PATCH_PLANE, target, PATCH_PLANE);
  } else {
    copyState(at(0, last + outwards), PATCH_PLANE, target, PATCH_PLANE);
    if (kind === WALL) reflect(target, PATCH_PLANE, axisOf(side));
  }
}
