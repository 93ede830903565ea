// What troubles a cell whose variations are too small for the mesh's indicator, judged by the density and the tracers
// around it. Each has a pair of bounds, its least value and its greatest.

import { sideOf } from "../axes.js";
import type { Cell } from "../forest/forest.js";
import type { Slots } from "../runtime/slots.js";

/** A slow, strong shock leaves up to this much noise behind it, and a contact of 1% must stay sharp. */
const NOISE = 0.008;
const DENSITY = 0;
const FIRST_FRACTION = 6;

/** A density is measured against itself, and a fraction against 1. */
function anyOf(slots: Slots, cell: Cell, holds: (slots: Slots, cell: Cell, pair: number) => boolean): boolean {
  for (let pair = FIRST_FRACTION; pair < slots.bounds; pair += 2) if (holds(slots, cell, pair)) return true;
  return holds(slots, cell, DENSITY);
}

function varies(slots: Slots, cell: Cell, pair: number): boolean {
  let least = slots.bound(cell.slot, pair);
  let greatest = slots.bound(cell.slot, pair + 1);
  for (const neighbour of cell.neighbours) {
    if (!neighbour || neighbour.children) continue;
    least = Math.min(least, slots.bound(neighbour.slot, pair));
    greatest = Math.max(greatest, slots.bound(neighbour.slot, pair + 1));
  }
  return !(greatest < (pair === DENSITY ? (1 + NOISE) * least : least + NOISE));
}

export function isNoise(slots: Slots, cell: Cell): boolean {
  return !anyOf(slots, cell, varies);
}

/** The leaf of the same level beyond a side, or the cell itself. */
function beyond(cell: Cell, side: number): Cell {
  const neighbour = cell.neighbours[side];
  return neighbour && !neighbour.children ? neighbour : cell;
}

function steps(slots: Slots, cell: Cell, pair: number): boolean {
  for (let axis = 0; axis < cell.index.length; axis++) {
    const low = beyond(beyond(cell, sideOf(axis, 0)), sideOf(axis, 0)).slot;
    const high = beyond(beyond(cell, sideOf(axis, 1)), sideOf(axis, 1)).slot;
    const change = Math.min(
      Math.abs(slots.bound(high, pair) - slots.bound(low, pair)),
      Math.abs(slots.bound(high, pair + 1) - slots.bound(low, pair + 1)),
    );
    if (change > NOISE * (pair === DENSITY ? slots.bound(cell.slot, pair) : 1)) return true;
  }
  return false;
}

/** Whether the gas differs two cells to either side. It does not across the blip that a shock leaves where it starts. */
export function isStep(slots: Slots, cell: Cell): boolean {
  return anyOf(slots, cell, steps);
}
