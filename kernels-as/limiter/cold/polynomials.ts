// Cold polynomials: see transfer/cold.ts. The gas keeps its adiabat per unit mass, x = p^(1 / gamma) / rho, so the
// candidate's pressure follows from dx/dt + v · grad x = 0. That is solved by the same kind of scheme as the rest: a local
// Taylor predictor, and upwind jumps lifted from the sides. Both lanes hold the same cell.

import { axisOf, fromSide, inward, isHigh, lineStart, opposite, placeOf, power, SIDES, sumOf } from "../../grid";
import { add, div, firstOf, half, LANE, LANES, Lane, mul, mulAdd, splat, sub } from "../../lanes";
import {
  CELL_NODES,
  FACE_NODES,
  FACE_PLANE,
  NODE_PLANE,
  NODES,
  OUTFLOW,
  SAME,
  SUBCELLS,
  SUBFACE_PLANE,
  TIME_LEVEL_MOTION,
  TRACE_RIEMANN,
  WALL,
} from "../../memory/layout";
import {
  candidate,
  courantAlong,
  current,
  entry,
  holdsJump,
  kindOf,
  leadingCourant,
  linkOf,
  neighbourOf,
  nodesOf,
  PLANE,
  peerAcross,
  scratch,
  subcellsOf,
  traceOf,
} from "../../memory/slots";
import { DERIVATIVE, DERIVATIVE_BYTES, LIFT, POSITIONS, WEIGHTS } from "../../memory/tables";
import { applyFolded, DIFFERENTIATES } from "../../operators/folded";
import * as system from "../../systems";
import { gatherState, State, scatterState } from "../../systems/state";
import { MASS, VELOCITY } from "../../systems/variables";
import { heatOf } from "../../transfer/cold";
import { NOISE } from "../../tuning";
import { POINT_PLANES } from "../subcell/coefficients";
import { GHOSTS_SCRATCH, ghostLayer } from "../subcell/ghosts";

const SIDE_LAYER: i32 = GHOSTS_SCRATCH;
const VELOCITY_PLANES: i32 = SIDE_LAYER + POINT_PLANES * SUBFACE_PLANE;
const START_VALUES: i32 = VELOCITY_PLANES + DIM * PLANE;
const TERM_VALUES: i32 = START_VALUES + PLANE;
const RATES: i32 = TERM_VALUES + PLANE;
const OWN_MEAN: i32 = RATES + PLANE;
const OTHER_MEAN: i32 = OWN_MEAN + PLANE;
const RESULT: i32 = OTHER_MEAN + PLANE;
export const COLD_SCRATCH: i32 = RESULT + PLANE;

/**
 * Gives a cold cell's candidate the pressure of its adiabat. It tells whether the heat that this removes is only an error
 * of the total energy. If it is a real share of the motion, a shock is forming, and the subcells must take the step.
 */
export function followAdiabat(slot: usize): bool {
  // Beside a jump, the first-order inflow would not match the mass that enters.
  for (let side = 0; side < SIDES; side++) if (holdsJump(peerAcross(slot, side))) return false;
  const nodes = nodesOf(candidate(slot));
  const stateAt = (node: i32) => gatherState(nodes + 8 * node, nodes + 8 * node, NODE_PLANE);
  predictMean(slot, scratch + OWN_MEAN);
  for (let node = 0; node < CELL_NODES; node++) {
    const later = system.primitive(stateAt(node));
    for (let axis = 0; axis < unrolled(DIM); axis++) {
      const at = scratch + node * LANE + VELOCITY_PLANES + axis * PLANE;
      store<Lane>(at, half(add(load<Lane>(at), later[VELOCITY + axis])));
    }
  }
  advection(scratch + OWN_MEAN);
  for (let at = scratch; at < scratch + PLANE; at += LANE) {
    store<Lane>(at, add(load<Lane>(at, START_VALUES), load<Lane>(at, RATES)), RESULT);
  }
  for (let side = 0; side < SIDES; side++) liftInflow(slot, side);

  let removed: f64 = 0;
  for (let node = 0; node < CELL_NODES; node++) {
    const q = stateAt(node);
    const adiabat = mul(q[MASS], load<Lane>(scratch + node * LANE, RESULT));
    if (!(firstOf(adiabat) > 0)) return false;
    const cooled = system.withAdiabat(q, adiabat);
    removed = max(removed, abs(firstOf(sub(heatOf(system.primitive(q)), heatOf(system.primitive(cooled))))));
    scatterState(nodes + 8 * node, nodes + 8 * node, NODE_PLANE, cooled);
  }
  return removed < NOISE * load<f64>(current(slot), TIME_LEVEL_MOTION);
}

function perUnitMass(w: State): Lane {
  return div(system.adiabatOf(w), w[MASS]);
}

