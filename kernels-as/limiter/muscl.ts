// The MUSCL–Hancock scheme in primitive variables (van Leer 1984; Toro 2009, section 14.4), on two patches at once.

import { primitive } from "../equations/gas";
import { hllc } from "../equations/hllc";
import { rusanov } from "../equations/rusanov";
import { eachVariable, gatherState, loadState, rotated, State, storeState } from "../equations/variables";
import { eachAxis, fold, lineStart, overAxes, placeOf, power, sumOf, tangent } from "../grid";
import { add, choose, gather, greatest, LANE, Lane, laneBits, less, Mask, mul, scatter, splat, sub } from "../lanes";
import { FACE_SUBCELLS, SUBCELL_PLANE, SUBCELLS, USE_HLLC, USE_MC, VARIABLES } from "../layout";
import { ALL_LANES, courantAlong, scratch } from "../slots";
import { ORIGIN, PATCH_PLANE, PATCH_POINTS, PATCH_SCRATCH, PITCH, reachPastEnd } from "./patch";
import {
  edgesArePhysical,
  halfAStepOn,
  keepAboveLightest,
  keepCompressionSubsonic,
  limitedSlopes,
  Stencil,
  shockStrength,
} from "./slopes";

/** A point's variables, packed side by side. */
export const STATE: i32 = VARIABLES * LANE;
// A subcell's profile: its primitives half a step on, half of their slopes along each axis,
// and how strong a shock it sees along each axis.
const SLOPES: i32 = STATE;
const SHOCKS: i32 = SLOPES + DIM * STATE;
const PROFILE: i32 = SHOCKS + (DIM > 1 ? DIM * LANE : 0);

const PRIMITIVES: i32 = PATCH_SCRATCH;
const PROFILES: i32 = PRIMITIVES + PATCH_POINTS * STATE;
const FLUXES: i32 = PROFILES + PATCH_POINTS * PROFILE;
export const MUSCL_SCRATCH: i32 = FLUXES + DIM * (SUBCELLS + 1) * FACE_SUBCELLS * STATE;

/** The flux, in the face's frame, through subface `index` along an axis. Positions on the face are STATE apart. @inline */
export function fluxAt(axis: i32, index: i32, position: i32): usize {
  return scratch + FLUXES + ((axis * (SUBCELLS + 1) + index) * FACE_SUBCELLS + position) * STATE;
}

/** dt over a subcell's width. */
function subcellCourants(): Lane[] {
  return eachAxis((axis) => splat(SUBCELLS * courantAlong(axis)));
}

export function subcellFluxes(patchA: usize, patchB: usize): void {
  for (let at = 0, to = scratch; at < PATCH_PLANE; at += 8, to += STATE) {
    storeState(to, PRIMITIVES, LANE, primitive(gatherState(patchA + at, patchB + at, PATCH_PLANE)));
  }
  if (load<i32>(USE_MC)) reconstruct(true);
  else reconstruct(false);
  if (load<i32>(USE_HLLC)) solveSubfaces(true);
  else solveSubfaces(false);
}

/** Visits the cell's own subcells and the first layer of ghosts, with each one's index in the patch and its stencil. */
function eachStencil(visit: (index: i32, w: Stencil) => void): void {
  const primitives = scratch + PRIMITIVES;
  for (let row = 0; row < power(SUBCELLS + 2, DIM - 1); row++) {
    const place = registers(DIM - 1, (t) => placeOf(row, t, SUBCELLS + 2, DIM - 1) - 1);
    const isGhostRow = sumOf(DIM - 1, (t) => i32(place[t] < 0 || place[t] === SUBCELLS));
    const start = ORIGIN + sumOf(DIM - 1, (t) => place[t] * power(PITCH, t + 1));
    const pastEnd = isGhostRow ? reachPastEnd(1, 0) : 1;
    for (let i = isGhostRow - 1; i <= SUBCELLS - isGhostRow; i++) {
      const at = primitives + (start + i) * STATE;
      const reach = (axis: i32, atEnd: bool) => (axis === 0 ? (atEnd ? pastEnd : 1) : power(PITCH, axis)) * STATE;
      visit(start + i, {
        centre: loadState(at, 0, LANE),
        low: eachAxis((axis) => loadState(at - reach(axis, i === 0), 0, LANE)),
        high: eachAxis((axis) => loadState(at + reach(axis, i === SUBCELLS - 1), 0, LANE)),
      });
    }
  }
}

