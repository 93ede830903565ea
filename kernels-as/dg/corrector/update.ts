import { axisOf, eachAxis, overAxes, placeOf, power, SIDES, sumOf, tangent } from "../../grid";
import { add, gather, LANE, LANES, Lane, mul, pair, scatter, sub } from "../../lanes";
import {
  FACE_NODES,
  IDLE,
  NODE_PLANE,
  NODES,
  PREDICTED,
  SAME,
  SLOT_REPLACED,
  STALE,
  TRACE_FLUX,
  TRACE_RIEMANN,
  UPDATED,
} from "../../memory/layout";
import {
  candidate,
  courantAlong,
  current,
  eachDuePair,
  holdsJump,
  kindOf,
  linkOf,
  neighbourOf,
  nodesOf,
  scratch,
  setStage,
  stageOf,
  subcellsOf,
  traceOf,
} from "../../memory/slots";
import { FACE, FLUX_PART } from "../../operators/traces";
import * as sources from "../../sources";
import { geometry } from "../../sources";
import { VARIABLES } from "../../systems/state";
import { rotated } from "../../systems/variables";
import { correctForStratification } from "./stratification";

// The scratch holds the excess flux of each side, the lifts, and room for further work.
const SIDE: i32 = FLUX_PART;
const LIFTS: i32 = SIDES * SIDE;
const WORK: i32 = LIFTS + geometry.LIFTS_SCRATCH;

/**
 * The corrector. A candidate was made with the cell's own flux on each side, so this adds the numerical flux less that.
 * It skips the cells that are up to date.
 */
export function update(list: usize, count: i32): void {
  eachDuePair(list, count, (slot) => stageOf(slot) === PREDICTED || stageOf(slot) === STALE, updateCells);
}

/** Updates the cells that need not wait for the rest of their level, while they are still in the cache. */
export function updateEarly(list: usize, count: i32): void {
  eachDuePair(list, count, isReady, updateCells);
}

/** Whether the cell's neighbours are of its level and predicted, and none of them is likely to replace its flux by a subcell flux. */
function isReady(slot: usize): bool {
  if (stageOf(slot) !== PREDICTED || subcellsOf(current(slot))) return false;
  for (let side = 0; side < SIDES; side++) {
    if (kindOf(linkOf(slot, side)) !== SAME) return false;
    const neighbour = neighbourOf(linkOf(slot, side));
    if (stageOf(neighbour) === IDLE || subcellsOf(current(neighbour)) || holdsJump(neighbour)) return false;
  }
  return true;
}

function updateCells(a: usize, b: usize): void {
  fluxJumps(a, b);
  lift(a, b);
  if (sources.STRATIFIES) correctForStratification(a, b, scratch, scratch + LIFTS, scratch + WORK);
  for (let at = 0; at < unrolled((SIDES + 3) >> 2); at++) {
    store<i32>(a, 0, SLOT_REPLACED + 4 * at);
    store<i32>(b, 0, SLOT_REPLACED + 4 * at);
  }
  setStage(a, UPDATED);
  setStage(b, UPDATED);
}

/** dt over the width across a side whose flux is yet to be applied, and 0 across any other. @inline */
function courantOf(slot: usize, side: i32): f64 {
  const due = i32(stageOf(slot) === PREDICTED) | load<u8>(slot + side, SLOT_REPLACED);
  return courantAlong(axisOf(side)) * due;
}

/** @inline */
function fluxJumps(a: usize, b: usize): void {
  for (let side = 0; side < unrolled(SIDES); side++) {
    const courant = pair(courantOf(a, side), courantOf(b, side));
    const traceA = traceOf(a, side);
    const traceB = traceOf(b, side);
    const jumps = scratch + side * SIDE;
    for (let at = 0; at < TRACE_FLUX; at += 8) {
      const numerical = gather(traceA + at + TRACE_RIEMANN, traceB + at + TRACE_RIEMANN);
      const own = gather(traceA + at + TRACE_FLUX, traceB + at + TRACE_FLUX);
      store<Lane>(jumps + at * LANES, mul(courant, sub(numerical, own)));
    }
  }
}

/**
 * q_i += Σ_axes (l_i(0) jump_low − l_i(1) jump_high) / w_i, where l_i is the node's Lagrange polynomial along the axis,
 * and w_i its weight (Hesthaven and Warburton 2008). Along a radius, each cell has factors of its own.
 * @inline
 */
function lift(slotA: usize, slotB: usize): void {
  const a = nodesOf(candidate(slotA));
  const b = nodesOf(candidate(slotB));
  const lifts = scratch + LIFTS;
  geometry.loadLifts(slotA, slotB, lifts);
  for (let v = 0; v < VARIABLES; v++) {
    const jumps = eachAxis((axis) => scratch + 2 * axis * SIDE + rotated(v, axis) * FACE);
    for (let row = 0; row < FACE_NODES; row++) {
      const start = v * NODE_PLANE + 8 * row * NODES;
      const changes = registers(NODES, (i) => {
        const place = (axis: i32) => (axis === 0 ? i : placeOf(row, axis - 1, NODES, DIM - 1));
        return overAxes((axis) => {
          const jump = jumps[axis] + LANE * sumOf(DIM - 1, (t) => place(tangent(axis, t)) * power(NODES, t));
          const fromLow = mul(geometry.liftAt(lifts, v, axis, 0, place(axis)), load<Lane>(jump));
          return sub(fromLow, mul(geometry.liftAt(lifts, v, axis, 1, place(axis)), load<Lane>(jump, SIDE)));
        });
      });
      for (let i = 0; i < unrolled(NODES); i++) {
        const at = start + 8 * i;
        scatter(a + at, b + at, add(gather(a + at, b + at), changes[i]));
      }
    }
  }
}
