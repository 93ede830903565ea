// The paper's predictor: Picard iteration on the space–time weak form, with N+1 Gauss nodes in time
// (Dumbser and others 2008). A sweep is q(τ_t) = q(0) − (dt / dx) Σ_s K_ts div F(q(τ_s)), where K is TIME_INTEGRAL.

import { LANE, Lane, mul, mulAdd, splat } from "../../lanes";
import { NODES } from "../../memory/layout";
import { CELL, entry, leadingCourant, scratch } from "../../memory/slots";
import { POSITIONS, SWEEPS, TIME_INTEGRAL, WEIGHTS } from "../../memory/tables";
import * as system from "../../systems";
import { VARIABLES } from "../../systems/state";
import { FLUX_BYTES, nodalFluxes, TERM } from "./fluxes";
import { divergenceFlops, lossRates, MEAN_FLUXES, MEAN_STATE, recordTerm, START } from "./space";

const FLUXES: i32 = START + TERM;
/** The state and the divergence at each time node. */
const STATES: i32 = FLUXES + FLUX_BYTES;
const RATES: i32 = STATES + NODES * TERM;

export function timeTerms(): i32 {
  return NODES;
}

export function predictorScratch(): i32 {
  return RATES + NODES * CELL;
}

/** The mean over [from, to] of the Lagrange polynomial of time node `term`. */
export function termWeight(term: i32, from: f64, to: f64): f64 {
  let sum: f64 = 0;
  for (let point = 0; point < NODES; point++) {
    const time = from + (to - from) * position(point);
    let value = load<f64>(entry(WEIGHTS, point));
    for (let other = 0; other < NODES; other++) {
      if (other !== term) value *= (time - position(other)) / (position(term) - position(other));
    }
    sum += value;
  }
  return sum;
}

function position(node: i32): f64 {
  return load<f64>(entry(POSITIONS, node));
}

/** Floating-point operations of `evolve` for each node. */
export function evolveFlops(): f64 {
  const rate = system.FLUX_FLOPS + divergenceFlops(NODES);
  const sweep = NODES * (rate + VARIABLES * (2 * NODES + 1));
  const means = NODES * (system.FLUX_FLOPS + 2 * (1 + DIM) * VARIABLES);
  return rate + 2 * NODES * VARIABLES + (load<i32>(SWEEPS) - 1) * sweep + means;
}

export function evolve(a: usize, b: usize): void {
  const start = scratch + START;
  const fluxes = scratch + FLUXES;
  const rates = scratch + RATES;
  const courant = leadingCourant();

  // The first guess is constant in time, so the first sweep needs one divergence.
  nodalFluxes(start, fluxes);
  lossRates(start, fluxes, rates);
  for (let t = 0; t < NODES; t++) addScaled(stateAt(t), start, -courant * position(t), rates, CELL);

  for (let sweep = 1; sweep < load<i32>(SWEEPS); sweep++) {
    for (let t = 0; t < NODES; t++) {
      nodalFluxes(stateAt(t), fluxes);
      lossRates(stateAt(t), fluxes, rates + t * CELL);
    }
    integrateInTime(courant);
  }

  memory.fill(scratch + MEAN_STATE, 0, CELL + FLUX_BYTES);
  for (let t = 0; t < NODES; t++) {
    const weight = load<f64>(entry(WEIGHTS, t));
    nodalFluxes(stateAt(t), fluxes);
    recordTerm(a, b, t, stateAt(t), fluxes);
    addScaled(scratch + MEAN_STATE, scratch + MEAN_STATE, weight, stateAt(t), CELL);
    addScaled(scratch + MEAN_FLUXES, scratch + MEAN_FLUXES, weight, fluxes, FLUX_BYTES);
  }
}

function stateAt(t: i32): usize {
  return scratch + STATES + t * TERM;
}

function addScaled(to: usize, base: usize, factor: f64, values: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += LANE) {
    store<Lane>(to + at, mulAdd(splat(factor), load<Lane>(values + at), load<Lane>(base + at)));
  }
}

function integrateInTime(courant: f64): void {
  for (let at = scratch, end = scratch + CELL; at < end; at += LANE) {
    const rate = registers(NODES, (s) => mul(splat(-courant), load<Lane>(at, RATES + s * CELL)));
    for (let t = 0; t < unrolled(NODES); t++) {
      let sum = load<Lane>(at, START);
      for (let s = 0; s < unrolled(NODES); s++) {
        sum = mulAdd(load<Lane>(entry(TIME_INTEGRAL, t * NODES + s)), rate[s], sum);
      }
      store<Lane>(at, sum, STATES + t * TERM);
    }
  }
}
