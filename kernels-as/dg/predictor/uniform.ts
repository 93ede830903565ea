// Gas that is the same throughout a cell needs no predictor, and needs no step at all if its neighbours are the same too.

import { axisOf, SIDES } from "../../grid";
import { firstOf, LANE, Lane } from "../../lanes";
import {
  BOUNDS,
  FACE_PLANE,
  NODE_BYTES,
  NODE_PLANE,
  PASSED,
  PREDICTED,
  SAME,
  SIDE_JUMPS,
  SLOT_MORTARS,
  SLOT_UNIFORM,
  TIME_LEVEL_BOUNDS,
  TRACE_FLUX,
  TRACE_RIEMANN,
  TRACE_STATE,
} from "../../memory/layout";
import {
  candidate,
  current,
  kindOf,
  linkOf,
  lowerBound,
  neighbourOf,
  nodesOf,
  resetJumps,
  setStage,
  subcellsOf,
  traceOf,
  upperBound,
} from "../../memory/slots";
import * as sources from "../../sources";
import { normalFlux } from "../../systems/points";
import { eachVariable, gatherState, State, VARIABLES } from "../../systems/state";
import { rotated } from "../../systems/variables";

export function isUniform(slot: usize): bool {
  return !sources.HAS_SOURCES && load<i32>(slot, SLOT_UNIFORM) !== 0;
}

/** A cell with finer neighbours is never marked, since they read its predictor. @inline */
export function markUniform(slot: usize): void {
  const timeLevel = current(slot);
  const isFlat = !sources.HAS_SOURCES && lowerBound(timeLevel, 0) === upperBound(timeLevel, 0);
  const counts = isFlat && !subcellsOf(timeLevel) && !load<i32>(slot, SLOT_MORTARS);
  store<i32>(slot, i32(counts && isConstant(nodesOf(timeLevel))), SLOT_UNIFORM);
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

/** Leaves what the predictor would. A face to an equal neighbour gets its flux at once, and skips the Riemann solver. */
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
    store<f64>(candidate(slot), load<f64>(current(slot), TIME_LEVEL_BOUNDS + 8 * k), TIME_LEVEL_BOUNDS + 8 * k);
  }
}
