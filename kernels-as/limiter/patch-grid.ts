// A patch is the grid of a cell's subcells, with two layers of ghosts beyond each side.

import { power } from "../grid";
import { SUBCELLS } from "../memory/layout";

export const LAYERS: i32 = 2;
/** The points along one axis. */
export const PITCH: i32 = SUBCELLS + 2 * LAYERS;
export const PATCH_POINTS: i32 = power(PITCH, DIM);
export const PATCH_PLANE: i32 = 8 * PATCH_POINTS;
/** The index of the cell's first own subcell. */
export const ORIGIN: i32 = (LAYERS * (PATCH_POINTS - 1)) / (PITCH - 1);
