// Reading slots, lists and scratch.

import { LANE, LANES } from "./lanes";
import {
  CELL_NODES,
  ENTRY,
  LINK_BYTES,
  SLICE_NODES,
  SLICE_SUBCELLS,
  SLOT_BODY,
  SLOT_CANDIDATE,
  SLOT_CURRENT,
  SLOT_LINKS,
  SLOT_STAGE,
  TRACE_BYTES,
  VARIABLES,
} from "./layout";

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

/** The index that shares a vector with `index`: the same one, at the end of a list or with a single lane. */
export function partner(index: i32, count: i32): i32 {
  return min(index + LANES - 1, count - 1);
}

/** The first index from `from` on whose slot is at one of the `stages`, a bit for each; `count` if there is none. @inline */
export function nextAt(stages: i32, list: usize, from: i32, count: i32): i32 {
  while (from < count && !((stages >> stageOf(item(list, from))) & 1)) from++;
  return from;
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

export function nodesOf(slice: usize): usize {
  return load<usize>(slice, SLICE_NODES);
}

export function subcellsOf(slice: usize): usize {
  return load<usize>(slice, SLICE_SUBCELLS);
}

export function linkOf(slot: usize, side: i32): usize {
  return slot + side * LINK_BYTES + SLOT_LINKS;
}

export function traceOf(slot: usize, side: i32): usize {
  return load<usize>(slot, SLOT_BODY) + side * TRACE_BYTES;
}

/** Threads append in any order, and no result depends on that order. */
export function enqueue(queue: usize, slot: usize): void {
  store<usize>(load<usize>(queue, 4) + atomic.add<i32>(queue, 1) * 4, slot);
}

/** A variable's index in a face's frame, where the normal momentum comes first. Its own inverse. @inline */
export function rotated(variable: i32, axis: i32): i32 {
  return DIM === 2 && axis === 1 && (variable === 1 || variable === 2) ? 3 - variable : variable;
}

/** The byte offset of the number `depth` in from a side and `position` along it, in a square of `size`. @inline */
export function fromSide(side: i32, depth: i32, position: i32, size: i32, pitch: i32): i32 {
  const normal = side & 1 ? size - 1 - depth : depth;
  return 8 * (DIM === 2 && side > 1 ? position + normal * pitch : normal + position * pitch);
}

/** The bytes from one number to the next, going in from a side. @inline */
export function inward(side: i32, pitch: i32): i32 {
  return (DIM === 2 && side > 1 ? 8 * pitch : 8) * (side & 1 ? -1 : 1);
}

/** The bytes from one number to the next along a side. @inline */
export function along(side: i32, pitch: i32): i32 {
  return side > 1 ? 8 : 8 * pitch;
}
