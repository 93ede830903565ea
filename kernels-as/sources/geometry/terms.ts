// The geometric source terms, at the nodes and in the subcells.

import { negate } from "../../grid";
import { add, div, gatherBlock, greatest, half, LANE, Lane, magnitude, mul, mulAdd, splat, sub } from "../../lanes";
import { Range } from "../../lanes/range";
import { NODES, SUBCELLS } from "../../memory/layout";
import { bodyOf, CELL, fromBodies, PLANE, scratch } from "../../memory/slots";
import * as system from "../../systems";
import { eachVariable, loadState, State, storeState, VARIABLES } from "../../systems/state";
import { MASS, MOMENTUM, POSITIVES, positive, VELOCITY } from "../../systems/variables";
import { Stencil, SubcellUpdate, speedWithFall } from "../subcells";
import {
  BODY_AREAS,
  BODY_CURVATURE,
  BODY_GEOMETRIC_FACTORS,
  BODY_NODAL_FACTORS,
  BODY_SUBCELL_VOLUMES,
  GEOMETRIC_FACTOR,
  IS_RADIAL,
  NODAL_FACTORS,
  SWIRLING,
  tablesFor,
} from "./layout";

/** The source needs the flux of radial momentum without the pressure. It is kept in a plane after the fluxes. */
export const EXTRA_FLUXES: i32 = IS_RADIAL;

/** rho u², less the centrifugal rho w². */
export function extraFlux(ram: Lane[]): Lane {
  return SWIRL ? sub(ram[0], ram[VELOCITIES - 1]) : ram[0];
}

export function loadNodalCoefficients(a: usize, b: usize): void {
  gatherBlock(scratch + NODAL_FACTORS, bodyOf(a) + BODY_NODAL_FACTORS, bodyOf(b) + BODY_NODAL_FACTORS, NODES);
}

export function subtractNodalTerms(_state: usize, fluxes: usize, rates: usize): void {
  const factors = scratch + NODAL_FACTORS;
  for (let row = 0; row < PLANE; row += NODES * LANE) {
    const from = fluxes + row;
    const to = rates + row;
    for (let i = 0; i < unrolled(NODES); i++) {
      const carried = loadState(from, i * LANE, PLANE);
      carried[MOMENTUM] = load<Lane>(from, DIM * CELL + i * LANE);
      if (SWIRL) carried[SWIRLING] = add(carried[SWIRLING], carried[SWIRLING]);
      const factor = load<Lane>(factors, i * LANE);
      const before = loadState(to, i * LANE, PLANE);
      const after = eachVariable((k) => mulAdd(factor, carried[k], before[k]));
      storeState(to, i * LANE, PLANE, after);
    }
  }
}

/** Gas that moves outwards expands at the rate a u / r. Swirl pushes it outwards by w² / r, and slows by u w / r. */
export function subtractPrimitiveTerms(point: State, rates: State[]): void {
  const factor = point[GEOMETRIC_FACTOR];
  const radial = rates[0];
  for (let which = 0; which < unrolled(POSITIVES); which++) {
    const k = positive(which);
    radial[k] = mulAdd(factor, mul(system.stiffness(k, point), point[VELOCITY]), radial[k]);
  }
  if (SWIRL) {
    const turning = mul(factor, point[SWIRLING]);
    radial[VELOCITY] = sub(radial[VELOCITY], mul(turning, point[SWIRLING]));
    radial[SWIRLING] = mulAdd(turning, point[VELOCITY], radial[SWIRLING]);
  }
}

/** Lowers the factor by which a subcell's gas is compressed in half a step, for its expansion along the radius. */
export function dilute(compression: Lane, point: State, courant: Lane[]): Lane {
  if (RADIAL === 0) return compression;
  return sub(compression, mul(courant[0], mul(point[GEOMETRIC_FACTOR], point[VELOCITY])));
}

/**
 * The net flux out of the subcell at place i along an axis, times its width. Along a radius that is
 * (A_high (F_high − p n) − A_low (F_low − p n)) / V, which includes the pressure's source and keeps gas at rest.
 * `edge` gives the subcell's primitive state on a side, half a step on.
 */
export function subcellOutflow(
  a: usize,
  b: usize,
  axis: i32,
  i: i32,
  edge: (side: i32) => State,
  low: State,
  high: State,
): State {
  if (RADIAL === 0 || axis > 0) return eachVariable((k) => sub(high[k], low[k]));
  const inner = edge(0);
  const outer = edge(1);
  const atEdges = [system.pressureOf(inner), system.pressureOf(outer)];
  const offset = mul(splat(1.0 / 6), fromBodies(a, b, BODY_GEOMETRIC_FACTORS + 8 * i));
  const p = mulAdd(offset, sub(atEdges[1], atEdges[0]), half(add(atEdges[0], atEdges[1])));
  const carried = (flux: State, k: i32) => (k === MOMENTUM ? sub(flux[k], p) : flux[k]);
  return eachVariable((k) => netOutflow(a, b, 0, i, k, carried(low, k), carried(high, k)));
}

