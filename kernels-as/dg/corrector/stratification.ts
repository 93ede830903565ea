// Keeps stably stratified gas stable. Lifting spreads a side's excess flux over a line of nodes as if they all held the
// side's gas. In a stratified cell that misweighs the top mode, and can reverse its restoring force. Ripples then grow
// at about 0.3 ω² h / c, where ω is the buoyancy or epicyclic frequency. Two corrections give each node its own gas:
//
//     of a quantity s per unit mass (enthalpy, angular momentum):   lift × (excess flux of mass) × (s_node − s_side),
//     of the normal momentum:                                        lift × (excess stress) × (mass_node / mass_side − 1).
//
// Each sums to 0 over the line, so it conserves, and each is of the order of the truncation error.

import { fold, lineStart, power } from "../../grid";
import { add, div, gather, gatherBlock, greatest, half, LANE, Lane, mul, scatter, splat, sub } from "../../lanes";
import { CELL_NODES, FACE_NODES, NODE_PLANE, NODES } from "../../memory/layout";
import { CELL, candidate, current, entry, nodesOf, PLANE } from "../../memory/slots";
import { POSITIONS, WEIGHTS } from "../../memory/tables";
import { FACE, FLUX_PART } from "../../operators/traces";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { loadState } from "../../systems/state";
import { MASS, MOMENTUM, TRACER, VELOCITY } from "../../systems/variables";

/** Whether a conserved variable carries such a quantity. */
function isCarried(variable: i32): bool {
  return variable === system.ENERGY || variable === geometry.SWIRLING;
}

// The work space holds the primitive state at the nodes, with each carried quantity in its variable's place, and the changes.
const CHANGES: i32 = CELL;

/** `jumps` are the excess fluxes of each side times the Courant number, as packed states. `work` has room for two CELLs. */
export function correctForStratification(a: usize, b: usize, jumps: usize, lifts: usize, work: usize): void {
  loadQuantities(a, b, work);
  for (let axis = 0; axis < unrolled(DIM); axis++) liftAlong(a, b, axis, jumps, lifts, work);
  for (let v = MOMENTUM; v < unrolled(TRACER); v++) {
    if (v >= MOMENTUM + DIM && !isCarried(v)) continue;
    const toA = nodesOf(candidate(a)) + v * NODE_PLANE;
    const toB = nodesOf(candidate(b)) + v * NODE_PLANE;
    for (let node = 0; node < CELL_NODES; node++) {
      const change = load<Lane>(work + node * LANE, CHANGES + v * PLANE);
      const own = v === geometry.SWIRLING ? div(change, geometry.radiusAtNode(a, b, node)) : change;
      scatter(toA + 8 * node, toB + 8 * node, add(gather(toA + 8 * node, toB + 8 * node), own));
    }
  }
}

/** @inline */
function loadQuantities(a: usize, b: usize, work: usize): void {
  gatherBlock(work, nodesOf(current(a)), nodesOf(current(b)), TRACER * CELL_NODES);
  for (let node = 0; node < CELL_NODES; node++) {
    const at = work + node * LANE;
    const w = system.primitive(loadState(at, 0, PLANE));
    if (system.HAS_ENERGY) w[system.ENERGY] = system.enthalpyAtRest(w);
    if (geometry.SWIRLING >= 0) w[geometry.SWIRLING] = mul(w[geometry.SWIRLING], geometry.radiusAtNode(a, b, node));
    for (let v = MOMENTUM; v < unrolled(TRACER); v++) store<Lane>(at, w[v], v * PLANE);
  }
}

/** The node `depth` in from the low (0) or high (1) side. Sums run inwards, so that mirror images give the same bits. */
function nodeFrom(high: i32, depth: i32): i32 {
  return high ? NODES - 1 - depth : depth;
}

