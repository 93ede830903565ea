// The trace outside a side of the domain.

import { axisOf, fromSide, inward } from "../grid";
import {
  BOUNDARY_TIMES,
  FACE_NODES,
  FACE_PLANE,
  NODE_PLANE,
  NODES,
  OUTFLOW,
  POINT_BYTES,
  POINT_KIND,
  PRESCRIBED,
  TRACE_BYTES,
  TRACE_FLUX,
  WALL,
} from "../memory/layout";
import { blockOf, current, entry, kindOf, linkOf, nodesOf, traceOf } from "../memory/slots";
import { BOUNDARY_WEIGHTS, EDGE_LESS_TRACE } from "../memory/tables";
import { writeConserved, writeNormalFlux } from "../systems/points";
import { VARIABLES } from "../systems/state";
import { isMirrored, rotated } from "../systems/variables";
import { weighLine } from "../transfer/lines";

/** Writes it to `outside`. `work` has room for a trace. */
export function boundaryTrace(slot: usize, side: i32, outside: usize, work: usize): void {
  const link = linkOf(slot, side);
  for (let node = 0; node < FACE_NODES; node++) {
    const point = blockOf(link) + node * POINT_BYTES;
    let kind = kindOf(link);
    if (kind === PRESCRIBED) kind = load<i32>(point, POINT_KIND);
    if (kind === WALL) mirror(traceOf(slot, side) + 8 * node, outside + 8 * node);
    else if (kind === OUTFLOW) continueOutwards(slot, side, node, outside + 8 * node, work);
    else averageInTime(point, axisOf(side), outside + 8 * node, work);
  }
}

function mirror(inside: usize, outside: usize): void {
  for (let v = 0; v < VARIABLES; v++) {
    const sign: f64 = isMirrored(v, 0) ? -1 : 1;
    store<f64>(outside + v * FACE_PLANE, sign * load<f64>(inside + v * FACE_PLANE));
    store<f64>(outside + v * FACE_PLANE, -sign * load<f64>(inside + v * FACE_PLANE, TRACE_FLUX), TRACE_FLUX);
  }
}

/**
 * The state outside an outflow side is the outermost subcell average. The trace itself would give no upwinding where gas
 * flows in. The average's offset from the trace is added to the time-averaged trace, so that a flow which varies only
 * along the side does not feel the boundary.
 */
function continueOutwards(slot: usize, side: i32, node: i32, outside: usize, work: usize): void {
  const inside = traceOf(slot, side) + 8 * node;
  const line = nodesOf(current(slot)) + fromSide(side, 0, node, NODES, NODES);
  weighLine(EDGE_LESS_TRACE, 0, line, inward(side, NODES), NODE_PLANE, work, FACE_PLANE);
  for (let v = 0; v < VARIABLES; v++) {
    const at = rotated(v, axisOf(side)) * FACE_PLANE;
    store<f64>(outside + at, load<f64>(inside + at) + load<f64>(work + v * FACE_PLANE));
  }
  writeNormalFlux(outside, outside + TRACE_FLUX, FACE_PLANE);
  writeNormalFlux(inside, work + TRACE_FLUX, FACE_PLANE);
  for (let at = TRACE_FLUX; at < TRACE_BYTES; at += FACE_PLANE) {
    store<f64>(outside + at, load<f64>(inside + at) + (load<f64>(outside + at) - load<f64>(work + at)));
  }
}

function averageInTime(point: usize, axis: i32, outside: usize, work: usize): void {
  for (let time = 0; time < BOUNDARY_TIMES; time++) {
    writeConserved(point + time * FACE_NODES * POINT_BYTES, axis, work, FACE_PLANE);
    writeNormalFlux(work, work + TRACE_FLUX, FACE_PLANE);
    const weight = load<f64>(entry(BOUNDARY_WEIGHTS, time));
    for (let at = 0; at < TRACE_BYTES; at += FACE_PLANE) {
      store<f64>(outside + at, (time ? load<f64>(outside + at) : 0) + weight * load<f64>(work + at));
    }
  }
}
