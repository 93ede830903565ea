// The step of a stiff source, which is split from the flow. It acts on the current state: at the nodes or, in a troubled
// cell, at the subcells. It scales one positive variable at each point, so the polynomial must be checked afterwards.

import {
  both,
  everywhere,
  firstOf,
  gatherBlock,
  half,
  LANE,
  LANES,
  Lane,
  laneBits,
  lastOf,
  least,
  less,
  Mask,
  mul,
  scatterBlock,
  splat,
} from "../lanes";
import { widthOf } from "../lanes/range";
import { BOUNDS, CELL_SUBCELLS, NODE_PLANE, NODES, SUBCELL_PLANE, SUBCELLS, TIME_LEVEL_BOUNDS } from "../memory/layout";
import {
  ALL_LANES,
  boundsPlace,
  current,
  eachDuePair,
  eachPair,
  enqueue,
  item,
  nodesOf,
  PLANE,
  scratch,
  subcellsOf,
} from "../memory/slots";
import { DETECTOR, FAILED_QUEUE, OVERSHOOT, STRICT, UNPHYSICAL } from "../memory/tables";
import * as sources from "../sources";
import { split } from "../sources";
import { VARIABLES } from "../systems/state";
import { projectCell } from "../transfer/cells";
import { SLACK } from "../tuning";
import { completeTroubled } from "./detect/assess";
import { findEntropyRange, rangeIn } from "./detect/extrema";
import { boundsOf } from "./detect/neighbourhood";
import {
  AT_NODES,
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_EXTREMA,
  loadPolynomials,
  NODE_EXTREMA,
  POLYNOMIAL_SCRATCH,
  SUBCELL_EXTREMA,
} from "./detect/polynomial";

const WORK: i32 = POLYNOMIAL_SCRATCH;
export const SPLIT_SCRATCH: i32 = WORK + split.WORK_BYTES;

/** Takes the part of the split step that is due. Cells whose polynomial cannot follow are queued, and left as they were. */
export function splitStep(list: usize, count: i32): void {
  if (!sources.HAS_SPLIT_STEP) return;
  eachDuePair(
    list,
    count,
    (slot) => subcellsOf(current(slot)) !== 0,
    (a, b) => stepSubcells(a, b, true),
  );
  eachDuePair(list, count, (slot) => subcellsOf(current(slot)) === 0, stepNodes);
}

/** Takes it on the subcells of the queued cells, once the host has given them subcell blocks. */
export function splitStepOnSubcells(list: usize, count: i32): void {
  if (!sources.HAS_SPLIT_STEP) return;
  for (let index = 0; index < count; index++) projectCell(item(list, index), subcellsOf(current(item(list, index))));
  eachPair(list, count, (a, b) => stepSubcells(a, b, false));
}

function stepSubcells(a: usize, b: usize, wasTroubled: bool): void {
  const subcellsA = subcellsOf(current(a));
  const subcellsB = subcellsOf(current(b));
  const packed = scratch + AT_SUBCELLS;
  gatherBlock(packed, subcellsA, subcellsB, VARIABLES * CELL_SUBCELLS);
  const outcome = split.apply(a, b, packed, SUBCELLS, scratch + WORK, wasTroubled);
  const changed = split.CHANGED * SUBCELL_PLANE;
  scatterBlock(packed + LANES * changed, subcellsA + changed, subcellsB + changed, CELL_SUBCELLS);
  split.accept(a, outcome, firstOf);
  if (b !== a) split.accept(b, outcome, lastOf);
  if (laneBits(completeTroubled(a, b, current(a), current(b))) !== ALL_LANES) store<usize>(UNPHYSICAL, a);
}

function stepNodes(a: usize, b: usize): void {
  loadPolynomials(a, b, current(a), current(b));
  const outcome = split.apply(a, b, scratch + AT_NODES, NODES, scratch + WORK, false);
  const old = boundsOf(current(a), current(b), split.SCALED);
  const scaled = { low: mul(old.low, outcome.factors.low), high: mul(old.high, outcome.factors.high) };
  const risk = mul(mul(load<Lane>(OVERSHOOT), widthOf(outcome.factors)), old.high);
  // A polynomial is checked in full if uneven scaling could take a share of its least value from a point between nodes.
  // The `strict` detector needs the entropy's new range, which only a full check finds.
  const even = laneBits(both(less(risk, mul(splat(SLACK), scaled.low)), everywhere(load<i32>(DETECTOR) !== STRICT)));
  const passed = even === ALL_LANES ? even : even | laneBits(passesFullCheck());
  for (let lane = 0; lane < unrolled(LANES); lane++) {
    const slot = lane ? b : a;
    const pick = (x: Lane) => (lane ? lastOf(x) : firstOf(x));
    if (lane === 0 || b !== a) {
      if (!((passed >> lane) & 1)) enqueue(FAILED_QUEUE, slot);
      else {
        keepNodes(slot, lane, !((even >> lane) & 1), pick(scaled.low), pick(scaled.high));
        split.accept(slot, outcome, pick);
      }
    }
  }
}

/** Whether the loaded polynomials are physical, and keep half of their least nodal value between the nodes. It finds the extrema of their subcells. */
function passesFullCheck(): Mask {
  const physical = both(checkNodes(), checkSubcellsAndFaces());
  findEntropyRange(scratch + AT_SUBCELLS, scratch + SUBCELL_EXTREMA);
  const lowest = (extrema: i32) => rangeIn(extrema, split.SCALED).low;
  const between = least(lowest(SUBCELL_EXTREMA), lowest(FACE_EXTREMA));
  return both(physical, less(half(lowest(NODE_EXTREMA)), between));
}

/** Stores one lane's changed variable and its bounds: those of the full check if it had one, or else the scaled range. */
function keepNodes(slot: usize, lane: i32, wasChecked: bool, low: f64, high: f64): void {
  const own = scratch + 8 * lane;
  const changed = nodesOf(current(slot)) + split.CHANGED * NODE_PLANE;
  for (let at = 0; at < NODE_PLANE; at += 8) {
    store<f64>(changed + at, load<f64>(own + LANES * at, AT_NODES + split.CHANGED * PLANE));
  }
  const bounds = current(slot) + TIME_LEVEL_BOUNDS;
  store<f64>(bounds, low, 16 * boundsPlace(split.SCALED));
  store<f64>(bounds, high, 16 * boundsPlace(split.SCALED) + 8);
  // The bounds of the mass stay, since neighbours may be reading them.
  for (let k = 2; wasChecked && k < BOUNDS; k++) store<f64>(bounds + 8 * k, load<f64>(own + k * LANE, SUBCELL_EXTREMA));
}
