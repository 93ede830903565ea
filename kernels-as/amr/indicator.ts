import { fold } from "../grid";
import { div, gatherBlock, greatest, Lane, mul, scatter } from "../lanes";
import { CELL_NODES, SLOT_INDICATOR } from "../memory/layout";
import { current, eachPair, entry, nodesOf, PLANE, scratch } from "../memory/slots";
import { TRACER_SCALES } from "../memory/tables";
import { meanOf, topMode } from "../operators/modes";
import * as system from "../systems";
import { eachVariable, VARIABLES } from "../systems/state";
import { TRACER } from "../systems/variables";
import { fitIfTroubled } from "../transfer/cells";

/** An odd or an even profile has only one of the top two modes, so both count. Up to degree 3 the second is mere slope or curvature. */
const MODES: i32 = DEGREE > 3 ? 2 : 1;

/**
 * How poorly each cell resolves its flow: the top Legendre modes of each variable, over its scale at the cell's mean
 * (after Persson and Peraire 2006). A tracer is measured against its own greatest fraction.
 */
export function indicate(list: usize, count: i32): void {
  const state = scratch;
  eachPair(list, count, (a, b) => {
    fitIfTroubled(a, b);
    gatherBlock(state, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
    const scales = system.scalesOf(eachVariable((k) => meanOf(state + k * PLANE)));
    const roughness = (k: i32) =>
      div(
        fold(MODES, (below) => topMode(state + k * PLANE, below), greatest),
        k < TRACER ? scales[k] : mul(scales[k], load<Lane>(entry(TRACER_SCALES, k - TRACER))),
      );
    let indicator = roughness(0);
    for (let k = 1; k < unrolled(VARIABLES); k++) {
      if (system.isIndicated(k)) indicator = greatest(indicator, roughness(k));
    }
    scatter(a + SLOT_INDICATOR, b + SLOT_INDICATOR, indicator);
  });
}
