// A patch's points carry their terrain (see layout.ts) in the planes after their variables. A ghost has that of the
// subcell that it stands for, so both cells at a face find the same flux, and none passes a wall.

import { SUBCELL_PLANE, TERRAIN, VARIABLES } from "../layout";
import { terrainAt } from "../slots";

/** The planes of a patch, and of a layer of ghosts. */
export const POINT_PLANES: i32 = VARIABLES + TERRAIN;
/** The first pull, and a / 2r. */
export const PULL: i32 = VARIABLES;
export const SPREAD: i32 = PULL + GRAVITY * DIM;

/** @inline */
export function copyPoint(from: usize, fromPlane: i32, to: usize, toPlane: i32): void {
  for (let k = 0; k < unrolled(POINT_PLANES); k++) store<f64>(to + k * toPlane, load<f64>(from + k * fromPlane));
}

/** Gives a point the terrain of a cell's subcell at a byte offset, times `scale`. @inline */
export function copyTerrain(slot: usize, offset: i32, scale: f64, to: usize, plane: i32): void {
  for (let k = 0; k < unrolled(TERRAIN); k++) {
    store<f64>(to + (PULL + k) * plane, scale * load<f64>(terrainAt(slot, offset), k * SUBCELL_PLANE));
  }
}

/** Makes a point's terrain its mirror image across `axis`. @inline */
export function reflectTerrain(point: usize, plane: i32, axis: i32): void {
  const negate = (k: i32) => store<f64>(point + k * plane, -load<f64>(point + k * plane));
  if (GRAVITY) negate(PULL + axis);
  if (RADIAL > 0 && axis === 0) negate(SPREAD);
}
