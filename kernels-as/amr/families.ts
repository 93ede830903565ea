// Refining and coarsening. A family in a list is the parent's slot, then its children's.

import { halfOf, holderOf, placeOf } from "../grid";
import { CELL_SUBCELLS, CHILDREN, SUBCELL_PLANE, SUBCELLS } from "../memory/layout";
import { current, item, nodesOf, scratch, subcellsOf } from "../memory/slots";
import { eachSource, geometry } from "../sources";
import { copyState } from "../systems/state";
import { MASS } from "../systems/variables";
import { CELLS_SCRATCH, halveCell, mergeCells, projectCell } from "../transfer/cells";
import { isCold } from "../transfer/cold";
import { continueVelocity } from "../transfer/continuation";

const FAMILY_BYTES: i32 = 4 * (1 + CHILDREN);

/** Gives children their parent's polynomial or, if they have subcell blocks, its subcell averages. */
export function refine(families: usize, count: i32): void {
  for (let family = families; family < families + count * FAMILY_BYTES; family += FAMILY_BYTES) {
    const parent = current(item(family, 0));
    let averages = subcellsOf(parent);
    if (!averages && subcellsOf(current(item(family, 1)))) {
      averages = scratch + CELLS_SCRATCH;
      projectCell(item(family, 0), averages);
    }
    for (let child = 0; child < CHILDREN; child++) {
      const timeLevel = current(item(family, 1 + child));
      if (averages) splitSubcells(averages, item(family, 0), child, item(family, 1 + child));
      else halveCell(item(family, 0), child, nodesOf(timeLevel));
    }
    if (averages) geometry.keepAngularMomentum(family, averages);
  }
}

/** Each of a child's subcells takes the average of its holder, the parent's subcell that it lies in. */
function splitSubcells(averages: usize, parent: usize, child: i32, slot: usize): void {
  for (let at = 0; at < CELL_SUBCELLS; at++) {
    const holder = holderOf(at, child, SUBCELLS, DIM);
    const subcell = subcellsOf(current(slot)) + 8 * at;
    copyState(averages + 8 * holder, SUBCELL_PLANE, subcell, SUBCELL_PLANE);
    // The distances are weighted so that what one half of the holder gains, the other loses, whatever their volumes.
    const distance = (axis: i32) => {
      const offset = f64((halfOf(child, axis) * SUBCELLS + placeOf(at, axis, SUBCELLS, DIM)) & 1) - 0.5;
      return axis > 0
        ? offset
        : offset * (geometry.subcellWeight(parent, holder, MASS) / geometry.subcellWeight(slot, at, MASS));
    };
    if (isCold(parent)) continueVelocity(averages, holder, subcell, distance);
    eachSource((source) => source.shiftInSpace(subcell, SUBCELL_PLANE, parent, 8 * holder, (axis) => axis, distance));
  }
}

/** Gives parents the projection of their children's polynomials. */
export function coarsen(families: usize, count: i32): void {
  for (let family = families; family < families + count * FAMILY_BYTES; family += FAMILY_BYTES) {
    mergeCells(family + 4, item(family, 0));
  }
}
