// Keeps stably stratified gas stable. Let s be a quantity per unit mass that stratifies it, such as the angular momentum
// of a disc. Plain lifting gives each node its share of a side's excess mass flux with the side's s, and not its own.
// For the top mode that reverses the restoring force, and ripples grow at about 0.3 ω² h / c, where ω is the buoyancy or
// epicyclic frequency. So each node also takes lift × (excess mass flux) × (s_node − s_side). That sums to 0 over the
// line, so it conserves, and it is of the order of the truncation error.

import { fold, lineStart, power } from "../../grid";
import { add, div, gather, gatherBlock, greatest, LANE, Lane, mul, scatter, splat, sub } from "../../lanes";
import { CELL_NODES, FACE_NODES, NODE_PLANE, NODES } from "../../memory/layout";
import { CELL, candidate, current, entry, nodesOf, PLANE } from "../../memory/slots";
import { WEIGHTS } from "../../memory/tables";
import { FACE, FLUX_PART } from "../../operators/traces";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { loadState, VARIABLES } from "../../systems/state";
import { MASS } from "../../systems/variables";

/** Whether a conserved variable carries such a quantity. */
function stratifies(variable: i32): bool {
  return variable === system.ENERGY || variable === geometry.SWIRLING;
}

/** Each variable's quantity per unit mass at the nodes, and then one variable's change. */
const CHANGES: i32 = CELL;

/** `jumps` are the excess fluxes of each side times the Courant number, as packed states. `work` has room for two CELLs. */
export function liftWithOwnStratum(a: usize, b: usize, jumps: usize, lifts: usize, work: usize): void {
  loadQuantities(a, b, work);
  for (let v = 0; v < unrolled(VARIABLES); v++) {
    if (!stratifies(v)) continue;
    for (let axis = 0; axis < unrolled(DIM); axis++)
      liftAlong(a, b, axis, jumps, lifts, work + v * PLANE, work + CHANGES);
    const toA = nodesOf(candidate(a)) + v * NODE_PLANE;
    const toB = nodesOf(candidate(b)) + v * NODE_PLANE;
    for (let node = 0; node < CELL_NODES; node++) {
      const change = load<Lane>(work + node * LANE, CHANGES);
      const own = v === geometry.SWIRLING ? div(change, geometry.radiusAtNode(a, b, node)) : change;
      scatter(toA + 8 * node, toB + 8 * node, add(gather(toA + 8 * node, toB + 8 * node), own));
    }
  }
}

/** @inline */
function loadQuantities(a: usize, b: usize, work: usize): void {
  gatherBlock(work, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
  for (let node = 0; node < CELL_NODES; node++) {
    const at = work + node * LANE;
    const w = system.primitive(loadState(at, 0, PLANE));
    if (system.HAS_ENERGY) store<Lane>(at, system.enthalpyAtRest(w), system.ENERGY * PLANE);
    if (geometry.SWIRLING < 0) continue;
    store<Lane>(at, mul(w[geometry.SWIRLING], geometry.radiusAtNode(a, b, node)), geometry.SWIRLING * PLANE);
  }
}

/** Writes the changes from the sides across the first axis, and adds those from the sides across any other. @inline */
function liftAlong(a: usize, b: usize, axis: i32, jumps: usize, lifts: usize, values: usize, changes: usize): void {
  const stride = power(NODES, axis) * LANE;
  // The nodes are counted inwards from each side, so that mirror images give the same bits.
  const place = (high: i32, depth: i32) => (high ? NODES - 1 - depth : depth);
  const factors = registers(2, (high) => registers(NODES, (i) => geometry.liftAt(lifts, MASS, axis, high, i)));
  const weights = registers(2, (high) => {
    const volume = (i: i32) => (axis === 0 ? geometry.weightAlongLine(a, b, NODES, i) : load<Lane>(entry(WEIGHTS, i)));
    const shares = registers(NODES, (depth) => mul(volume(place(high, depth)), factors[high][place(high, depth)]));
    // The side at an axis has no area.
    const perArea = div(
      splat(1),
      greatest(
        splat(1e-300),
        fold(NODES, (depth) => shares[depth], add),
      ),
    );
    return registers(NODES, (depth) => mul(perArea, shares[depth]));
  });
  for (let line = 0; line < FACE_NODES; line++) {
    const start = lineStart(axis, line, NODES, NODES) * LANE;
    const s = registers(NODES, (i) => load<Lane>(values + start, i * stride));
    const taken = registers(2, (high) => {
      const excess = registers(NODES, (i) => sub(s[i], s[place(high, 0)]));
      const atSide = fold(DEGREE, (k) => mul(weights[high][k + 1], excess[place(high, k + 1)]), add);
      const mass = load<Lane>(jumps + line * LANE, (2 * axis + high) * FLUX_PART + MASS * FACE);
      return registers(NODES, (i) => mul(mul(factors[high][i], mass), sub(excess[i], atSide)));
    });
    for (let i = 0; i < unrolled(NODES); i++) {
      const change = sub(taken[0][i], taken[1][i]);
      store<Lane>(
        changes + start,
        axis === 0 ? change : add(load<Lane>(changes + start, i * stride), change),
        i * stride,
      );
    }
  }
}
