// Lifting spreads a side's flux over a cell's nodes. Along a radius it goes by the side's area and the nodes' volumes.

import { add, gatherBlock, LANE, Lane, mul, splat, sub } from "../../lanes";
import { NODES } from "../../memory/layout";
import { bodyOf, courantAlong, entry, fromBodies, leadingCourant } from "../../memory/slots";
import { EXTRAPOLATE, LIFT } from "../../memory/tables";
import { applyFolded, INTERPOLATES } from "../../operators/folded";
import { eachLineToSides, FLUX_PART, SIDE_TRACE } from "../../operators/traces";
import { BODY_LIFTS, IS_RADIAL, SWIRLING, TABLE_BYTES, tablesFor } from "./layout";

export const LIFTS_SCRATCH: i32 = (IS_RADIAL + SWIRL) * 2 * NODES * LANE;

/** Copies two cells' radial lifts to `lifts`. @inline */
export function loadLifts(a: usize, b: usize, lifts: usize): void {
  for (let set = 0; set < unrolled(IS_RADIAL + SWIRL); set++) {
    const table = BODY_LIFTS + set * TABLE_BYTES;
    gatherBlock(lifts + set * 2 * NODES * LANE, bodyOf(a) + table, bodyOf(b) + table, 2 * NODES);
  }
}

/** The factor by which the node at a place along an axis takes a variable's flux from the low (0) or high (1) side. @inline */
export function liftAt(lifts: usize, variable: i32, axis: i32, high: i32, place: i32): Lane {
  if (RADIAL === 0 || axis > 0) return cartesianLift(high, place);
  return load<Lane>(lifts + ((SWIRL && variable === SWIRLING ? 2 * NODES : 0) + high * NODES + place) * LANE);
}

/** @inline */
function cartesianLift(high: i32, place: i32): Lane {
  return load<Lane>(entry(LIFT, high ? NODES - 1 - place : place));
}

/**
 * The predictor's weak divergence has lifted the difference between each trace's flux and the nodal flux extrapolated
 * there, as a cartesian cell would. This corrects `rates` to the radial lifts, which the corrector uses too.
 */
export function correctLifts(a: usize, b: usize, fluxes: usize, traces: usize, rates: usize): void {
  if (RADIAL === 0) return;
  const scale = splat(courantAlong(0) / leadingCourant());
  const excessFor = (tables: i32) =>
    registers(2, (high) =>
      registers(NODES, (i) =>
        mul(scale, sub(fromBodies(a, b, BODY_LIFTS + tables + 8 * (high * NODES + i)), cartesianLift(high, i))),
      ),
    );
  const common = excessFor(0);
  eachLineToSides(0, (inCell, inTraces, variable) => {
    const lifts = SWIRL ? excessFor(tablesFor(variable)) : common;
    const jumps = registers(2, (high) => load<Lane>(traces + inTraces, FLUX_PART + high * SIDE_TRACE));
    applyFolded(
      EXTRAPOLATE,
      INTERPOLATES,
      NODES,
      2,
      (j) => load<Lane>(fluxes + inCell, j * LANE),
      (high, value) => {
        jumps[high] = sub(jumps[high], value);
      },
    );
    for (let i = 0; i < unrolled(NODES); i++) {
      const lifted = sub(mul(lifts[1][i], jumps[1]), mul(lifts[0][i], jumps[0]));
      store<Lane>(rates + inCell, add(load<Lane>(rates + inCell, i * LANE), lifted), i * LANE);
    }
  });
}
