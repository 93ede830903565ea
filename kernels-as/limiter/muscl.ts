// The MUSCL–Hancock scheme in primitive variables (van Leer 1984; Toro 2009, section 14.4), on two patches at once.

import { primitive, soundSpeed } from "../equations/gas";
import { hydrostaticRise } from "../equations/gravity";
import { fanBetween, fluxInFan, outerWaves } from "../equations/hllc";
import { rusanov } from "../equations/rusanov";
import { eachVariable, gatherState, loadState, State, storeState } from "../equations/variables";
import { axisOf, fold, isHigh, tangent } from "../grid";
import { add, choose, gather, greatest, LANE, Lane, laneBits, less, Mask, mul, splat, sub } from "../lanes";
import { MC, MINMOD, SIDES, SLOPE, THINC, USE_HLLC, VARIABLES } from "../layout";
import { ALL_LANES, scratch } from "../slots";
import { shapeFractions } from "./fractions";
import { PATCH_PLANE } from "./patch";
import {
  eachStencil,
  eachSubface,
  edgeAt,
  POINT,
  PRIMITIVES,
  PROFILE,
  PROFILES,
  RISE,
  SHOCKS,
  STATE,
  subcellCourants,
} from "./profiles";
import {
  edgesArePhysical,
  halfAStepOn,
  keepAboveLightest,
  keepCompressionSubsonic,
  limitedSlopes,
  shockStrength,
} from "./slopes";
import { POINT_PLANES, PULL, SPREAD } from "./terrain";
import { steepenContacts } from "./thinc";

export function subcellFluxes(a: usize, b: usize, patchA: usize, patchB: usize): void {
  for (let at = 0, to = scratch; at < PATCH_PLANE; at += 8, to += POINT) {
    const w = primitive(gatherState(patchA + at, patchB + at, PATCH_PLANE));
    storeState(to, PRIMITIVES, LANE, w);
    for (let k = PULL; k < unrolled(POINT_PLANES); k++) {
      const terrain = gather(patchA + at + k * PATCH_PLANE, patchB + at + k * PATCH_PLANE);
      store<Lane>(to, terrain, PRIMITIVES + k * LANE);
      if (k < SPREAD) store<Lane>(to, hydrostaticRise(w, terrain), PRIMITIVES + (RISE + k - PULL) * LANE);
    }
  }
  const slope = load<i32>(SLOPE);
  if (slope === MINMOD) reconstruct(MINMOD);
  else if (slope === MC) reconstruct(MC);
  else {
    reconstruct(THINC);
    steepenContacts(a, b);
  }
  if (TRACERS > 0) shapeFractions(a, b);
  if (!load<i32>(USE_HLLC)) fillSubfaces(VARIABLES, (left, right, _) => rusanov(left, right));
  else {
    solveByHllc();
    if (DIM > 1 && senseShocks()) dampAlongShocks();
  }
}

/** @inline */
function reconstruct(slope: i32): void {
  const courant = subcellCourants();
  const profiles = scratch + PROFILES;
  eachStencil((index, _owner, w) => {
    const profile = profiles + index * PROFILE;
    const slopes = limitedSlopes(slope, w);
    if (slope !== MINMOD) keepAboveLightest(slopes, w, courant);
    keepCompressionSubsonic(slopes, w.centre);
    const later = halfAStepOn(w.centre, slopes, courant);
    storeEdges(profile, later, slopes);
    const physical = edgesArePhysical(later, slopes);
    if (laneBits(physical) !== ALL_LANES) keepFlatUnless(physical, index);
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

/** Where an edge would be unphysical, the subcell keeps its average throughout: Godunov's scheme. @inline */
function keepFlatUnless(physical: Mask, index: i32): void {
  const profile = scratch + PROFILES + index * PROFILE;
  const w = loadState(scratch + index * POINT, PRIMITIVES, LANE);
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      store<Lane>(profile, choose(physical, load<Lane>(profile, edgeAt(side, k)), w[k]), edgeAt(side, k));
    }
  }
}

/** Something of the two states that meet at a subface. */
function atSubface(axis: i32, low: usize, high: usize, find: (left: State, right: State) => Lane[]): Lane[] {
  return find(loadState(low, (2 * axis + 1) * STATE, LANE), loadState(high, 2 * axis * STATE, LANE));
}

/** Leaves `count` numbers in each flux's place. `find` is also given a reader of those that were there. */
function fillSubfaces(count: i32, find: (left: State, right: State, found: (k: i32) => Lane) => Lane[]): void {
  eachSubface((axis, low, high, flux) => {
    const values = atSubface(axis, low, high, (left, right) => find(left, right, (k) => load<Lane>(flux, k * LANE)));
    for (let k = 0; k < unrolled(count); k++) store<Lane>(flux, values[k], k * LANE);
  });
}

/** In three loops: as one, its chain of divisions is too long for the processor to start on the next subface. */
function solveByHllc(): void {
  fillSubfaces(2, (left, right, _) => outerWaves(left, right, soundSpeed(left), soundSpeed(right)));
  fillSubfaces(3, (left, right, found) => fanBetween(left, right, registers(2, found)));
  fillSubfaces(VARIABLES, (left, right, found) => fluxInFan(left, right, registers(3, found)));
}

/** Writes how strong a shock each profile sees along each axis, and tells whether any sees one. */
function senseShocks(): bool {
  const profiles = scratch + PROFILES;
  let strongest = splat(0);
  eachStencil((index, _owner, w) => {
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      const strength = shockStrength(w, axis);
      store<Lane>(profiles + index * PROFILE, strength, SHOCKS + axis * LANE);
      strongest = greatest(strongest, strength);
    }
  });
  return laneBits(less(splat(0), strongest)) !== 0;
}

/** HLLC does not damp ripples along a shock front, and they grow into a carbuncle (Quirk 1994). Rusanov's flux does. */
function dampAlongShocks(): void {
  eachSubface((axis, low, high, flux) => {
    const seenBy = (profile: usize, t: i32) => load<Lane>(profile, SHOCKS + tangent(axis, t) * LANE);
    const shock = fold(DIM - 1, (t) => greatest(seenBy(low, t), seenBy(high, t)), greatest);
    if (laneBits(less(splat(0), shock))) {
      const damped = atSubface(axis, low, high, rusanov);
      const sharp = loadState(flux, 0, LANE);
      storeState(
        flux,
        0,
        LANE,
        eachVariable((k) => add(sharp[k], mul(shock, sub(damped[k], sharp[k])))),
      );
    }
  });
}
