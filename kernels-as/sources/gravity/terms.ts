// Gravity's source terms, at the nodes and in the subcells.

import { eachAxis, negate, overAxes } from "../../grid";
import { add, gatherBlock, half, LANE, Lane, magnitude, mul, mulAdd, splat, sub } from "../../lanes";
import { Range } from "../../lanes/range";
import { CELL_NODES, NODES, SUBCELL_PLANE } from "../../memory/layout";
import { bodyOf, fromBodies, leadingCourant, PLANE, scratch } from "../../memory/slots";
import * as system from "../../systems";
import { eachVariable, loadState, State, scatterState, VARIABLES } from "../../systems/state";
import { MASS, MOMENTUM, VELOCITY } from "../../systems/variables";
import * as volumes from "../geometry/volumes";
import { SubcellUpdate, speedWithFall } from "../subcells";
import { ACCELERATIONS, BODY_ACCELERATIONS, BODY_DROPS, BODY_FALLS, BODY_GAINS, DROP } from "./layout";

/** Whether gravity changes a conserved variable. */
function isPulled(k: i32): bool {
  return (k >= MOMENTUM && k < MOMENTUM + DIM) || k === system.ENERGY;
}

/** The source, for an acceleration that may carry any factor. */
function sourceOf(rho: Lane, momentum: Lane[], g: Lane[]): State {
  return eachVariable((k) => {
    if (k === system.ENERGY) return overAxes((axis) => mul(momentum[axis], g[axis]));
    return isPulled(k) ? mul(rho, g[k - MOMENTUM]) : splat(0);
  });
}

export function loadNodalCoefficients(a: usize, b: usize): void {
  gatherBlock(
    scratch + ACCELERATIONS,
    bodyOf(a) + BODY_ACCELERATIONS,
    bodyOf(b) + BODY_ACCELERATIONS,
    DIM * CELL_NODES,
  );
}

function sourceAtNode(state: usize, node: i32): State {
  const q = loadState(state + node, 0, PLANE);
  const momentum = eachAxis((axis) => q[MOMENTUM + axis]);
  const g = eachAxis((axis) => load<Lane>(scratch + node, ACCELERATIONS + axis * PLANE));
  return sourceOf(q[MASS], momentum, g);
}

export function subtractNodalTerms(state: usize, _fluxes: usize, rates: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const source = sourceAtNode(state, node);
    for (let k = 0; k < unrolled(VARIABLES); k++) {
      if (isPulled(k)) store<Lane>(rates + node, sub(load<Lane>(rates + node, k * PLANE), source[k]), k * PLANE);
    }
  }
}

export function recordNodalGains(a: usize, b: usize, mean: usize): void {
  const gains = eachVariable(() => splat(0));
  volumes.eachWeighted(a, b, NODES, (node, weight) => addWeighted(gains, weight, sourceAtNode(mean, node * LANE)));
  recordSubcellGains(a, b, splat(leadingCourant()), gains);
}

export function subtractPrimitiveTerms(point: State, rates: State[]): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    rates[axis][VELOCITY + axis] = sub(rates[axis][VELOCITY + axis], point[DROP + axis]);
  }
}

/** By the trapezoidal rule, between the old state and the one that the fluxes and the source itself lead to. */
export function addSubcellTerms(update: SubcellUpdate, weight: Lane, gains: State): void {
  const old = update.old;
  const q = update.q;
  // g dt, along each axis.
  const kicks = eachAxis((axis) => mul(add(update.courant[axis], update.courant[axis]), update.point[DROP + axis]));
  const rho = half(add(old[MASS], q[MASS]));
  const momentum = eachAxis((axis) => half(add(old[MOMENTUM + axis], mulAdd(rho, kicks[axis], q[MOMENTUM + axis]))));
  const source = sourceOf(rho, momentum, kicks);
  if (system.HAS_ENERGY) {
    // The gas that came in had already gained half a step's speed. Without this term, cold gas in free fall would heat or cool.
    const squared = overAxes((axis) => mul(kicks[axis], kicks[axis]));
    source[system.ENERGY] = sub(source[system.ENERGY], mul(mul(splat(0.125), squared), sub(q[MASS], old[MASS])));
  }
  for (let k = 0; k < unrolled(VARIABLES); k++) if (isPulled(k)) q[k] = add(q[k], source[k]);
  addWeighted(gains, weight, source);
}

export function workAcross(point: State): Lane {
  return overAxes((axis) => magnitude(add(point[DROP + axis], point[DROP + axis])));
}

function addWeighted(gains: State, weight: Lane, source: State): void {
  for (let k = 0; k < unrolled(VARIABLES); k++) if (isPulled(k)) gains[k] = mulAdd(weight, source[k], gains[k]);
}

export function recordSubcellGains(a: usize, b: usize, scale: Lane, gains: State): void {
  const means = eachVariable((k) => mul(scale, gains[k]));
  scatterState(bodyOf(a) + BODY_GAINS, bodyOf(b) + BODY_GAINS, 8, means);
}

export function collectGains(body: usize, gains: f64[]): void {
  for (let k = 0; k < unrolled(VARIABLES); k++)
    if (isPulled(k)) gains[k] = gains[k] + load<f64>(body, BODY_GAINS + 8 * k);
}

/** @inline */
export function copyCoefficients(slot: usize, offset: i32, scale: f64, point: usize, plane: i32): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    store<f64>(
      point + (DROP + axis) * plane,
      scale * load<f64>(bodyOf(slot) + offset, BODY_DROPS + axis * SUBCELL_PLANE),
    );
  }
}

/** @inline */
export function reflectCoefficients(point: usize, plane: i32, axis: i32): void {
  negate(point + (DROP + axis) * plane);
}

/** Cold gas that falls would outrun any step that its own waves allow. */
export function raiseSpeeds(a: usize, b: usize, speeds: Lane[], _rangeOf: (variable: i32) => Range): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    speeds[axis] = speedWithFall(speeds[axis], fromBodies(a, b, BODY_FALLS + 8 * axis));
  }
}