/** A node's place, from the cell's centre. @inline */
function offsetOf(i: i32): Lane {
  return half(sub(load<Lane>(entry(POSITIONS, i)), load<Lane>(entry(POSITIONS, NODES - 1 - i))));
}

/** The slope of a line's linear part. Only that part of s counts: its ripples would feed on the steady errors of the flux. */
function slopeOf(s: (i: i32) => Lane): Lane {
  const term = (i: i32) => mul(mul(load<Lane>(entry(WEIGHTS, i)), offsetOf(i)), sub(s(i), s(NODES - 1 - i)));
  return mul(splat(12), fold(NODES >> 1, term, add));
}

/** @inline */
function liftAlong(a: usize, b: usize, axis: i32, jumps: usize, lifts: usize, work: usize): void {
  const stride = power(NODES, axis) * LANE;
  const factors = registers(2, (high) => registers(NODES, (i) => geometry.liftAt(lifts, MASS, axis, high, i)));
  // A side's value is the mean of the nodes', by their shares of its flux. The side at an axis has no area, and no flux.
  const shares = registers(2, (high) => {
    const volume = (i: i32) => (axis === 0 ? geometry.weightAlongLine(a, b, NODES, i) : load<Lane>(entry(WEIGHTS, i)));
    const parts = registers(NODES, (depth) => mul(volume(nodeFrom(high, depth)), factors[high][nodeFrom(high, depth)]));
    const perArea = div(
      splat(1),
      greatest(
        splat(1e-300),
        fold(NODES, (depth) => parts[depth], add),
      ),
    );
    return registers(NODES, (depth) => mul(perArea, parts[depth]));
  });
  const atSide = (high: i32, value: (i: i32) => Lane) => {
    const first = value(nodeFrom(high, 0));
    return add(
      first,
      fold(DEGREE, (k) => mul(shares[high][k + 1], sub(value(nodeFrom(high, k + 1)), first)), add),
    );
  };
  const places = registers(2, (high) => atSide(high, offsetOf));

  for (let line = 0; line < FACE_NODES; line++) {
    const start = work + lineStart(axis, line, NODES, NODES) * LANE;
    const valueAt = (v: i32, i: i32) => load<Lane>(start, v * PLANE + i * stride);
    const excess = (high: i32, v: i32) => load<Lane>(jumps + line * LANE, (2 * axis + high) * FLUX_PART + v * FACE);
    const speeds = registers(2, (high) => valueAt(VELOCITY + axis, nodeFrom(high, 0)));
    const masses = registers(2, (high) => atSide(high, (i) => valueAt(MASS, i)));
    const pushes = registers(2, (high) =>
      div(sub(excess(high, MOMENTUM), mul(speeds[high], excess(high, MASS))), masses[high]),
    );
    const slopes = registers(TRACER, (v) => (isCarried(v) ? slopeOf((i) => valueAt(v, i)) : splat(0)));
    for (let i = 0; i < unrolled(NODES); i++) {
      const forces = registers(2, (high) =>
        mul(mul(factors[high][i], pushes[high]), sub(valueAt(MASS, i), masses[high])),
      );
      const moved = registers(2, (high) =>
        mul(mul(factors[high][i], excess(high, MASS)), sub(offsetOf(i), places[high])),
      );
      store<Lane>(start, sub(forces[0], forces[1]), CHANGES + (MOMENTUM + axis) * PLANE + i * stride);
      for (let v = MOMENTUM + DIM; v < unrolled(TRACER); v++) {
        if (!isCarried(v)) continue;
        // The energy also takes the work that the forces do.
        const carried = mul(slopes[v], sub(moved[0], moved[1]));
        const change =
          v === system.ENERGY ? add(carried, sub(mul(speeds[0], forces[0]), mul(speeds[1], forces[1]))) : carried;
        const at = CHANGES + v * PLANE + i * stride;
        store<Lane>(start, axis === 0 ? change : add(load<Lane>(start, at), change), at);
      }
    }
  }
}
