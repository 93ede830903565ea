// The packed traces of two cells, as the predictor keeps them: for each side, the state and then the flux.

import { lineStart } from "../grid";
import { LANE } from "../lanes";
import { FACE_NODES, NODES } from "../memory/layout";
import { PLANE } from "../memory/slots";
import { VARIABLES } from "../systems/state";
import { rotated } from "../systems/variables";

/** The bytes of one variable on a side, the start of the flux in a trace, and the bytes of a side's whole trace. */
export const FACE: i32 = FACE_NODES * LANE;
export const FLUX_PART: i32 = VARIABLES * FACE;
export const SIDE_TRACE: i32 = 2 * FLUX_PART;

/** Visits each variable's lines along an axis, with their offsets in a CELL and in the trace on their low side. */
export function eachLineToSides(axis: i32, visit: (inCell: i32, inTraces: i32, variable: i32) => void): void {
  for (let v = 0; v < VARIABLES; v++) {
    const trace = 2 * axis * SIDE_TRACE + rotated(v, axis) * FACE;
    for (let line = 0; line < FACE_NODES; line++) {
      visit(v * PLANE + lineStart(axis, line, NODES, NODES) * LANE, trace + line * LANE, v);
    }
  }
}
