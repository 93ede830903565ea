// The predictor as a Taylor series in time (Cauchy and Kovalevskaya). With q = Σ q_k τ^k and F(q) = Σ F_k τ^k at each node,
//
//     q_(k+1) = -dt (div F_k − S_k) / (k + 1),
//
// and F_k follows from q_0 … q_k (the system's `fluxTerm`). Each term gains one order in time, as one of Picard's sweeps
// does, and on a linear problem the two agree. But a term takes one divergence, and a sweep one at every time node.

import { LANE, Lane, mul, mulAdd, splat } from "../../lanes";
import { NODES, SLOT_MORTARS } from "../../memory/layout";
import { CELL, leadingCourant, PLANE, scratch } from "../../memory/slots";
import { SWEEPS } from "../../memory/tables";
import * as sources from "../../sources";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { Fluxes } from "../../systems/series";
import { eachVariable, State, storeState, VARIABLES } from "../../systems/state";
import { EXTRA_FLUX, FLUX_BYTES, nodalFluxes, TERM } from "./fluxes";
import {
  CENTRE,
  divergenceAtCentre,
  divergenceFlops,
  lossRates,
  MEAN_FLUXES,
  MEAN_STATE,
  recordTerm,
  START,
} from "./space";

/**
 * Whether term k is taken as constant over the cell. For order N+1 term N may be, as in a space–time polynomial of total
 * degree N (Dumbser and others 2008), and an even degree has a middle node to take it from. Degree 2 is excepted, since
 * one full term is unstable in 2D. So are sources that can double the speed of cold gas within a step.
 */
function isConstantTerm(k: i32): bool {
  return !sources.ACCELERATES && DEGREE > 2 && DEGREE % 2 === 0 && k === DEGREE && k === load<i32>(SWEEPS);
}

export function timeTerms(): i32 {
  return load<i32>(SWEEPS) + 1;
}

export function predictorScratch(): i32 {
  return START + timeTerms() * TERM + FLUX_BYTES;
}

/** The mean of τ^term over [from, to]. */
export function termWeight(term: i32, from: f64, to: f64): f64 {
  let sum: f64 = 1;
  let power: f64 = 1;
  for (let k = 0; k < term; k++) {
    power *= from;
    sum = sum * to + power;
  }
  return sum / (term + 1);
}

/** Floating-point operations of `evolve` for each node. */
export function evolveFlops(): f64 {
  let flops: f64 = system.FLUX_FLOPS;
  for (let k = 1; k < timeTerms(); k++) {
    if (isConstantTerm(k)) flops += (1 + DIM) * VARIABLES;
    else flops += divergenceFlops(NODES) + system.fluxTermFlops(k) + (3 + 2 * DIM) * VARIABLES;
  }
  return flops;
}

export function evolve(a: usize, b: usize): void {
  const sweeps = load<i32>(SWEEPS);
  const start = scratch + START;
  const fluxes = start + (sweeps + 1) * TERM;
  nodalFluxes(start, scratch + MEAN_FLUXES);
  const hasMortars = load<i32>(a, SLOT_MORTARS) | load<i32>(b, SLOT_MORTARS);
  if (hasMortars) recordTerm(a, b, 0, start, scratch + MEAN_FLUXES);
  for (let k = 1; k <= sweeps; k++) {
    const term = start + k * TERM;
    const isConstant = isConstantTerm(k);
    if (isConstant && !sources.HAS_NODAL_TERMS) divergenceAtCentre(fluxes, term);
    else lossRates(term - TERM, k === 1 ? scratch + MEAN_FLUXES : fluxes, term);
    if (isConstant) constantTerm(hasMortars !== 0, fluxes);
    else if (k < sweeps || hasMortars) nextTerm(k, fluxes);
    else lastTerm(k);
    if (hasMortars) recordTerm(a, b, k, term, fluxes);
  }
}

/** The first terms are compiled for their own k, which unrolls their Cauchy sums. */
function nextTerm(k: i32, fluxes: usize): void {
  if (k === 1) findTerm(1, true, fluxes);
  else if (k === 2) findTerm(2, true, fluxes);
  else if (DEGREE > 3 && k === 3) findTerm(3, true, fluxes);
  else findTerm(k, true, fluxes);
}

