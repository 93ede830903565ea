// Reading slots, lists and scratch.

import { fold, SIDES, sumOf } from "../grid";
import { gather, LANE, LANES, Lane } from "../lanes";
import { VARIABLES, WATCHED } from "../systems/state";
import { POSITIVES } from "../systems/variables";
import {
  CELL_NODES,
  LINK_BLOCK,
  LINK_BYTES,
  LINK_KIND,
  LINK_NEIGHBOUR,
  SAME,
  SIDE_BYTES,
  SIDE_JUMPS,
  SLOT_BODY,
  SLOT_CANDIDATE,
  SLOT_CURRENT,
  SLOT_HOLDS_JUMP,
  SLOT_LINKS,
  SLOT_STAGE,
  TIME_LEVEL_BOUNDS,
  TIME_LEVEL_NODES,
  TIME_LEVEL_SUBCELLS,
} from "./layout";
import { ENTRY, STEP_COURANT, TRACER_SCALES } from "./tables";

/** One variable at a cell's nodes, packed: a Lane for each node. */
export const PLANE: i32 = CELL_NODES * LANE;
/** All the variables at a cell's nodes, packed. */
export const CELL: i32 = VARIABLES * PLANE;
export const ALL_LANES: i32 = (1 << LANES) - 1;

/** This thread's scratch. A WebAssembly global belongs to its instance, so threads do not share it. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}

export function entry(table: usize, index: i32): usize {
  return table + index * ENTRY;
}

export function item(list: usize, index: i32): usize {
  return load<usize>(list + index * 4);
}

/** The index that shares a vector with `index`. At the end of a list, or with a single lane, that is `index` itself. */
export function partner(index: i32, count: i32): i32 {
  return min(index + LANES - 1, count - 1);
}

/** Visits a list's slots two at a time. The last may be paired with itself. */
export function eachPair(list: usize, count: i32, visit: (a: usize, b: usize) => void): void {
  for (let index = 0; index < count; index += LANES) visit(item(list, index), item(list, partner(index, count)));
}

/** The same, for those of the slots that are due. */
export function eachDuePair(
  list: usize,
  count: i32,
  isDue: (slot: usize) => bool,
  visit: (a: usize, b: usize) => void,
): void {
  eachDue(count, (index) => item(list, index), isDue, visit);
}

/** The same, for any addresses. */
export function eachDue(
  count: i32,
  at: (index: i32) => usize,
  isDue: (address: usize) => bool,
  visit: (a: usize, b: usize) => void,
): void {
  let waiting: usize = 0;
  for (let index = 0; index < count; index++) {
    const address = at(index);
    if (!isDue(address)) continue;
    if (LANES === 2 && !waiting) waiting = address;
    else {
      visit(waiting ? waiting : address, address);
      waiting = 0;
    }
  }
  if (waiting) visit(waiting, waiting);
}

export function stageOf(slot: usize): i32 {
  return load<i32>(slot, SLOT_STAGE);
}

export function setStage(slot: usize, stage: i32): void {
  store<i32>(slot, stage, SLOT_STAGE);
}

export function current(slot: usize): usize {
  return load<usize>(slot, SLOT_CURRENT);
}

export function candidate(slot: usize): usize {
  return load<usize>(slot, SLOT_CANDIDATE);
}

export function nodesOf(timeLevel: usize): usize {
  return load<usize>(timeLevel, TIME_LEVEL_NODES);
}

export function subcellsOf(timeLevel: usize): usize {
  return load<usize>(timeLevel, TIME_LEVEL_SUBCELLS);
}

/** The place of a watched variable's pair among a time level's bounds. The entropy's pair follows the positive variables'. */
export function boundsPlace(which: i32): i32 {
  return which < POSITIVES ? which : which + 1;
}

/** @inline */
export function lowerBound(timeLevel: usize, which: i32): f64 {
  return load<f64>(timeLevel + 16 * boundsPlace(which), TIME_LEVEL_BOUNDS);
}

/** @inline */
export function upperBound(timeLevel: usize, which: i32): f64 {
  return load<f64>(timeLevel + 16 * boundsPlace(which), TIME_LEVEL_BOUNDS + 8);
}

/** The scale of the tracer that is watched in place `which`. @inline */
export function tracerScale(which: i32): Lane {
  return load<Lane>(entry(TRACER_SCALES, which - POSITIVES));
}

export function holdsJump(slot: usize): bool {
  return load<i32>(slot, SLOT_HOLDS_JUMP) !== 0;
}

/** Which cells hold this kind of jump: bit 0 is for the cell itself, and bit 1 + side for its peer across that side. @inline */
export function ownersOf(slot: usize, kind: i32): i32 {
  const holds = (owner: usize) => i32((load<i32>(owner, SLOT_HOLDS_JUMP) & kind) !== 0);
  return holds(slot) + sumOf(SIDES, (side) => holds(peerAcross(slot, side)) << (1 + side));
}

export function linkOf(slot: usize, side: i32): usize {
  return slot + side * LINK_BYTES + SLOT_LINKS;
}

export function kindOf(link: usize): i32 {
  return load<i32>(link, LINK_KIND);
}

export function neighbourOf(link: usize): usize {
  return load<usize>(link, LINK_NEIGHBOUR);
}

export function finerNeighbourOf(link: usize, part: i32): usize {
  return load<usize>(link + 4 * part, LINK_NEIGHBOUR);
}

/** A cell's peer across a side: the neighbour if that is of the cell's level, and otherwise the cell itself. */
export function peerAcross(slot: usize, side: i32): usize {
  const link = linkOf(slot, side);
  return kindOf(link) === SAME ? neighbourOf(link) : slot;
}

export function blockOf(link: usize): usize {
  return load<usize>(link, LINK_BLOCK);
}

/** dt over the cell's width along an axis. */
export function courantAlong(axis: i32): f64 {
  return load<f64>(STEP_COURANT + 8 * axis);
}

/** dt over the least width, which is the unit of the derivatives. */
export function leadingCourant(): f64 {
  return fold(DIM, courantAlong, (a, b) => max(a, b));
}

export function bodyOf(slot: usize): usize {
  return load<usize>(slot, SLOT_BODY);
}

/** The same number from two cells' bodies. @inline */
export function fromBodies(a: usize, b: usize, offset: i32): Lane {
  return gather(bodyOf(a) + offset, bodyOf(b) + offset);
}

export function traceOf(slot: usize, side: i32): usize {
  return bodyOf(slot) + side * SIDE_BYTES;
}

/** Sets the jumps across a cell's sides before they are known: 0, or −1 if it will have no traces. */
export function resetJumps(slot: usize, jump: f64): void {
  const first = traceOf(slot, 0);
  for (let side = 0; side < unrolled(SIDES); side++) {
    for (let k = 0; k < unrolled(WATCHED); k++) store<f64>(first, jump, side * SIDE_BYTES + SIDE_JUMPS + 8 * k);
  }
}

export function hasTrace(trace: usize): bool {
  return !(load<f64>(trace, SIDE_JUMPS) < 0);
}

/** Threads append in any order, and no result depends on that order. */
export function enqueue(queue: usize, slot: usize): void {
  store<usize>(load<usize>(queue, 4) + atomic.add<i32>(queue, 1) * 4, slot);
}
