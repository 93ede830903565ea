// What troubles a cell whose variations are too small for the mesh's indicator, judged by the density around it.

import type { Slots } from "../engine/slots.js";
import { sideOf } from "../equations/axes.js";
import type { Cell } from "../forest/forest.js";

/** A slow, strong shock leaves up to this much noise behind it, and a contact of 1% must stay sharp. */
const NOISE = 0.008;

export function isNoise(slots: Slots, cell: Cell): boolean {
  let least = slots.density(cell.slot, 0);
  let greatest = slots.density(cell.slot, 1);
  for (const neighbour of cell.neighbours) {
    if (!neighbour || neighbour.children) continue;
    least = Math.min(least, slots.density(neighbour.slot, 0));
    greatest = Math.max(greatest, slots.density(neighbour.slot, 1));
  }
  return greatest < (1 + NOISE) * least;
}

/** The leaf of the same level beyond a side, or the cell itself. */
function beyond(cell: Cell, side: number): Cell {
  const neighbour = cell.neighbours[side];
  return neighbour && !neighbour.children ? neighbour : cell;
}

/** Whether the gas differs two cells to either side. It does not across the blip that a shock leaves where it starts. */
export function isStep(slots: Slots, cell: Cell): boolean {
  for (let axis = 0; axis < cell.index.length; axis++) {
    const low = beyond(beyond(cell, sideOf(axis, 0)), sideOf(axis, 0)).slot;
    const high = beyond(beyond(cell, sideOf(axis, 1)), sideOf(axis, 1)).slot;
    const change = Math.min(
      Math.abs(slots.density(high, 0) - slots.density(low, 0)),
      Math.abs(slots.density(high, 1) - slots.density(low, 1)),
    );
    if (change > NOISE * slots.density(cell.slot, 0)) return true;
  }
  return false;
}
