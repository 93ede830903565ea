// Refining and coarsening. A family in a list is the parent's slot, then its children's.

import { CHILDREN } from "../layout";
import { current, item, nodesOf, scratch, subcellsOf } from "../slots";
import { CELLS_SCRATCH, halveCell, mergeCells, projectCell, splitSubcells } from "./cells";

const FAMILY_BYTES: i32 = 4 * (1 + CHILDREN);

/** Gives children their parent's polynomial or, if they have subcell blocks, its subcell averages. */
export function refine(families: usize, count: i32): void {
  for (let family = families; family < families + count * FAMILY_BYTES; family += FAMILY_BYTES) {
    const parent = current(item(family, 0));
    let averages = subcellsOf(parent);
    if (!averages && subcellsOf(current(item(family, 1)))) {
      averages = scratch + CELLS_SCRATCH;
      projectCell(nodesOf(parent), averages);
    }
    for (let child = 0; child < CHILDREN; child++) {
      const slice = current(item(family, 1 + child));
      if (averages) splitSubcells(averages, child, subcellsOf(slice));
      else halveCell(nodesOf(parent), child, nodesOf(slice));
    }
  }
}

/** Gives parents the projection of their children's polynomials. */
export function coarsen(families: usize, count: i32): void {
  for (let family = families; family < families + count * FAMILY_BYTES; family += FAMILY_BYTES) {
    mergeCells(family + 4, nodesOf(current(item(family, 0))));
  }
}
