// Completes cells that were given a state outside a step: at the start, on refining and on coarsening.

import { both, gatherBlock, LANE, LANES, laneBits, Mask } from "../../lanes";
import { CELL_SUBCELLS, FAILED, PASSED } from "../../memory/layout";
import { current, eachPair, scratch, setStage, subcellsOf } from "../../memory/slots";
import { VARIABLES } from "../../systems/state";
import { CELLS_SCRATCH } from "../../transfer/cells";
import { isHypersonic, markCold } from "../../transfer/cold";
import { EXTREMA_BYTES, findEntropyRange, findExtrema, saveBounds, saveSpeeds } from "./extrema";
import {
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  loadPolynomials,
  NODE_EXTREMA,
  SUBCELL_EXTREMA,
} from "./polynomial";

/** Finds the bounds and speeds of untroubled cells. Each cell's stage becomes PASSED if its polynomial is physical, or else FAILED. */
export function assessPolynomials(list: usize, count: i32): void {
  eachPair(list, count, (a, b) => {
    if (isHypersonic()) {
      markCold(a);
      markCold(b);
    }
    loadPolynomials(a, b, current(a), current(b));
    const physical = both(checkNodes(), checkSubcellsAndFaces());
    findEntropyRange(scratch + AT_SUBCELLS, scratch + SUBCELL_EXTREMA);
    saveBounds(scratch + SUBCELL_EXTREMA, current(a), current(b));
    saveSpeeds(scratch + NODE_EXTREMA, a, b);
    setStages(a, b, physical);
  });
}

/** Finds the bounds and speeds of troubled cells. Their stage becomes PASSED if their subcells are physical, or else FAILED. */
export function assessSubcells(list: usize, count: i32): void {
  eachPair(list, count, (a, b) => setStages(a, b, completeTroubled(a, b, current(a), current(b))));
}

function setStages(a: usize, b: usize, physical: Mask): void {
  setStage(b, laneBits(physical) >> (LANES - 1) ? PASSED : FAILED);
  setStage(a, laneBits(physical) & 1 ? PASSED : FAILED);
}

const PACKED: i32 = CELLS_SCRATCH;
const EXTREMA: i32 = PACKED + VARIABLES * CELL_SUBCELLS * LANE;
export const ASSESS_SCRATCH: i32 = EXTREMA + EXTREMA_BYTES;

/** Derives the bounds and speeds of two troubled time levels from their subcells, and tells whether those are physical. */
export function completeTroubled(a: usize, b: usize, timeLevelA: usize, timeLevelB: usize): Mask {
  const packed = scratch + PACKED;
  const out = scratch + EXTREMA;
  gatherBlock(packed, subcellsOf(timeLevelA), subcellsOf(timeLevelB), VARIABLES * CELL_SUBCELLS);
  const physical = findExtrema(packed, CELL_SUBCELLS, 0, true, out);
  findEntropyRange(packed, out);
  saveBounds(out, timeLevelA, timeLevelB);
  saveSpeeds(out, a, b);
  return physical;
}
