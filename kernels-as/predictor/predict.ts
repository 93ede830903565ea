import { FLUX_FLOPS } from "../equations/gas";
import { gatherBlock, LANE, Lane, mulAdd, scatterBlock, splat } from "../lanes";
import { CELL_NODES, NODES, PREDICTED, SIDES, STEP_COURANT, TRACE_BYTES, VARIABLES } from "../layout";
import { CELL, candidate, current, eachPair, nodesOf, scratch, setStage, traceOf } from "../slots";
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

/** Evolves each cell on its own. It leaves the time-averaged traces, and the candidate that their fluxes would give. */
export function predict(list: usize, count: i32): void {
  const start = scratch + START;
  const mean = scratch + MEAN_STATE;
  const meanFluxes = scratch + MEAN_FLUXES;
  eachPair(list, count, (a, b) => {
    gatherBlock(start, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
    evolve(a, b);

    // A trace's flux is that of its mean state, plus the small excess of the mean flux over that.
    // Extrapolating the whole flux aliases, and adds up to 30% to the error on smooth flow.
    excessFluxes(mean, meanFluxes, start + CELL);
    extrapolate(mean, start + CELL);
    addTraceFluxes();
    scatterBlock(scratch + TRACES, traceOf(a, 0), traceOf(b, 0), (SIDES * TRACE_BYTES) / 8);

    // The mean state has served, so the candidate takes its place.
    weakDivergence(meanFluxes, mean);
    const scale = splat(-load<f64>(STEP_COURANT));
    for (let at = mean; at < mean + CELL; at += LANE) {
      store<Lane>(at, mulAdd(scale, load<Lane>(at), load<Lane>(at, START - MEAN_STATE)));
    }
    scatterBlock(mean, nodesOf(candidate(a)), nodesOf(candidate(b)), VARIABLES * CELL_NODES);
    setStage(a, PREDICTED);
    setStage(b, PREDICTED);
  });
}

/** Floating-point operations of `predict` for each DOF update, counted from the source. */
export function predictorFlops(): f64 {
  return evolveFlops() + FLUX_FLOPS + (DIM + 2) * VARIABLES + traceFlops() + divergenceFlops(NODES + 2);
}
