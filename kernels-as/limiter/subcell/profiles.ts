// Where the subcell scheme keeps its work on two patches, and the loops over it.

import { axisOf, eachAxis, lineStart, placeOf, power, SIDES, sumOf } from "../../grid";
import { LANE, Lane, splat } from "../../lanes";
import { FACE_SUBCELLS, SUBCELLS } from "../../memory/layout";
import { courantAlong, scratch } from "../../memory/slots";
import { Stencil } from "../../sources/subcells";
import { STATE_BYTES, State } from "../../systems/state";
import { rotated } from "../../systems/variables";
import { ORIGIN, PATCH_POINTS, PITCH } from "../patch-grid";
import { POINT_PLANES } from "./coefficients";
import { PATCH_SCRATCH, reachPastEnd } from "./patch";

/** A point is a packed primitive state, followed by the sources' coefficients. */
export const POINT: i32 = POINT_PLANES * LANE;
// A subcell's profile holds its primitive state on each of its edges half a step later, in that face's frame. Then comes
// the strength of any shock across it, along each axis.
export const SHOCKS: i32 = SIDES * STATE_BYTES;
/** In a hypersonic run, whether the subcell is cold. */
export const IS_COLD: i32 = SHOCKS + (DIM > 1 ? DIM * LANE : 0);
export const PROFILE: i32 = IS_COLD + LANE;

export const PRIMITIVES: i32 = PATCH_SCRATCH;
export const PROFILES: i32 = PRIMITIVES + PATCH_POINTS * POINT;
const FLUXES: i32 = PROFILES + PATCH_POINTS * PROFILE;
export const MUSCL_SCRATCH: i32 = FLUXES + DIM * (SUBCELLS + 1) * FACE_SUBCELLS * STATE_BYTES;

/** The flux, in the face's frame, through subface `index` along an axis. Positions on the face are STATE_BYTES apart. @inline */
export function fluxAt(axis: i32, index: i32, position: i32): usize {
  return scratch + FLUXES + ((axis * (SUBCELLS + 1) + index) * FACE_SUBCELLS + position) * STATE_BYTES;
}

/** dt over a subcell's width. */
export function subcellCourants(): Lane[] {
  return eachAxis((axis) => splat(SUBCELLS * courantAlong(axis)));
}

/** Which cell a point belongs to: 0 for the patch's own, and 1 + side for the neighbour across that side. */
function ownerAlong(axis: i32, place: i32): i32 {
  return place < 0 ? 1 + 2 * axis : place === SUBCELLS ? 2 + 2 * axis : 0;
}

export function loadPoint(at: usize): State {
  return registers(POINT_PLANES, (k) => load<Lane>(at, k * LANE));
}

/** Visits the cell's own subcells and the first layer of ghosts, with each one's index in the patch and its stencil. */
export function eachStencil(visit: (index: i32, owner: i32, w: Stencil) => void): void {
  const primitives = scratch + PRIMITIVES;
  for (let row = 0; row < power(SUBCELLS + 2, DIM - 1); row++) {
    const place = registers(DIM - 1, (t) => placeOf(row, t, SUBCELLS + 2, DIM - 1) - 1);
    const isGhost = registers(DIM - 1, (t) => i32(place[t] < 0 || place[t] === SUBCELLS));
    const isGhostRow = sumOf(DIM - 1, (t) => isGhost[t]);
    if (DIM > 2 && isGhostRow > 1) continue;
    const start = ORIGIN + sumOf(DIM - 1, (t) => place[t] * power(PITCH, t + 1));
    const pastEnd = eachAxis((along) => 1 + sumOf(DIM - 1, (t) => isGhost[t] * (reachPastEnd(t + 1, along) - 1)));
    const rowOwner = sumOf(DIM - 1, (t) => ownerAlong(t + 1, place[t]));
    for (let i = isGhostRow - 1; i <= SUBCELLS - isGhostRow; i++) {
      const at = primitives + (start + i) * POINT;
      const reach = (axis: i32, end: i32) => {
        const stride = power(PITCH, axis) * POINT;
        if (axis === DIM - 1) return stride;
        return ((axis === 0 ? i : place[axis - 1]) === end ? pastEnd[axis] : 1) * stride;
      };
      const owner = rowOwner + ownerAlong(0, i);
      visit(start + i, owner, {
        centre: loadPoint(at),
        low: eachAxis((axis) => loadPoint(at - reach(axis, 0))),
        high: eachAxis((axis) => loadPoint(at + reach(axis, SUBCELLS - 1))),
      });
    }
  }
}

export function edgeAt(side: i32, variable: i32): i32 {
  return side * STATE_BYTES + rotated(variable, axisOf(side)) * LANE;
}

/** Visits each subface, with the profiles on its two sides and the address of its flux. */
export function eachSubface(visit: (axis: i32, low: usize, high: usize, flux: usize) => void): void {
  const profiles = scratch + PROFILES + ORIGIN * PROFILE;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(PITCH, axis);
    let flux = fluxAt(axis, 0, 0);
    for (let index = 0; index <= SUBCELLS; index++) {
      for (let position = 0; position < FACE_SUBCELLS; position++, flux += STATE_BYTES) {
        const high = profiles + (index * stride + lineStart(axis, position, SUBCELLS, PITCH)) * PROFILE;
        visit(axis, high - stride * PROFILE, high, flux);
      }
    }
  }
}
