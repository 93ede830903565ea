import { add, gather, LANE, LANES, Lane, mul, pair, scatter, sub } from "../lanes";
import {
  FACE_NODES,
  IDLE,
  LIFT,
  LINK_KIND,
  LINK_NEIGHBOUR,
  MAX_SPEEDS,
  NODE_PLANE,
  NODES,
  PREDICTED,
  SAME,
  SIDES,
  SLOT_CANDIDATE,
  SLOT_CURRENT,
  SLOT_REPLACED,
  SLOT_SPEEDS,
  STALE,
  STEP_COURANT,
  TRACE_FLUX,
  TRACE_RIEMANN,
  UPDATED,
  VARIABLES,
} from "../layout";
import {
  candidate,
  current,
  entry,
  item,
  linkOf,
  nextAt,
  nodesOf,
  rotated,
  scratch,
  setStage,
  stageOf,
  subcellsOf,
  traceOf,
} from "../slots";

const FACE: i32 = FACE_NODES * LANE;
const SIDE: i32 = VARIABLES * FACE;

/**
 * The corrector: lifts into the candidate each face's numerical flux less the flux that the
 * candidate already holds. It skips the cells that are up to date.
 */
export function update(list: usize, count: i32): void {
  updateThose(false, list, count);
}

/** Updates the cells that need not wait for the rest of their level, while they are still in the cache. */
export function updateEarly(list: usize, count: i32): void {
  updateThose(true, list, count);
}

/** Whether the cell's neighbours are of its level and predicted, and none of them has a subcell flux coming. */
function isReady(slot: usize): bool {
  if (stageOf(slot) !== PREDICTED || subcellsOf(current(slot))) return false;
  for (let side = 0; side < SIDES; side++) {
    if (load<i32>(linkOf(slot, side), LINK_KIND) !== SAME) return false;
    const neighbour = load<usize>(linkOf(slot, side), LINK_NEIGHBOUR);
    if (stageOf(neighbour) === IDLE || subcellsOf(current(neighbour))) return false;
  }
  return true;
}

/** @inline */
function nextDue(early: bool, list: usize, from: i32, count: i32): i32 {
  if (!early) return nextAt((1 << PREDICTED) | (1 << STALE), list, from, count);
  while (from < count && !isReady(item(list, from))) from++;
  return from;
}

/** @inline */
function updateThose(early: bool, list: usize, count: i32): void {
  for (let index = nextDue(early, list, 0, count); index < count; index = nextDue(early, list, index + 1, count)) {
    const a = item(list, index);
    if (LANES === 2) index = nextDue(early, list, index + 1, count);
    updateCells(a, index < count ? item(list, index) : a);
  }
}

function updateCells(a: usize, b: usize): void {
  fluxJumps(a, b);
  lift(nodesOf(candidate(a)), nodesOf(candidate(b)));
  store<i32>(a, 0, SLOT_REPLACED);
  store<i32>(b, 0, SLOT_REPLACED);
  setStage(a, UPDATED);
  setStage(b, UPDATED);
}

/** dt over the width across a side whose flux is yet to be applied, and 0 across any other. @inline */
function courantOf(slot: usize, side: i32): f64 {
  const due = i32(stageOf(slot) === PREDICTED) | load<u8>(slot + side, SLOT_REPLACED);
  return load<f64>(STEP_COURANT + 8 * (side >> 1)) * due;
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
      const held = gather(traceA + at + TRACE_FLUX, traceB + at + TRACE_FLUX);
      store<Lane>(jumps + at * LANES, mul(courant, sub(numerical, held)));
    }
  }
}

/** @inline */
function lift(a: usize, b: usize): void {
  for (let v = 0; v < VARIABLES; v++) {
    const acrossX = scratch + v * FACE;
    const acrossY = scratch + 2 * SIDE + rotated(v, 1) * FACE;
    for (let j = 0; j < FACE_NODES; j++) {
      const left = load<Lane>(acrossX + j * LANE);
      const right = load<Lane>(acrossX + j * LANE, SIDE);
      const fromBottom = load<Lane>(entry(LIFT, j));
      const fromTop = load<Lane>(entry(LIFT, NODES - 1 - j));
      const rowA = a + v * NODE_PLANE + 8 * j * NODES;
      const rowB = b + v * NODE_PLANE + 8 * j * NODES;
      for (let i = 0; i < unrolled(NODES); i++) {
        let change = sub(mul(load<Lane>(entry(LIFT, i)), left), mul(load<Lane>(entry(LIFT, NODES - 1 - i)), right));
        if (DIM === 2) {
          const bottom = load<Lane>(acrossY, i * LANE);
          const top = load<Lane>(acrossY, SIDE + i * LANE);
          change = add(change, sub(mul(fromBottom, bottom), mul(fromTop, top)));
        }
        scatter(rowA + 8 * i, rowB + 8 * i, add(gather(rowA + 8 * i, rowB + 8 * i), change));
      }
    }
  }
}

/** Makes each candidate the current state, and then does what `rest` does. */
export function commit(list: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const slot = item(list, index);
    const old = current(slot);
    store<usize>(slot, candidate(slot), SLOT_CURRENT);
    store<usize>(slot, old, SLOT_CANDIDATE);
  }
  rest(list, count);
}

/** Sets cells between steps, and raises MAX_SPEEDS to their wave speeds. Positive numbers sort as their bits do. */
export function rest(list: usize, count: i32): void {
  for (let index = 0; index < count; index++) setStage(item(list, index), IDLE);
  for (let axis = 0; axis < DIM; axis++) {
    let fastest: i64 = 0;
    for (let index = 0; index < count; index++)
      fastest = max(fastest, load<i64>(item(list, index) + 8 * axis, SLOT_SPEEDS));
    let known = atomic.load<i64>(MAX_SPEEDS + 8 * axis);
    while (known < fastest) known = atomic.cmpxchg<i64>(MAX_SPEEDS + 8 * axis, known, fastest);
  }
}
