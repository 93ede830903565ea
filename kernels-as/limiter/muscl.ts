// The MUSCL–Hancock scheme in primitive variables (van Leer 1984; Toro 2009, section 14.4), on two patches at once.

import { primitive } from "../equations/gas";
import { hllc } from "../equations/hllc";
import { rusanov } from "../equations/rusanov";
import { DENSITY, eachVariable, gatherState, loadState, rotated, State, storeState } from "../equations/variables";
import { axisOf, eachAxis, fold, isHigh, lineStart, overAxes, placeOf, power, sumOf, tangent } from "../grid";
import {
  add,
  both,
  choose,
  gather,
  greatest,
  LANE,
  Lane,
  laneBits,
  less,
  Mask,
  mul,
  pair,
  scatter,
  splat,
  sub,
} from "../lanes";
import {
  FACE_SUBCELLS,
  MC,
  MINMOD,
  SAME,
  SIDES,
  SLOPE,
  SUBCELL_PLANE,
  SUBCELLS,
  THINC,
  USE_HLLC,
  VARIABLES,
} from "../layout";
import { ALL_LANES, courantAlong, holdsContact, kindOf, linkOf, neighbourOf, scratch } from "../slots";
import { ORIGIN, PATCH_PLANE, PATCH_POINTS, PATCH_SCRATCH, PITCH, reachPastEnd } from "./patch";
import {
  compression,
  edgesArePhysical,
  halfAStepOn,
  keepAboveLightest,
  keepCompressionSubsonic,
  limitedSlopes,
  Stencil,
  shockStrength,
} from "./slopes";
import { isInContact, steepenedEdges } from "./thinc";

/** A point's variables, packed side by side. */
export const STATE: i32 = VARIABLES * LANE;
// A subcell's profile: its primitives on each side half a step on, in that face's frame, and how strong a shock it sees
// along each axis.
const SHOCKS: i32 = SIDES * STATE;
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

export function subcellFluxes(a: usize, b: usize, patchA: usize, patchB: usize): void {
  for (let at = 0, to = scratch; at < PATCH_PLANE; at += 8, to += STATE) {
    storeState(to, PRIMITIVES, LANE, primitive(gatherState(patchA + at, patchB + at, PATCH_PLANE)));
  }
  const slope = load<i32>(SLOPE);
  if (slope === MINMOD) reconstruct(MINMOD, a, b);
  else if (slope === MC) reconstruct(MC, a, b);
  else reconstruct(THINC, a, b);
  if (load<i32>(USE_HLLC)) solveSubfaces(true);
  else solveSubfaces(false);
}

/** 0 within the cell, and 1 + the side beyond which a ghost lies. */
function ownerAlong(axis: i32, place: i32): i32 {
  return place < 0 ? 1 + 2 * axis : place === SUBCELLS ? 2 + 2 * axis : 0;
}

/** A bit for each owner that holds a contact. Both cells at a face must steepen alike, or they would not conserve. */
function ownersOfContacts(slot: usize): i32 {
  let owners = i32(holdsContact(slot));
  for (let side = 0; side < unrolled(SIDES); side++) {
    const link = linkOf(slot, side);
    owners |= i32(holdsContact(kindOf(link) === SAME ? neighbourOf(link) : slot)) << (1 + side);
  }
  return owners;
}

/** Visits the cell's own subcells and the first layer of ghosts, with each one's index in the patch and its stencil. */
function eachStencil(visit: (index: i32, owner: i32, w: Stencil) => void): void {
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

/** @inline */
function reconstruct(slope: i32, a: usize, b: usize): void {
  const courant = subcellCourants();
  const sensesShocks = load<i32>(USE_HLLC);
  const profiles = scratch + PROFILES;
  const ownersA = ownersOfContacts(a);
  const ownersB = ownersOfContacts(b);
  eachStencil((index, owner, w) => {
    const profile = profiles + index * PROFILE;
    const slopes = limitedSlopes(slope, w);
    if (slope !== MINMOD) keepAboveLightest(slopes, w, courant);
    keepCompressionSubsonic(slopes, w.centre);
    const later = halfAStepOn(w.centre, slopes, courant);
    storeEdges(profile, later, slopes);
    const physical = edgesArePhysical(later, slopes);
    if (slope === THINC) {
      const allowed = less(splat(0), pair((ownersA >> owner) & 1, (ownersB >> owner) & 1));
      const inContact = both(allowed, isInContact(w));
      if (laneBits(inContact))
        steepenWhere(inContact, profile, steepenedEdges(w, courant), compression(slopes, courant));
    }
    if (laneBits(physical) !== ALL_LANES) keepFlatUnless(physical, profile, w.centre);
    if (DIM > 1 && sensesShocks) {
      for (let axis = 0; axis < unrolled(DIM); axis++)
        store<Lane>(profile, shockStrength(w, axis), SHOCKS + axis * LANE);
    }
  });
}

function storeEdges(profile: usize, w: State, slopes: State[]): void {
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      const slope = slopes[axisOf(side)][k];
      store<Lane>(profile, isHigh(side) ? add(w[k], slope) : sub(w[k], slope), edgeAt(side, k));
    }
  }
}

function edgeAt(side: i32, variable: i32): i32 {
  return side * STATE + rotated(variable, axisOf(side)) * LANE;
}

function steepenWhere(inContact: Mask, profile: usize, densities: Lane[], compressed: Lane): void {
  for (let side = 0; side < unrolled(SIDES); side++) {
    const plain = load<Lane>(profile, edgeAt(side, DENSITY));
    store<Lane>(profile, choose(inContact, mul(compressed, densities[side]), plain), edgeAt(side, DENSITY));
  }
}

/** Where an edge would be unphysical, the subcell keeps its average throughout: Godunov's scheme. */
function keepFlatUnless(physical: Mask, profile: usize, w: State): void {
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      store<Lane>(profile, choose(physical, load<Lane>(profile, edgeAt(side, k)), w[k]), edgeAt(side, k));
    }
  }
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
        const left = loadState(low, (2 * axis + 1) * STATE, LANE);
        const right = loadState(high, 2 * axis * STATE, LANE);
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
