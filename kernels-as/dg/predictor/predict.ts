import { SIDES } from "../../grid";
import { gatherBlock, LANE, Lane, mulAdd, scatterBlock, splat } from "../../lanes";
import { CELL_NODES, FAILED, NODES, PREDICTED, SLOT_MORTARS, TRACE_BYTES } from "../../memory/layout";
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
} from "../../memory/slots";
import { SIDE_TRACE } from "../../operators/traces";
import { eachSource, geometry } from "../../sources";
import * as system from "../../systems";
import { flushed, VARIABLES } from "../../systems/state";
import { TRACER } from "../../systems/variables";
import { fitIfTroubled } from "../../transfer/cells";
import { excessFluxes } from "./fluxes";
import { evolve, evolveFlops } from "./index";
import {
  addTraceFluxes,
  divergenceFlops,
  extrapolate,
  MEAN_FLUXES,
  MEAN_STATE,
  START,
  TRACES,
  traceFlops,
  weakDivergence,
} from "./space";
import { isUniform, predictUniform } from "./uniform";

/** Evolves each cell on its own. It leaves the time-averaged traces, and the candidate that their fluxes would give. */
export function predictCells(list: usize, count: i32): void {
  eachDuePair(list, count, needsPredictor, predictPair);
}

/** A cell that is flagged for a jump fails without a try. It still needs a predictor if finer neighbours will read that. */
function needsPredictor(slot: usize): bool {
  if (!holdsJump(slot)) {
    if (isUniform(slot)) predictUniform(slot);
    return !isUniform(slot);
  }
  resetJumps(slot, -1);
  setStage(slot, FAILED);
  return load<i32>(slot, SLOT_MORTARS) !== 0 && !subcellsOf(current(slot));
}

function predictPair(a: usize, b: usize): void {
  const start = scratch + START;
  const mean = scratch + MEAN_STATE;
  const meanFluxes = scratch + MEAN_FLUXES;
  fitIfTroubled(a, b);
  gatherBlock(start, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
  eachSource((source) => source.loadNodalCoefficients(a, b));
  evolve(a, b);

  // A trace's flux is F(mean q) of the extrapolated state, plus the extrapolated difference mean F(q) − F(mean q).
  // Extrapolating the whole flux would alias, and add up to 30% to the error on smooth flow.
  const work = start + CELL;
  excessFluxes(mean, meanFluxes, work);
  extrapolate(mean, work);
  addTraceFluxes();
  for (let side = 0; side < SIDES; side++) {
    scatterBlock(scratch + TRACES + side * SIDE_TRACE, traceOf(a, side), traceOf(b, side), TRACE_BYTES / 8);
  }

  // The candidate is q − dt (div F − S), with the cell's own traces for the fluxes through its sides.
  weakDivergence(meanFluxes, work);
  eachSource((source) => source.subtractNodalTerms(mean, meanFluxes, work));
  geometry.correctLifts(a, b, meanFluxes, scratch + TRACES, work);
  eachSource((source) => source.recordNodalGains(a, b, mean));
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
  return evolveFlops() + system.FLUX_FLOPS + (DIM + 2) * VARIABLES + traceFlops() + divergenceFlops(NODES + 2);
}
