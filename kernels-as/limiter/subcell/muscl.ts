// The MUSCL–Hancock scheme in primitive variables (van Leer 1984; Toro 2009), on two patches at once.

import { axisOf, fold, isHigh, SIDES, tangent } from "../../grid";
import { add, both, choose, gather, greatest, LANE, Lane, laneBits, less, Mask, mul, splat, sub } from "../../lanes";
import { ALL_LANES, scratch } from "../../memory/slots";
import { MC, MINMOD, SLOPE, THINC, USE_UPWIND_SOLVER } from "../../memory/tables";
import * as system from "../../systems";
import { rusanov } from "../../systems/rusanov";
import { eachVariable, gatherState, loadState, STATE_BYTES, State, storeState, VARIABLES } from "../../systems/state";
import { isHypersonic } from "../../transfer/cold";
import { isColdSubcell } from "../cold/subcells";
import { PATCH_PLANE } from "../patch-grid";
import { POINT_PLANES } from "./coefficients";
import { shapeFractions } from "./fractions";
import {
  eachStencil,
  eachSubface,
  edgeAt,
  IS_COLD,
  POINT,
  PRIMITIVES,
  PROFILE,
  PROFILES,
  SHOCKS,
  subcellCourants,
} from "./profiles";
import {
  afterHalfStep,
  edgesArePhysical,
  keepAboveLightest,
  keepCompressionSubsonic,
  limitedSlopes,
  shockStrength,
} from "./slopes";
import { steepenContacts } from "./thinc";

export function subcellFluxes(a: usize, b: usize, patchA: usize, patchB: usize): void {
  for (let at = 0, to = scratch; at < PATCH_PLANE; at += 8, to += POINT) {
    const w = system.primitive(gatherState(patchA + at, patchB + at, PATCH_PLANE));
    storeState(to, PRIMITIVES, LANE, w);
    for (let k = VARIABLES; k < unrolled(POINT_PLANES); k++) {
      store<Lane>(to, gather(patchA + at + k * PATCH_PLANE, patchB + at + k * PATCH_PLANE), PRIMITIVES + k * LANE);
    }
  }
  const slope = load<i32>(SLOPE);
  if (slope === MINMOD) reconstruct(MINMOD);
  else if (slope === MC) reconstruct(MC);
  else reconstruct(THINC);
  if (isHypersonic()) reconstructCold();
  if (system.HAS_CONTACTS && slope === THINC) steepenContacts(a, b);
  if (TRACERS > 0) shapeFractions(a, b);
  if (!load<i32>(USE_UPWIND_SOLVER)) fillSubfaces(VARIABLES, (left, right, _) => rusanov(left, right));
  else {
    solveUpwind();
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
    const later = afterHalfStep(w.centre, slopes, courant);
    storeEdges(profile, later, slopes, (_, edge) => edge);
    const physical = edgesArePhysical(later, slopes);
    if (laneBits(physical) !== ALL_LANES) keepFlatUnless(physical, index);
  });
}

/**
 * Cold gas takes MC slopes of its variables. Its characteristic waves are so slow that splitting into them would turn
 * the velocity's curvature into large changes of mass. It may also converge faster than they run, and yet be smooth.
 */
function reconstructCold(): void {
  if (!system.HAS_ENERGY) return;
  const courant = subcellCourants();
  eachStencil((index, _owner, w) => {
    const profile = scratch + PROFILES + index * PROFILE;
    const cold = isColdSubcell(w);
    store<Mask>(profile, cold, IS_COLD);
    if (laneBits(cold)) {
      const slopes = limitedSlopes(MC, w);
      keepAboveLightest(slopes, w, courant);
      const later = afterHalfStep(w.centre, slopes, courant);
      const taken = both(cold, edgesArePhysical(later, slopes));
      storeEdges(profile, later, slopes, (at, edge) => choose(taken, edge, load<Lane>(at)));
    }
  });
}

function storeEdges(profile: usize, w: State, slopes: State[], pick: (at: usize, edge: Lane) => Lane): void {
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      const slope = slopes[axisOf(side)][k];
      const edge = isHigh(side) ? add(w[k], slope) : sub(w[k], slope);
      store<Lane>(profile, pick(profile + edgeAt(side, k), edge), edgeAt(side, k));
    }
  }
}

/** Where an edge would be unphysical, the subcell's slopes are set to 0, as in Godunov's scheme. @inline */
function keepFlatUnless(physical: Mask, index: i32): void {
  const profile = scratch + PROFILES + index * PROFILE;
  const w = loadState(scratch + index * POINT, PRIMITIVES, LANE);
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      store<Lane>(profile, choose(physical, load<Lane>(profile, edgeAt(side, k)), w[k]), edgeAt(side, k));
    }
  }
}

/** Applies `find` to the two edge states that meet at a subface. */
function atSubface(axis: i32, low: usize, high: usize, find: (left: State, right: State) => Lane[]): Lane[] {
  return find(loadState(low, (2 * axis + 1) * STATE_BYTES, LANE), loadState(high, 2 * axis * STATE_BYTES, LANE));
}

/** Writes `count` numbers in the place of each subface's flux. `find` can read those that the previous stage left there. */
function fillSubfaces(count: i32, find: (left: State, right: State, found: (k: i32) => Lane) => Lane[]): void {
  eachSubface((axis, low, high, flux) => {
    const values = atSubface(axis, low, high, (left, right) => find(left, right, (k) => load<Lane>(flux, k * LANE)));
    for (let k = 0; k < unrolled(count); k++) store<Lane>(flux, values[k], k * LANE);
  });
}

function solveUpwind(): void {
  for (let stage = 0; stage < unrolled(system.RIEMANN_STAGES); stage++) {
    fillSubfaces(system.stageLength(stage), (left, right, before) => system.riemannStage(stage, left, right, before));
  }
}

/** Writes the strength of the shock across each subcell along each axis, and tells whether there is any. */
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

/** A solver that keeps shear sharp lets ripples along a shock grow into a carbuncle (Quirk 1994). Blending in Rusanov's flux damps them. */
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
