import { FLUX_FLOPS } from "../equations/gas";
import { flushed, TRACER } from "../equations/variables";
import { gatherBlock, LANE, Lane, mulAdd, scatterBlock, splat } from "../lanes";
import {
  CELL_NODES,
  FAILED,
  FINDS_JUMPS,
  NODES,
  PREDICTED,
  SIDES,
  SLOT_SEAMS,
  STEP_TROUBLED,
  TERRAIN,
  TRACE_BYTES,
  VARIABLES,
} from "../layout";
import { findJumps } from "../limiter/jumps";
import {
  CELL,
  candidate,
  current,
  eachDuePair,
  holdsJump,
  leadingCourant,
  nodesOf,
  PLANE,
  resetJumps,
  scratch,
  setStage,
  subcellsOf,
  traceOf,
} from "../slots";
import { fitIfTroubled } from "../transfer/cells";
import { excessFluxes } from "./fluxes";
import { evolve, evolveFlops } from "./index";
import { liftByVolume, loadTerrain, saveNodalGains, subtractSources } from "./sources";
import {
  addTraceFluxes,
  divergenceFlops,
  extrapolate,
  MEAN_FLUXES,
  MEAN_STATE,
  SIDE_TRACE,
  START,
  TRACES,
  traceFlops,
  weakDivergence,
} from "./space";
import { isUniform, predictUniform } from "./uniform";

/** Evolves each cell on its own. It leaves the time-averaged traces, and the candidate that their fluxes would give. */
export function predict(list: usize, count: i32): void {
  if (load<i32>(FINDS_JUMPS) && load<i32>(STEP_TROUBLED)) findJumps(list, count);
  eachDuePair(list, count, needsPredictor, predictPair);
}

/** A cell that holds a jump has failed already. But finer neighbours read an untroubled cell's predictor. */
function needsPredictor(slot: usize): bool {
  if (!holdsJump(slot)) {
    if (isUniform(slot)) predictUniform(slot);
    return !isUniform(slot);
  }
  resetJumps(slot, -1);
  setStage(slot, FAILED);
  return load<i32>(slot, SLOT_SEAMS) !== 0 && !subcellsOf(current(slot));
}

function predictPair(a: usize, b: usize): void {
  const start = scratch + START;
  const mean = scratch + MEAN_STATE;
  const meanFluxes = scratch + MEAN_FLUXES;
  fitIfTroubled(a, b);
  gatherBlock(start, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
  if (TERRAIN > 0) loadTerrain(a, b);
  evolve(a, b);

  // A trace's flux is that of its mean state, plus the small excess of the mean flux over that.
  // Extrapolating the whole flux aliases, and adds up to 30% to the error on smooth flow.
  const work = start + CELL;
  excessFluxes(mean, meanFluxes, work);
  extrapolate(mean, work);
  addTraceFluxes();
  for (let side = 0; side < SIDES; side++) {
    scatterBlock(scratch + TRACES + side * SIDE_TRACE, traceOf(a, side), traceOf(b, side), TRACE_BYTES / 8);
  }

  weakDivergence(meanFluxes, work);
  subtractSources(mean, meanFluxes, work);
  if (RADIAL > 0) liftByVolume(a, b, meanFluxes, work);
  if (GRAVITY) saveNodalGains(a, b);
  const scale = splat(-leadingCourant());
  for (let at = start; at < work; at += LANE) store<Lane>(at, mulAdd(scale, load<Lane>(at, CELL), load<Lane>(at)));
  for (let at = start + TRACER * PLANE; TRACERS > 0 && at < work; at += LANE) store<Lane>(at, flushed(load<Lane>(at)));
  scatterBlock(start, nodesOf(candidate(a)), nodesOf(candidate(b)), VARIABLES * CELL_NODES);
  markPredicted(a);
  markPredicted(b);
}

/** @inline */
function markPredicted(slot: usize): void {
  if (!holdsJump(slot)) {
    resetJumps(slot, 0);
    setStage(slot, PREDICTED);
  }
}

/** Floating-point operations of `predict` for each DOF update, counted from the source. */
export function predictorFlops(): f64 {
  return evolveFlops() + FLUX_FLOPS + (DIM + 2) * VARIABLES + traceFlops() + divergenceFlops(NODES + 2);
}
