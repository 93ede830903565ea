// Gas that is the same throughout a cell needs no predictor, and among its equals no step.

import { normalFlux } from "../equations/gas";
import { eachVariable, gatherState, rotated, State } from "../equations/variables";
import { axisOf } from "../grid";
import { firstOf, LANE, Lane } from "../lanes";
import {
  BOUNDS,
  FACE_PLANE,
  NODE_BYTES,
  NODE_PLANE,
  PASSED,
  PREDICTED,
  SAME,
  SIDE_JUMPS,
  SIDES,
  SLICE_BOUNDS,
  SLOT_SEAMS,
  SLOT_UNIFORM,
  TERRAIN,
  TRACE_FLUX,
  TRACE_RIEMANN,
  TRACE_STATE,
  VARIABLES,
} from "../layout";
import {
  candidate,
  current,
  kindOf,
  linkOf,
  neighbourOf,
  nodesOf,
  resetJumps,
  setStage,
  subcellsOf,
  traceOf,
} from "../slots";

/** Sources change even such gas. */
const STAYS: bool = TERRAIN + COOLING === 0;

export function isUniform(slot: usize): bool {
  return STAYS && load<i32>(slot, SLOT_UNIFORM) !== 0;
}

/** Finer neighbours read a whole predictor, so a cell that has them does not count. @inline */
export function markUniform(slot: usize): void {
  const slice = current(slot);
  const isFlat = STAYS && load<f64>(slice, SLICE_BOUNDS) === load<f64>(slice, SLICE_BOUNDS + 8);
  const counts = isFlat && !subcellsOf(slice) && !load<i32>(slot, SLOT_SEAMS);
  store<i32>(slot, i32(counts && isConstant(nodesOf(slice))), SLOT_UNIFORM);
}

function isConstant(nodes: usize): bool {
  for (let plane = nodes; plane < nodes + VARIABLES * NODE_PLANE; plane += NODE_PLANE) {
    const first = load<f64>(plane);
    for (let at = 8; at < NODE_PLANE; at += 8) if (load<f64>(plane + at) !== first) return false;
  }
  return true;
}

function hasEqualAcross(slot: usize, side: i32): bool {
  const link = linkOf(slot, side);
  if (kindOf(link) !== SAME || !isUniform(neighbourOf(link))) return false;
  const own = nodesOf(current(slot));
  const other = nodesOf(current(neighbourOf(link)));
  for (let at = 0; at < VARIABLES * NODE_PLANE; at += NODE_PLANE) {
    if (load<f64>(own + at) !== load<f64>(other + at)) return false;
  }
  return true;
}

function fillFace(to: usize, state: State): void {
  for (let node = to; node < to + FACE_PLANE; node += 8) {
    for (let k = 0; k < unrolled(VARIABLES); k++) store<f64>(node, firstOf(state[k]), k * FACE_PLANE);
  }
}

/** Leaves what `predict` would. A face between equals gets its numerical flux at once, and counts as having no trace. */
export function predictUniform(slot: usize): void {
  const nodes = nodesOf(current(slot));
  const to = nodesOf(candidate(slot));
  for (let at = 0; at < NODE_BYTES; at += LANE) store<Lane>(to + at, load<Lane>(nodes + at));
  resetJumps(slot, 0);
  const q = gatherState(nodes, nodes, NODE_PLANE);
  let equals = 0;
  for (let side = 0; side < unrolled(SIDES); side++) {
    const trace = traceOf(slot, side);
    const state = eachVariable((k) => q[rotated(k, axisOf(side))]);
    const flux = normalFlux(state);
    fillFace(trace + TRACE_FLUX, flux);
    if (hasEqualAcross(slot, side)) {
      fillFace(trace + TRACE_RIEMANN, flux);
      store<f64>(trace, -1, SIDE_JUMPS);
      equals++;
    } else fillFace(trace + TRACE_STATE, state);
  }
  setStage(slot, equals === SIDES ? PASSED : PREDICTED);
  if (equals < SIDES) return;
  // No detector will see this candidate, so it keeps the bounds that it had.
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    store<f64>(candidate(slot), load<f64>(current(slot), SLICE_BOUNDS + 8 * k), SLICE_BOUNDS + 8 * k);
  }
}
