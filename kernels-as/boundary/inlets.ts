// Two corrections to the numerical flux through a prescribed side. Where all waves of the Riemann problem run into the
// domain, the exact flux is the inlet's own, whereas an approximate solver would mix in the gas inside. And an inlet may
// cover only a share of a point's area and time.

import { axisOf, fromSide, isHigh } from "../grid";
import { add, both, choose, everywhere, gather, laneBits, mul, splat, sub } from "../lanes";
import {
  BOUNDARY_TIMES,
  FACE_NODES,
  FACE_PLANE,
  NODE_PLANE,
  NODES,
  POINT_BYTES,
  POINT_ENTERING,
  POINT_SHARE,
  POINT_SUPERSONIC,
  TRACE_RIEMANN,
} from "../memory/layout";
import { blockOf, current, entry, linkOf, nodesOf, traceOf } from "../memory/slots";
import { BOUNDARY_WEIGHTS } from "../memory/tables";
import * as system from "../systems";
import { normalFlux } from "../systems/points";
import { rusanov } from "../systems/rusanov";
import { eachVariable, gatherState, scatterState } from "../systems/state";
import { rotated } from "../systems/variables";

export function correctInletAtNodes(slot: usize, side: i32): void {
  for (let node = 0; node < FACE_NODES; node++) {
    const inside = nodesOf(current(slot)) + fromSide(side, 0, node, NODES, NODES);
    const flux = traceOf(slot, side) + TRACE_RIEMANN + 8 * node;
    correctInlet(
      blockOf(linkOf(slot, side)) + node * POINT_BYTES,
      BOUNDARY_TIMES,
      side,
      inside,
      NODE_PLANE,
      flux,
      FACE_PLANE,
    );
  }
}

/**
 * F += share (F_entering − F), averaged over a point's `times`. F_entering is the inlet's own flux if all waves run
 * inwards, and otherwise Rusanov's. In the second case an inlet that covers the whole point changes nothing.
 * `inside` is an unpacked conserved state, and `flux` is in the face's frame.
 */
export function correctInlet(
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
  const w = system.primitive(eachVariable((k) => single(inside + rotated(k, axis) * plane)));
  const before = gatherState(flux, flux, fluxPlane);
  for (let time = 0; time < times; time++) {
    const at = point + time * FACE_NODES * POINT_BYTES;
    const share = load<f64>(at, POINT_SHARE);
    if (share === 0) continue;
    const outside = eachVariable((k) => single(at + POINT_ENTERING + 8 * rotated(k, axis)));
    const isSupersonic = everywhere(load<i32>(at, POINT_SUPERSONIC) !== 0);
    const allInwards = both(isSupersonic, system.sweepsShockIn(outside, w, splat(isHigh(side) ? -1 : 1)));
    if (share === 1 && !laneBits(allInwards)) continue;
    const own = normalFlux(system.conserved(outside));
    const left = eachVariable((k) => (isHigh(side) ? w[k] : outside[k]));
    const right = eachVariable((k) => (isHigh(side) ? outside[k] : w[k]));
    const mixed = rusanov(left, right);
    const weight = splat(share * (times > 1 ? load<f64>(entry(BOUNDARY_WEIGHTS, time)) : 1));
    const sum = gatherState(flux, flux, fluxPlane);
    const corrected = eachVariable((k) =>
      add(sum[k], mul(weight, sub(choose(allInwards, own[k], mixed[k]), before[k]))),
    );
    scatterState(flux, flux, fluxPlane, corrected);
  }
}
