// One Riemann problem for each face node, on the time-averaged traces: the mean of the two averaged fluxes,
// plus the dissipation of the two averaged states.

import { overAxes, pressure } from "../euler/gas";
import { hllcFlux } from "../euler/hllc";
import { rusanov } from "../euler/rusanov";
import {
  add,
  both,
  choose,
  div,
  equal,
  gather,
  LANE,
  LANES,
  Lane,
  magnitude,
  mul,
  root,
  scatter,
  splat,
  sub,
} from "../lanes";
import { ENERGY, FACE_PLANE, GAMMA, TRACE_FLUX, TRACE_RIEMANN, USE_HLLC, VARIABLES } from "../layout";
import { item, partner, scratch } from "../slots";

/** `solveFace` uses the start of the scratch. */
export const FACES_SCRATCH: i32 = 64;

/** A face in the list is the address of its low trace, then of its high trace. */
export function solveFaces(faces: usize, count: i32): void {
  for (let index = 0; index < count; index += LANES) {
    const other = partner(index, count);
    solveFace(item(faces, 2 * index), item(faces, 2 * other), item(faces, 2 * index + 1), item(faces, 2 * other + 1));
  }
}

/** Writes the numerical flux to both traces. An unphysical trace gives NaN, which fails both cells. */
export function solveFace(lowA: usize, lowB: usize, highA: usize, highB: usize): void {
  if (load<i32>(USE_HLLC)) solveNodes(true, lowA, lowB, highA, highB);
  else solveNodes(false, lowA, lowB, highA, highB);
}

/** @inline */
function solveNodes(useHllc: bool, lowA: usize, lowB: usize, highA: usize, highB: usize): void {
  const half = splat(0.5);
  for (let node = 0; node < FACE_PLANE; node += 8) {
    const left = registers(splat(0));
    const right = registers(splat(0));
    for (let v = 0; v < unrolled(VARIABLES); v++) {
      left[v] = gather(lowA + node + v * FACE_PLANE, lowB + node + v * FACE_PLANE);
      right[v] = gather(highA + node + v * FACE_PLANE, highB + node + v * FACE_PLANE);
    }
    const energyL = DIM === 2 ? left[3] : left[2];
    const energyR = DIM === 2 ? right[3] : right[2];
    const volumeL = div(splat(1), left[0]);
    const volumeR = div(splat(1), right[0]);
    const uL = mul(left[1], volumeL);
    const uR = mul(right[1], volumeR);
    const vL = mul(left[2], volumeL);
    const vR = mul(right[2], volumeR);
    const pL = pressure(energyL, overAxes(mul(left[1], uL), mul(left[2], vL)));
    const pR = pressure(energyR, overAxes(mul(right[1], uR), mul(right[2], vR)));
    const speedL = add(magnitude(uL), root(mul(mul(load<Lane>(GAMMA), pL), volumeL)));
    const speedR = add(magnitude(uR), root(mul(mul(load<Lane>(GAMMA), pR), volumeR)));
    // The greater of the two, in a form that keeps a NaN.
    const speed = mul(half, add(add(speedL, speedR), magnitude(sub(speedL, speedR))));

    const pointwise = scratch;
    if (useHllc) hllcFlux(pointwise, left[0], uL, vL, pL, right[0], uR, vR, pR);
    const noJump = both(both(equal(left[0], right[0]), equal(uL, uR)), both(equal(vL, vR), equal(pL, pR)));

    for (let v = 0; v < unrolled(VARIABLES); v++) {
      const at = node + v * FACE_PLANE;
      const fluxL = gather(lowA + at + TRACE_FLUX, lowB + at + TRACE_FLUX);
      const fluxR = gather(highA + at + TRACE_FLUX, highB + at + TRACE_FLUX);
      let flux = rusanov(fluxL, fluxR, sub(right[v], left[v]), speed);
      if (useHllc) {
        const ownL = v === 0 ? left[1] : v === ENERGY ? mul(add(energyL, pL), uL) : mul(left[v], uL);
        const ownR = v === 0 ? right[1] : v === ENERGY ? mul(add(energyR, pR), uR) : mul(right[v], uR);
        const own = v === 1 ? add(add(ownL, pL), add(ownR, pR)) : add(ownL, ownR);
        const dissipation = sub(load<Lane>(pointwise, v * LANE), mul(half, own));
        // Equal states take no dissipation, not even round-off; speed - speed keeps the NaN.
        flux = add(mul(half, add(fluxL, fluxR)), add(choose(noJump, splat(0), dissipation), sub(speed, speed)));
      }
      scatter(lowA + at + TRACE_RIEMANN, lowB + at + TRACE_RIEMANN, flux);
      scatter(highA + at + TRACE_RIEMANN, highB + at + TRACE_RIEMANN, flux);
    }
  }
}
