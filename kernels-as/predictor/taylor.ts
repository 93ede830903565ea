// The predictor as a Taylor series in time. With q = Σ q_k τ^k and F(q) = Σ F_k τ^k at each node,
//
//     q_(k+1) = -(dt / dx) div F_k / (k + 1),
//
// and F_k follows from q_0 … q_k by Cauchy products. Term k gains the order that Picard's sweep k gains, and on a
// linear problem the two agree, but it differentiates once, where a sweep differentiates at every time node.

import { overAxes, pressure } from "../euler/gas";
import { add, LANE, Lane, mul, mulAdd, splat, sub } from "../lanes";
import { ENERGY, NODES, STEP_COURANT, SWEEPS, VARIABLES } from "../layout";
import { CELL, PLANE, scratch } from "../slots";
import { ENTHALPY, EXTENDED_CELL, NODAL_FLUX_FLOPS, nodalFluxes, VELOCITY, VOLUME } from "./fluxes";
import { divergence, divergenceFlops, MEAN_FLUXES, MEAN_STATE, recordTerm, START } from "./space";

const TERM: i32 = EXTENDED_CELL;

export function timeTerms(): i32 {
  return load<i32>(SWEEPS) + 1;
}

export function predictorScratch(): i32 {
  return START + timeTerms() * TERM + DIM * CELL;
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
  const sweeps = load<i32>(SWEEPS);
  const products = DIM * (DIM + 2);
  const term = VARIABLES + 4 * products + 2 * DIM + 4 + 2 * (1 + DIM) * VARIABLES;
  return NODAL_FLUX_FLOPS + sweeps * (divergenceFlops(NODES) + term) + products * sweeps * (sweeps - 1);
}

export function evolve(a: usize, b: usize): void {
  const sweeps = load<i32>(SWEEPS);
  const start = scratch + START;
  const fluxes = start + (sweeps + 1) * TERM;
  nodalFluxes(start, scratch + MEAN_FLUXES);
  recordTerm(a, b, 0, start, scratch + MEAN_FLUXES);
  for (let k = 1; k <= sweeps; k++) {
    divergence(k === 1 ? scratch + MEAN_FLUXES : fluxes, start + k * TERM);
    nextTerm(k, fluxes);
    recordTerm(a, b, k, start + k * TERM, fluxes);
  }
}

/** The first terms get code of their own, with no loop over the terms between. */
function nextTerm(k: i32, fluxes: usize): void {
  if (k === 1) findTerm(1, fluxes);
  else if (k === 2) findTerm(2, fluxes);
  else findTerm(k, fluxes);
}

/** Turns the divergence that lies in term k's place into q_k and F_k, and adds their shares to the means. @inline */
function findTerm(k: i32, fluxes: usize): void {
  const scale = splat(-load<f64>(STEP_COURANT) / k);
  const share = splat(1.0 / (k + 1));
  const base = scratch;
  for (let node = 0; node < PLANE; node += LANE) {
    const first = base + node + START;
    const last = first + k * TERM;
    const means = base + node;
    const q = registers(splat(0));
    for (let v = 0; v < unrolled(VARIABLES); v++) {
      q[v] = mul(scale, load<Lane>(last, v * PLANE));
      store<Lane>(last, q[v], v * PLANE);
      const before = k === 1 ? load<Lane>(first, v * PLANE) : load<Lane>(means, MEAN_STATE + v * PLANE);
      store<Lane>(means, mulAdd(share, q[v], before), MEAN_STATE + v * PLANE);
    }

    // Density, momentum and enthalpy, carried along x and along y: every product but those with the new velocity or
    // the new enthalpy, which are not yet known.
    const alongX = registers(splat(0));
    const alongY = registers(splat(0));
    const u0 = load<Lane>(first, VELOCITY);
    const v0 = load<Lane>(first, VELOCITY + (DIM - 1) * PLANE);
    for (let v = 0; v < unrolled(ENERGY); v++) {
      alongX[v] = mul(q[v], u0);
      alongY[v] = mul(q[v], v0);
    }
    for (let j = 1; j < k; j++) {
      const uj = load<Lane>(first + j * TERM, VELOCITY);
      const vj = load<Lane>(first + j * TERM, VELOCITY + (DIM - 1) * PLANE);
      for (let v = 0; v < unrolled(VARIABLES); v++) {
        const carried = load<Lane>(last - j * TERM, v === ENERGY ? ENTHALPY : v * PLANE);
        alongX[v] = mulAdd(carried, uj, alongX[v]);
        alongY[v] = mulAdd(carried, vj, alongY[v]);
      }
      if (k === 2) break;
    }

    // Momentum is density times velocity, which gives the new velocity.
    const volume = load<Lane>(first, VOLUME);
    const m = q[1];
    const n = q[2];
    const uk = mul(sub(m, alongX[0]), volume);
    const vk = mul(sub(n, alongY[0]), volume);
    store<Lane>(last, uk, VELOCITY);
    if (DIM === 2) store<Lane>(last, vk, VELOCITY + PLANE);
    for (let v = 0; v < unrolled(VARIABLES); v++) {
      const carried = load<Lane>(first, v === ENERGY ? ENTHALPY : v * PLANE);
      alongX[v] = v === 0 ? m : mulAdd(carried, uk, alongX[v]);
      alongY[v] = v === 0 ? n : mulAdd(carried, vk, alongY[v]);
    }

    const energy = DIM === 2 ? q[3] : q[2];
    const p = pressure(energy, overAxes(alongX[1], alongY[2]));
    const enthalpy = add(energy, p);
    store<Lane>(last, enthalpy, ENTHALPY);
    for (let v = 0; v < unrolled(VARIABLES); v++) {
      const x = v === ENERGY ? mulAdd(enthalpy, u0, alongX[v]) : v === 1 ? add(alongX[v], p) : alongX[v];
      const y = v === ENERGY ? mulAdd(enthalpy, v0, alongY[v]) : v === 2 ? add(alongY[v], p) : alongY[v];
      store<Lane>(fluxes + node, x, v * PLANE);
      store<Lane>(means, mulAdd(share, x, load<Lane>(means, MEAN_FLUXES + v * PLANE)), MEAN_FLUXES + v * PLANE);
      if (DIM === 2) {
        store<Lane>(fluxes + node, y, CELL + v * PLANE);
        store<Lane>(
          means,
          mulAdd(share, y, load<Lane>(means, MEAN_FLUXES + CELL + v * PLANE)),
          MEAN_FLUXES + CELL + v * PLANE,
        );
      }
    }
  }
}
