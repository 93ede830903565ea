// A numerical flux mixes in the gas inside, so it would let in too little or too much where a supersonic inlet meets
// other gas. And an inlet may cover only a share of a point's area and time. Both are mended in the finished flux.

import { conserved, normalFlux, primitive } from "../equations/gas";
import { entersWholly } from "../equations/inlet";
import { rusanov } from "../equations/rusanov";
import { eachVariable, gatherState, rotated, scatterState } from "../equations/variables";
import { axisOf, fromSide, isHigh } from "../grid";
import { add, choose, gather, laneBits, mul, splat, sub } from "../lanes";
import {
  BOUNDARY_TIMES,
  BOUNDARY_WEIGHTS,
  FACE_NODES,
  FACE_PLANE,
  NODE_PLANE,
  NODES,
  POINT_BYTES,
  POINT_ENTERING,
  POINT_SHARE,
  TRACE_RIEMANN,
} from "../layout";
import { blockOf, current, entry, linkOf, nodesOf, traceOf } from "../slots";

/** Mends the numerical flux at the nodes of a prescribed side. */
export function admitAtNodes(slot: usize, side: i32): void {
  for (let node = 0; node < FACE_NODES; node++) {
    const inside = nodesOf(current(slot)) + fromSide(side, 0, node, NODES, NODES);
    const flux = traceOf(slot, side) + TRACE_RIEMANN + 8 * node;
    admit(blockOf(linkOf(slot, side)) + node * POINT_BYTES, BOUNDARY_TIMES, side, inside, NODE_PLANE, flux, FACE_PLANE);
  }
}

/**
 * F += share (F_entering − F), as a mean over a point's `times`. `inside` is an unpacked conserved state, and `flux` is in
 * the face's frame. Gas that covers the whole point and does not enter wholly keeps the flux that it has.
 */
export function admit(
  point: usize,
  times: i32,
  side: i32,
  inside: usize,
  plane: i32,
  flux: usize,
  fluxPlane: i32,
): void {
  const axis = axisOf(side);
  const single = (at: usize) => gather(at, at);
  const w = primitive(eachVariable((k) => single(inside + rotated(k, axis) * plane)));
  const before = gatherState(flux, flux, fluxPlane);
  for (let time = 0; time < times; time++) {
    const at = point + time * FACE_NODES * POINT_BYTES;
    const share = load<f64>(at, POINT_SHARE);
    if (share === 0) continue;
    const outside = eachVariable((k) => single(at + POINT_ENTERING + 8 * rotated(k, axis)));
    const wholly = entersWholly(outside, w, splat(isHigh(side) ? -1 : 1));
    if (share === 1 && !laneBits(wholly)) continue;
    const own = normalFlux(conserved(outside));
    const left = eachVariable((k) => (isHigh(side) ? w[k] : outside[k]));
    const right = eachVariable((k) => (isHigh(side) ? outside[k] : w[k]));
    const mixed = rusanov(left, right);
    const weight = splat(share * (times > 1 ? load<f64>(entry(BOUNDARY_WEIGHTS, time)) : 1));
    const sum = gatherState(flux, flux, fluxPlane);
    const mended = eachVariable((k) => add(sum[k], mul(weight, sub(choose(wholly, own[k], mixed[k]), before[k]))));
    scatterState(flux, flux, fluxPlane, mended);
  }
}
