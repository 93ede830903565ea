// Where the subcell scheme keeps its work on two patches, and the loops over it.

import { loadState, rotated } from "../equations/variables";
import { axisOf, eachAxis, lineStart, placeOf, power, sumOf } from "../grid";
import { LANE, Lane, splat } from "../lanes";
import { FACE_SUBCELLS, SIDES, SUBCELLS, VARIABLES } from "../layout";
import { courantAlong, scratch } from "../slots";
import { ORIGIN, PATCH_POINTS, PATCH_SCRATCH, PITCH, reachPastEnd } from "./patch";
import { Stencil } from "./slopes";

/** A point's variables, packed side by side. */
export const STATE: i32 = VARIABLES * LANE;
// A subcell's profile: its primitives on each side half a step on, in that face's frame, and how strong a shock it sees
// along each axis.
export const SHOCKS: i32 = SIDES * STATE;
export const PROFILE: i32 = SHOCKS + (DIM > 1 ? DIM * LANE : 0);

export const PRIMITIVES: i32 = PATCH_SCRATCH;
export const PROFILES: i32 = PRIMITIVES + PATCH_POINTS * STATE;
const FLUXES: i32 = PROFILES + PATCH_POINTS * PROFILE;
export const MUSCL_SCRATCH: i32 = FLUXES + DIM * (SUBCELLS + 1) * FACE_SUBCELLS * STATE;

/** The flux, in the face's frame, through subface `index` along an axis. Positions on the face are STATE apart. @inline */
export function fluxAt(axis: i32, index: i32, position: i32): usize {
  return scratch + FLUXES + ((axis * (SUBCELLS + 1) + index) * FACE_SUBCELLS + position) * STATE;
}

/** dt over a subcell's width. */
export function subcellCourants(): Lane[] {
  return eachAxis((axis) => splat(SUBCELLS * courantAlong(axis)));
}

/** 0 within the cell, and 1 + the side beyond which a ghost lies. */
function ownerAlong(axis: i32, place: i32): i32 {
  return place < 0 ? 1 + 2 * axis : place === SUBCELLS ? 2 + 2 * axis : 0;
}

/** Visits the cell's own subcells and the first layer of ghosts, with each one's index in the patch and its stencil. */
export function eachStencil(visit: (index: i32, owner: i32, w: Stencil) => void): void {
  const primitives = scratch + PRIMITIVES;
  for (let row = 0; row < power(SUBCELLS + 2, DIM - 1); row++) {
    const place = registers(DIM - 1, (t) => placeOf(row, t, SUBCELLS + 2, DIM - 1) - 1);
    const isGhostRow = sumOf(DIM - 1, (t) => i32(place[t] < 0 || place[t] === SUBCELLS));
    const start = ORIGIN + sumOf(DIM - 1, (t) => place[t] * power(PITCH, t + 1));
    const pastEnd = isGhostRow ? reachPastEnd(1, 0) : 1;
    const rowOwner = sumOf(DIM - 1, (t) => ownerAlong(t + 1, place[t]));
    for (let i = isGhostRow - 1; i <= SUBCELLS - isGhostRow; i++) {
      const at = primitives + (start + i) * STATE;
      const reach = (axis: i32, atEnd: bool) => (axis === 0 ? (atEnd ? pastEnd : 1) : power(PITCH, axis)) * STATE;
      const owner = rowOwner + ownerAlong(0, i);
      visit(start + i, owner, {
        centre: loadState(at, 0, LANE),
        low: eachAxis((axis) => loadState(at - reach(axis, i === 0), 0, LANE)),
        high: eachAxis((axis) => loadState(at + reach(axis, i === SUBCELLS - 1), 0, LANE)),
      });
    }
  }
}

export function edgeAt(side: i32, variable: i32): i32 {
  return side * STATE + rotated(variable, axisOf(side)) * LANE;
}

/** Visits each subface, with the profiles on its two sides and the address of its flux. */
export function eachSubface(visit: (axis: i32, low: usize, high: usize, flux: usize) => void): void {
  const profiles = scratch + PROFILES + ORIGIN * PROFILE;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(PITCH, axis);
    let flux = fluxAt(axis, 0, 0);
    for (let index = 0; index <= SUBCELLS; index++) {
      for (let position = 0; position < FACE_SUBCELLS; position++, flux += STATE) {
        const high = profiles + (index * stride + lineStart(axis, position, SUBCELLS, PITCH)) * PROFILE;
        visit(axis, high - stride * PROFILE, high, flux);
      }
    }
  }
}
