// The kernels that the host calls. Most take the address of a list and its length. None knows the mesh, allocates
// memory or keeps data. DIM, DEGREE, TRACERS, VELOCITIES, RADIAL, SWIRL, GRAVITY and COOLING come from the build.

import { BORDERS_SCRATCH } from "./dg/corrector/borders";
import { predictorScratch } from "./dg/predictor";
import { predictCells } from "./dg/predictor/predict";
import { COLD_SCRATCH } from "./limiter/cold/polynomials";
import { ASSESS_SCRATCH } from "./limiter/detect/assess";
import { DETECT_SCRATCH } from "./limiter/detect/detect";
import { flagJumps, JUMPS_SCRATCH } from "./limiter/detect/jumps";
import { SPLIT_SCRATCH } from "./limiter/split-step";
import { LIMIT_SCRATCH } from "./limiter/subcell/limit";
import { FINDS_JUMPS, STEP_TROUBLED } from "./memory/tables";
import { MERGE_SCRATCH } from "./transfer/cells";

export { coarsen, refine } from "./amr/families";
export { indicate } from "./amr/indicator";
export { A_STEP, ONLY_NOISE, troubleAround } from "./amr/weak-jumps";
export { accumulateSources } from "./boundary/budget";
export { accumulateBorderFluxes, solveBorders } from "./dg/corrector/borders";
export { mortarBytes } from "./dg/corrector/coarse-trace";
export { commit, measureOutside, measureSpeeds, prepare } from "./dg/corrector/commit";
export { solveFaces } from "./dg/corrector/faces";
export { update, updateEarly } from "./dg/corrector/update";
export { predictorFlops } from "./dg/predictor/predict";
export { SIDES } from "./grid";
export { assessPolynomials, assessSubcells } from "./limiter/detect/assess";
export { detect } from "./limiter/detect/detect";
export { splitStep, splitStepOnSubcells } from "./limiter/split-step";
export { limit } from "./limiter/subcell/limit";
export * from "./memory/layout";
export { setScratch } from "./memory/slots";
export * from "./memory/tables";
export { burn } from "./peak";
export * from "./sources/layouts";
export { SYSTEM_CONSTANTS, VACUUM } from "./systems/constants";
export { isPhysicalState } from "./systems/points";
export { VARIABLES } from "./systems/state";
export { HYPERSONIC_MACH } from "./tuning";

/** Begins a step: flags the cells that hold a jump, and runs the predictor in the others. */
export function predict(list: usize, count: i32): void {
  if (load<i32>(FINDS_JUMPS) && load<i32>(STEP_TROUBLED)) flagJumps(list, count);
  predictCells(list, count);
}

/** The scratch that each thread needs. The other kernels need less than these. */
export function scratchBytes(): i32 {
  const limiter = max(max(max(DETECT_SCRATCH, COLD_SCRATCH), JUMPS_SCRATCH), max(LIMIT_SCRATCH, ASSESS_SCRATCH));
  return max(max(predictorScratch(), BORDERS_SCRATCH), max(limiter, max(MERGE_SCRATCH, SPLIT_SCRATCH)));
}