/** Writes the mean of a cell's x over the step, to third order. It leaves the cell's velocities and its x at the start. */
function predictMean(slot: usize, mean: usize): void {
  const nodes = nodesOf(current(slot));
  for (let node = 0; node < CELL_NODES; node++) {
    const w = system.primitive(gatherState(nodes + 8 * node, nodes + 8 * node, NODE_PLANE));
    const at = scratch + node * LANE;
    const value = perUnitMass(w);
    for (let axis = 0; axis < unrolled(DIM); axis++)
      store<Lane>(at, w[VELOCITY + axis], VELOCITY_PLANES + axis * PLANE);
    store<Lane>(at, value, START_VALUES);
    store<Lane>(at, value, TERM_VALUES);
    store<Lane>(mean + node * LANE, value);
  }
  for (let term = 1; term < 3; term++) {
    advection(scratch + TERM_VALUES);
    for (let at = 0; at < PLANE; at += LANE) {
      const value = mul(splat(1.0 / (term + 1)), load<Lane>(scratch + at, RATES));
      store<Lane>(scratch + at, value, TERM_VALUES);
      store<Lane>(mean + at, add(load<Lane>(mean + at), value));
    }
  }
}

/** Writes −dt v · grad x to RATES. */
function advection(values: usize): void {
  const scale = splat(-leadingCourant());
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(NODES, axis) * LANE;
    for (let line = 0; line < FACE_NODES; line++) {
      const start = lineStart(axis, line, NODES, NODES) * LANE;
      const read = (j: i32) => load<Lane>(values + start, j * stride);
      applyFolded(DERIVATIVE + axis * DERIVATIVE_BYTES, DIFFERENTIATES, NODES, NODES, read, (i, slope) => {
        const at = scratch + start + i * stride;
        const rate = mul(mul(scale, load<Lane>(at, VELOCITY_PLANES + axis * PLANE)), slope);
        store<Lane>(at, axis === 0 ? rate : add(load<Lane>(at, RATES), rate), RATES);
      });
    }
  }
}

/** Adds to RESULT what the gas that enters through a side brings. */
function liftInflow(slot: usize, side: i32): void {
  const link = linkOf(slot, side);
  if (kindOf(link) === WALL || kindOf(link) === OUTFLOW) return;
  const flux = traceOf(slot, side) + TRACE_RIEMANN + MASS * FACE_PLANE;
  const inwards = isHigh(side) ? -1.0 : 1.0;
  let enters = false;
  for (let node = 0; node < FACE_NODES; node++) enters = enters || inwards * load<f64>(flux + 8 * node) > 0;
  if (!enters) return;

  // Any other neighbour than a polynomial of this level shows its nearest subcells, which is of first order.
  const isPolynomial = kindOf(link) === SAME && !subcellsOf(current(neighbourOf(link)));
  if (isPolynomial) predictMean(neighbourOf(link), scratch + OTHER_MEAN);
  else ghostLayer(slot, side, 0, scratch + SIDE_LAYER, 8, 8 * SUBCELLS, SUBFACE_PLANE);
  for (let node = 0; node < FACE_NODES; node++) {
    const first = fromSide(side, 0, node, NODES, NODES);
    let outside = nearestGhost(node);
    if (isPolynomial) outside = atSide(scratch + OTHER_MEAN, opposite(side), node);
    const mass = load<f64>(nodesOf(current(slot)) + first, MASS * NODE_PLANE);
    const crossed = (courantAlong(axisOf(side)) * max(0, inwards * load<f64>(flux + 8 * node))) / mass;
    const gain = mul(splat(crossed), sub(outside, atSide(scratch + OWN_MEAN, side, node)));
    for (let depth = 0; depth < NODES; depth++) {
      const at = scratch + LANES * (first + depth * inward(side, NODES));
      store<Lane>(at, mulAdd(load<Lane>(entry(LIFT, depth)), gain, load<Lane>(at, RESULT)), RESULT);
    }
  }
}

/** Extrapolates a plane of values to a node of a side. */
function atSide(values: usize, side: i32, node: i32): Lane {
  let sum = splat(0);
  for (let depth = 0; depth < NODES; depth++) {
    const weight = mul(load<Lane>(entry(LIFT, depth)), load<Lane>(entry(WEIGHTS, depth)));
    sum = mulAdd(weight, load<Lane>(values + LANES * fromSide(side, depth, node, NODES, NODES)), sum);
  }
  return sum;
}

function nearestGhost(node: i32): Lane {
  const place = (t: i32) => i32(SUBCELLS * load<f64>(entry(POSITIONS, placeOf(node, t, NODES, DIM - 1))));
  const ghost = scratch + SIDE_LAYER + 8 * sumOf(DIM - 1, (t) => place(t) * power(SUBCELLS, t));
  return perUnitMass(system.primitive(gatherState(ghost, ghost, SUBFACE_PLANE)));
}