/** @inline */
function reconstruct(useMc: bool): void {
  const courant = subcellCourants();
  const sensesShocks = load<i32>(USE_HLLC);
  const profiles = scratch + PROFILES;
  eachStencil((index, w) => {
    const profile = profiles + index * PROFILE;
    const slopes = limitedSlopes(useMc, w);
    if (useMc) keepAboveLightest(slopes, w, courant);
    if (DIM > 1 && sensesShocks) {
      for (let axis = 0; axis < unrolled(DIM); axis++)
        store<Lane>(profile, shockStrength(w, axis), SHOCKS + axis * LANE);
    }
    keepCompressionSubsonic(slopes, w.centre);
    const later = halfAStepOn(w.centre, slopes, courant);
    storeState(profile, 0, LANE, later);
    for (let axis = 0; axis < unrolled(DIM); axis++) storeState(profile, SLOPES + axis * STATE, LANE, slopes[axis]);
    const physical = edgesArePhysical(later, slopes);
    if (laneBits(physical) !== ALL_LANES) keepFlatUnless(physical, index);
  });
}

/** Where an edge would be unphysical, the subcell keeps its average throughout: Godunov's scheme. @inline */
function keepFlatUnless(physical: Mask, index: i32): void {
  const profile = scratch + PROFILES + index * PROFILE;
  for (let at = 0; at < SHOCKS; at += LANE) {
    const flat = at < STATE ? load<Lane>(scratch + index * STATE + at, PRIMITIVES) : splat(0);
    store<Lane>(profile + at, choose(physical, load<Lane>(profile + at), flat));
  }
}

/** The state at a profile's low or high edge, in the frame of that face. */
function edgeOf(profile: usize, axis: i32, high: bool): State {
  return eachVariable((k) => {
    const centre = load<Lane>(profile, rotated(k, axis) * LANE);
    const slope = load<Lane>(profile, SLOPES + axis * STATE + rotated(k, axis) * LANE);
    return high ? add(centre, slope) : sub(centre, slope);
  });
}

/** @inline */
function solveSubfaces(useHllc: bool): void {
  const profiles = scratch + PROFILES + ORIGIN * PROFILE;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(PITCH, axis);
    let flux = fluxAt(axis, 0, 0);
    for (let index = 0; index <= SUBCELLS; index++) {
      for (let position = 0; position < FACE_SUBCELLS; position++, flux += STATE) {
        const high = profiles + (index * stride + lineStart(axis, position, SUBCELLS, PITCH)) * PROFILE;
        const low = high - stride * PROFILE;
        const left = edgeOf(low, axis, true);
        const right = edgeOf(high, axis, false);
        storeState(flux, 0, LANE, useHllc ? hllc(left, right) : rusanov(left, right));
        if (useHllc && DIM > 1) dampAlongShock(flux, shockAcross(low, high, axis), left, right);
      }
    }
  }
}

/** The strongest shock that the face between two profiles runs across. @inline */
function shockAcross(low: usize, high: usize, axis: i32): Lane {
  const seenBy = (profile: usize, t: i32) => load<Lane>(profile, SHOCKS + tangent(axis, t) * LANE);
  return fold(DIM - 1, (t) => greatest(seenBy(low, t), seenBy(high, t)), greatest);
}

/** HLLC does not damp ripples along a shock front, and they grow into a carbuncle (Quirk 1994). Rusanov's flux does. */
function dampAlongShock(flux: usize, shock: Lane, left: State, right: State): void {
  if (laneBits(less(splat(0), shock))) {
    const damped = rusanov(left, right);
    const sharp = loadState(flux, 0, LANE);
    storeState(
      flux,
      0,
      LANE,
      eachVariable((k) => add(sharp[k], mul(shock, sub(damped[k], sharp[k])))),
    );
  }
}

/** Writes the patches' subcell averages a step on, q − Σ_axes (dt / dx) (F_high − F_low), from the fluxes as they now stand. */
export function advanceSubcells(patchA: usize, patchB: usize, toA: usize, toB: usize): void {
  const courant = subcellCourants();
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const place = (axis: i32) => (axis === 0 ? i : placeOf(row, axis - 1, SUBCELLS, DIM - 1));
      const lowFlux = eachAxis((axis) =>
        fluxAt(
          axis,
          place(axis),
          sumOf(DIM - 1, (t) => place(tangent(axis, t)) * power(SUBCELLS, t)),
        ),
      );
      const from = 8 * (ORIGIN + i + lineStart(0, row, SUBCELLS, PITCH));
      const to = 8 * (i + row * SUBCELLS);
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        const loss = overAxes((axis) => {
          const low = load<Lane>(lowFlux[axis], rotated(k, axis) * LANE);
          return mul(
            courant[axis],
            sub(load<Lane>(lowFlux[axis], FACE_SUBCELLS * STATE + rotated(k, axis) * LANE), low),
          );
        });
        const old = gather(patchA + from + k * PATCH_PLANE, patchB + from + k * PATCH_PLANE);
        scatter(toA + to + k * SUBCELL_PLANE, toB + to + k * SUBCELL_PLANE, sub(old, loss));
      }
    }
  }
}
