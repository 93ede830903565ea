import { gatherBlock, LANE, LANES, Lane, mulAdd, scatterBlock, splat } from "../lanes";
import {
  CELL_NODES,
  PREDICTED,
  SIDES,
  SLICE_NODES,
  SLOT_TRACES,
  STEP_COURANT,
  TRACE_BYTES,
  VARIABLES,
} from "../layout";
import { CELL, candidate, current, item, partner, scratch, setStage } from "../slots";
import { evolve, evolveFlops } from "./index";
import {
  DIVERGENCE_FLOPS,
  divergence,
  EXTRAPOLATE_FLOPS,
  extrapolate,
  MEAN_FLUXES,
  MEAN_STATE,
  START,
  TRACES,
} from "./space";

/** Evolves each cell on its own. It leaves the time-averaged traces, and a candidate that lacks only the faces' terms. */
export function predict(list: usize, count: i32): void {
  const start = scratch + START;
  const mean = scratch + MEAN_STATE;
  for (let index = 0; index < count; index += LANES) {
    const a = item(list, index);
    const b = item(list, partner(index, count));
    gatherBlock(start, current(a) + SLICE_NODES, current(b) + SLICE_NODES, VARIABLES * CELL_NODES);
    evolve(a, b);

    extrapolate(mean, scratch + MEAN_FLUXES);
    scatterBlock(scratch + TRACES, a + SLOT_TRACES, b + SLOT_TRACES, (SIDES * TRACE_BYTES) / 8);

    // The mean state has served, so the candidate takes its place.
    divergence(scratch + MEAN_FLUXES, mean);
    const scale = splat(-load<f64>(STEP_COURANT));
    for (let at = mean; at < mean + CELL; at += LANE) {
      store<Lane>(at, mulAdd(scale, load<Lane>(at), load<Lane>(at, START - MEAN_STATE)));
    }
    scatterBlock(mean, candidate(a) + SLICE_NODES, candidate(b) + SLICE_NODES, VARIABLES * CELL_NODES);
    setStage(a, PREDICTED);
    setStage(b, PREDICTED);
  }
}

/** Floating-point operations of `predict` for each DOF update, counted from the source. */
export function predictorFlops(): f64 {
  return evolveFlops() + EXTRAPOLATE_FLOPS + DIVERGENCE_FLOPS + 2 * VARIABLES;
}
