import { scalesOf } from "../equations/gas";
import { eachVariable, isMomentum } from "../equations/variables";
import { fold } from "../grid";
import { div, gatherBlock, greatest, scatter } from "../lanes";
import { CELL_NODES, SLOT_INDICATOR, VARIABLES } from "../layout";
import { current, eachPair, nodesOf, PLANE, scratch } from "../slots";
import { fitIfTroubled } from "./cells";
import { meanOf, topMode } from "./modes";

/** Odd and even shapes each miss one of the top two modes. At low degree the second is plain slope or curvature. */
const MODES: i32 = DEGREE > 3 ? 2 : 1;

/**
 * How poorly each cell resolves its flow: the top Legendre modes of each variable, over its scale at the cell's mean
 * (after Persson and Peraire 2006). Momentum counts for the sake of shear layers, so not in 1D.
 */
export function indicate(list: usize, count: i32): void {
  const state = scratch;
  eachPair(list, count, (a, b) => {
    fitIfTroubled(a, b);
    gatherBlock(state, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
    const scales = scalesOf(eachVariable((k) => meanOf(state + k * PLANE)));
    const roughness = (k: i32) =>
      div(
        fold(MODES, (below) => topMode(state + k * PLANE, below), greatest),
        scales[k],
      );
    let indicator = roughness(0);
    for (let k = 1; k < unrolled(VARIABLES); k++) {
      if (DIM > 1 || !isMomentum(k)) indicator = greatest(indicator, roughness(k));
    }
    scatter(a + SLOT_INDICATOR, b + SLOT_INDICATOR, indicator);
  });
}
