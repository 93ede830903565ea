// Completes cells that were given a state outside a step: at the start, on refining and on coarsening.

import { both, gatherBlock, LANE, LANES, laneBits, Mask } from "../lanes";
import { CELL_SUBCELLS, FAILED, PASSED, VARIABLES } from "../layout";
import { current, eachPair, scratch, setStage, subcellsOf } from "../slots";
import { CELLS_SCRATCH } from "../transfer/cells";
import {
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  loadPolynomials,
  NODE_SURVEY,
  SUBCELL_SURVEY,
} from "./polynomial";
import { SURVEY_BYTES, saveBounds, saveSpeeds, survey, surveyEntropy } from "./survey";

/** Finds the bounds and speeds of untroubled cells. The stage says whether each polynomial is physical. */
export function assessPolynomials(list: usize, count: i32): void {
  eachPair(list, count, (a, b) => {
    loadPolynomials(a, b, current(a), current(b));
    const physical = both(checkNodes(), checkSubcellsAndFaces());
    surveyEntropy(scratch + AT_SUBCELLS, scratch + SUBCELL_SURVEY);
    saveBounds(scratch + SUBCELL_SURVEY, current(a), current(b));
    saveSpeeds(scratch + NODE_SURVEY, a, b);
    setStages(a, b, physical);
  });
}

/** Finds the bounds and speeds of troubled cells. The stage says whether the subcells are physical. */
export function assessSubcells(list: usize, count: i32): void {
  eachPair(list, count, (a, b) => setStages(a, b, completeSlices(a, b, current(a), current(b))));
}

function setStages(a: usize, b: usize, physical: Mask): void {
  setStage(b, laneBits(physical) >> (LANES - 1) ? PASSED : FAILED);
  setStage(a, laneBits(physical) & 1 ? PASSED : FAILED);
}

const PACKED: i32 = CELLS_SCRATCH;
const SURVEY: i32 = PACKED + VARIABLES * CELL_SUBCELLS * LANE;
export const ASSESS_SCRATCH: i32 = SURVEY + SURVEY_BYTES;

/** Derives the bounds and speeds of two troubled slices from their subcells, and tells whether those are physical. */
export function completeSlices(a: usize, b: usize, sliceA: usize, sliceB: usize): Mask {
  const packed = scratch + PACKED;
  const out = scratch + SURVEY;
  gatherBlock(packed, subcellsOf(sliceA), subcellsOf(sliceB), VARIABLES * CELL_SUBCELLS);
  const physical = survey(packed, CELL_SUBCELLS, 0, true, out);
  surveyEntropy(packed, out);
  saveBounds(out, sliceA, sliceB);
  saveSpeeds(out, a, b);
  return physical;
}