/** (A_high F_high − A_low F_low) / V for one variable, times the subcell's width. @inline */
export function netOutflow(a: usize, b: usize, axis: i32, i: i32, variable: i32, low: Lane, high: Lane): Lane {
  if (RADIAL === 0 || axis > 0) return sub(high, low);
  const own = tablesFor(variable) + 8 * i;
  const perVolume = div(splat(1.0 / SUBCELLS), fromBodies(a, b, BODY_SUBCELL_VOLUMES + own));
  const areas = registers(2, (side) => mul(perVolume, fromBodies(a, b, BODY_AREAS + own + 8 * side)));
  return sub(mul(areas[1], high), mul(areas[0], low));
}

/**
 * A subcell's average is the value at its centroid, which lies outwards of its centre by this share of its width
 * (Mignone 2014). In a cylinder and in a sphere that is a sixth of the geometric factor.
 */
function centroidOffset(point: State): Lane {
  return mul(splat(1.0 / 6), point[GEOMETRIC_FACTOR]);
}

/** Divides a subcell's differences to its neighbours by the distances between their centroids, in widths. */
export function spaceByCentroids(w: Stencil, axis: i32, behind: State, ahead: State): void {
  if (RADIAL === 0 || axis > 0) return;
  const perBehind = div(splat(1), add(splat(1), sub(centroidOffset(w.centre), centroidOffset(w.low[0]))));
  const perAhead = div(splat(1), add(splat(1), sub(centroidOffset(w.high[0]), centroidOffset(w.centre))));
  for (let k = 0; k < unrolled(VARIABLES); k++) {
    behind[k] = mul(behind[k], perBehind);
    ahead[k] = mul(ahead[k], perAhead);
  }
}

/** The state at a subcell's centre, from its average and its halved slopes. */
export function atCentre(point: State, slopes: State[]): State {
  if (RADIAL === 0) return point;
  const reach = add(centroidOffset(point), centroidOffset(point));
  return eachVariable((k) => sub(point[k], mul(reach, slopes[0][k])));
}

/** Gas that converges on the axis, or swirls about it, exchanges this much kinetic energy per unit mass across a subcell. */
export function workAcross(point: State): Lane {
  const curvature = magnitude(add(point[GEOMETRIC_FACTOR], point[GEOMETRIC_FACTOR]));
  const squeeze = mul(curvature, point[VELOCITY]);
  return SWIRL
    ? mulAdd(mul(curvature, point[SWIRLING]), point[SWIRLING], mul(squeeze, squeeze))
    : mul(squeeze, squeeze);
}

/** The centrifugal force, by the trapezoidal rule. It takes the same mean density as gravity, which it may have to balance. */
export function addSubcellTerms(update: SubcellUpdate, _weight: Lane, _gains: State): void {
  if (!SWIRL) return;
  const q = update.q;
  const swirl = add(update.old[SWIRLING], q[SWIRLING]);
  const force = div(mul(swirl, swirl), add(update.old[MASS], q[MASS]));
  q[MOMENTUM] = mulAdd(mul(update.courant[0], update.point[GEOMETRIC_FACTOR]), force, q[MOMENTUM]);
}

/** @inline */
export function copyCoefficients(slot: usize, offset: i32, scale: f64, point: usize, plane: i32): void {
  store<f64>(point + GEOMETRIC_FACTOR * plane, scale * load<f64>(bodyOf(slot) + offset, BODY_GEOMETRIC_FACTORS));
}

/** @inline */
export function reflectCoefficients(point: usize, plane: i32, axis: i32): void {
  if (axis === 0) negate(point + GEOMETRIC_FACTOR * plane);
}

/** An axis acts as a wall, except that the swirl changes its sign there too. @inline */
export function reflectAtAxis(slot: usize, side: i32, ghost: usize, plane: i32): void {
  if (SWIRL && side === 0 && load<f64>(bodyOf(slot), BODY_AREAS) === 0) negate(ghost + SWIRLING * plane);
}

/** Cold gas that swirls would outrun any step that its own waves allow. */
export function raiseSpeeds(a: usize, b: usize, speeds: Lane[], rangeOf: (variable: i32) => Range): void {
  if (!SWIRL) return;
  const swirl = rangeOf(SWIRLING);
  const squared = greatest(mul(swirl.low, swirl.low), mul(swirl.high, swirl.high));
  speeds[0] = speedWithFall(speeds[0], mul(squared, fromBodies(a, b, BODY_CURVATURE)));
}
