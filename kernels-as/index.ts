// A kernel takes the address of a list and its length, and knows no mesh. It allocates nothing and keeps no data.

import { BORDERS_SCRATCH } from "./corrector/borders";
import { COOL_SCRATCH } from "./corrector/cool";
import { ASSESS_SCRATCH } from "./limiter/assess";
import { DETECT_SCRATCH } from "./limiter/detect";
import { JUMPS_SCRATCH } from "./limiter/jumps";
import { LIMIT_SCRATCH } from "./limiter/limit";
import { predictorScratch } from "./predictor";
import { MERGE_SCRATCH } from "./transfer/cells";

export { settleBorders, solveBorders } from "./corrector/borders";
export { commit, rest } from "./corrector/commit";
export { cool, coolQueued } from "./corrector/cool";
export { solveFaces } from "./corrector/faces";
export { settleSources } from "./corrector/ledger";
export { seamBytes } from "./corrector/seams";
export { update, updateEarly } from "./corrector/update";
export * from "./layout";
export { assessPolynomials, assessSubcells } from "./limiter/assess";
export { detect } from "./limiter/detect";
export { limit } from "./limiter/limit";
export { burn } from "./peak";
export { predict, predictorFlops } from "./predictor/predict";
export { setScratch } from "./slots";
export { coarsen, refine } from "./transfer/families";
export { indicate } from "./transfer/indicator";

/** The scratch that each thread needs. The other kernels need less than these. */
export function scratchBytes(): i32 {
  const limiter = max(max(DETECT_SCRATCH, JUMPS_SCRATCH), max(LIMIT_SCRATCH, ASSESS_SCRATCH));
  return max(max(predictorScratch(), BORDERS_SCRATCH), max(limiter, max(MERGE_SCRATCH, COOL_SCRATCH)));
}