/** The last term is added to the means and not stored, unless finer neighbours will read it. */
function lastTerm(k: i32): void {
  if (k === 2) findTerm(2, false, 0);
  else if ((DEGREE === 3 || (DEGREE === 4 && sources.ACCELERATES)) && k === DEGREE) findTerm(DEGREE, false, 0);
  else findTerm(k, false, 0);
}

/** Turns the divergence that lies in term k's place into q_k and F_k, and adds their shares to the means. @inline */
function findTerm(k: i32, isKept: bool, fluxes: usize): void {
  const scale = splat(-leadingCourant() / k);
  const share = splat(1.0 / (k + 1));
  const toFluxes = fluxes - scratch;
  for (let node = scratch, end = node + PLANE; node < end; node += LANE) {
    const q = stateAt(node, k, scale);
    if (isKept) storeState(node + k * TERM, START, PLANE, q);
    if (k === 1) addShare(node, START, MEAN_STATE, share, q);
    else addShare(node, MEAN_STATE, MEAN_STATE, share, q);
    const flux = fluxAt(node, k, q, isKept);
    if (isKept) storeFluxes(node + toFluxes, flux);
    addFluxShares(node, share, flux);
  }
}

/** Finds term N at the middle node, and takes it for the whole cell. */
function constantTerm(isKept: bool, fluxes: usize): void {
  const share = splat(1.0 / (DEGREE + 1));
  const q = stateAt(scratch + CENTRE, DEGREE, splat(-leadingCourant() / DEGREE));
  const flux = fluxAt(scratch + CENTRE, DEGREE, q, false);
  for (let node = scratch, end = node + PLANE; node < end; node += LANE) {
    addShare(node, MEAN_STATE, MEAN_STATE, share, q);
    addFluxShares(node, share, flux);
  }
  for (let node = 0; isKept && node < PLANE; node += LANE) {
    storeState(scratch + node, START + DEGREE * TERM, PLANE, q);
    storeFluxes(fluxes + node, flux);
  }
}

/** q_k, from the divergence that lies in its place. */
function stateAt(node: usize, k: i32, scale: Lane): State {
  return eachVariable((v) => mul(scale, load<Lane>(node + k * TERM, START + v * PLANE)));
}

/** F_k. Its factors are kept if a later term needs them. */
function fluxAt(node: usize, k: i32, q: State, isKept: bool): Fluxes {
  const terms = (j: i32, entry: i32) => load<Lane>(node + j * TERM, START + entry * PLANE);
  return system.fluxTerm(k, q, terms, (entry, value) => {
    if (isKept) store<Lane>(node + k * TERM, value, START + entry * PLANE);
  });
}

function storeFluxes(at: usize, flux: Fluxes): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) storeState(at, axis * CELL, PLANE, flux.along[axis]);
  if (geometry.EXTRA_FLUXES) store<Lane>(at, geometry.extraFlux(flux.ram), EXTRA_FLUX);
}

/** `share` is the mean of the term's power of τ over the step. */
function addFluxShares(node: usize, share: Lane, flux: Fluxes): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    addShare(node, MEAN_FLUXES + axis * CELL, MEAN_FLUXES + axis * CELL, share, flux.along[axis]);
  }
  if (!geometry.EXTRA_FLUXES) return;
  const before = load<Lane>(node, MEAN_FLUXES + EXTRA_FLUX);
  store<Lane>(node, mulAdd(share, geometry.extraFlux(flux.ram), before), MEAN_FLUXES + EXTRA_FLUX);
}

/** Writes the state at `from`, plus `share` times a term, to `to`. Both are offsets in the scratch. */
function addShare(node: usize, from: i32, to: i32, share: Lane, term: State): void {
  for (let v = 0; v < unrolled(VARIABLES); v++) {
    store<Lane>(node, mulAdd(share, term[v], load<Lane>(node, from + v * PLANE)), to + v * PLANE);
  }
}
