// The predictor as a Taylor series in time (Cauchy and Kovalevskaya). With q = Σ q_k τ^k and F(q) = Σ F_k τ^k at each node,
//
//     q_(k+1) = -dt (div F_k − S_k) / (k + 1),
//
// and F_k follows from q_0 … q_k (equations/series.ts). Term k gains the order that Picard's sweep k gains, and on a
// linear problem the two agree, but it differentiates once, where a sweep differentiates at every time node.

import { FLUX_FLOPS } from "../equations/gas";
import { fluxTerm, fluxTermFlops } from "../equations/series";
import { eachVariable, State, storeState } from "../equations/variables";
import { LANE, Lane, mul, mulAdd, splat } from "../lanes";
import { NODES, SLOT_SEAMS, SWEEPS, VARIABLES } from "../layout";
import { CELL, leadingCourant, PLANE, scratch } from "../slots";
import { FLUX_BYTES, nodalFluxes, RAM, TERM } from "./fluxes";
import { lossRates } from "./sources";
import { divergenceFlops, MEAN_FLUXES, MEAN_STATE, recordTerm, START } from "./space";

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
  let flops: f64 = FLUX_FLOPS;
  for (let k = 1; k < timeTerms(); k++) flops += divergenceFlops(NODES) + fluxTermFlops(k) + (3 + 2 * DIM) * VARIABLES;
  return flops;
}

export function evolve(a: usize, b: usize): void {
  const sweeps = load<i32>(SWEEPS);
  const start = scratch + START;
  const fluxes = start + (sweeps + 1) * TERM;
  nodalFluxes(start, scratch + MEAN_FLUXES);
  const hasSeams = load<i32>(a, SLOT_SEAMS) | load<i32>(b, SLOT_SEAMS);
  if (hasSeams) recordTerm(a, b, 0, start, scratch + MEAN_FLUXES);
  for (let k = 1; k <= sweeps; k++) {
    lossRates(start + (k - 1) * TERM, k === 1 ? scratch + MEAN_FLUXES : fluxes, start + k * TERM);
    if (k < sweeps || hasSeams) nextTerm(k, fluxes);
    else lastTerm(k);
    if (hasSeams) recordTerm(a, b, k, start + k * TERM, fluxes);
  }
}

/** The first terms get code of their own, with no loop over the terms between. */
function nextTerm(k: i32, fluxes: usize): void {
  if (k === 1) findTerm(1, true, fluxes);
  else if (k === 2) findTerm(2, true, fluxes);
  else if (DEGREE > 3 && k === 3) findTerm(3, true, fluxes);
  else findTerm(k, true, fluxes);
}

/** Unless finer neighbours read it, the last term only adds to the means. */
function lastTerm(k: i32): void {
  if (k === 2) findTerm(2, false, 0);
  else if (DEGREE > 2 && DEGREE < 5 && k === DEGREE) findTerm(DEGREE, false, 0);
  else findTerm(k, false, 0);
}

/** Turns the divergence that lies in term k's place into q_k and F_k, and adds their shares to the means. @inline */
function findTerm(k: i32, isKept: bool, fluxes: usize): void {
  const scale = splat(-leadingCourant() / k);
  // The mean of τ^k over the step.
  const share = splat(1.0 / (k + 1));
  const toFluxes = fluxes - scratch;
  for (let node = scratch, end = node + PLANE; node < end; node += LANE) {
    const terms = (j: i32, entry: i32) => load<Lane>(node + j * TERM, START + entry * PLANE);
    const keep = (entry: i32, value: Lane) => {
      if (isKept) store<Lane>(node + k * TERM, value, START + entry * PLANE);
    };

    const q = eachVariable((v) => mul(scale, terms(k, v)));
    if (isKept) storeState(node + k * TERM, START, PLANE, q);
    if (k === 1) addShare(node, START, MEAN_STATE, share, q);
    else addShare(node, MEAN_STATE, MEAN_STATE, share, q);

    const flux = fluxTerm(k, q, terms, keep);
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      if (isKept) storeState(node + toFluxes, axis * CELL, PLANE, flux.along[axis]);
      addShare(node, MEAN_FLUXES + axis * CELL, MEAN_FLUXES + axis * CELL, share, flux.along[axis]);
    }
    if (RADIAL > 0) {
      if (isKept) store<Lane>(node + toFluxes, flux.ram, RAM);
      store<Lane>(node, mulAdd(share, flux.ram, load<Lane>(node, MEAN_FLUXES + RAM)), MEAN_FLUXES + RAM);
    }
  }
}

/** `from` and `to` are places in the scratch. */
function addShare(node: usize, from: i32, to: i32, share: Lane, term: State): void {
  for (let v = 0; v < unrolled(VARIABLES); v++) {
    store<Lane>(node, mulAdd(share, term[v], load<Lane>(node, from + v * PLANE)), to + v * PLANE);
  }
}
