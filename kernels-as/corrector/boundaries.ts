// The trace outside a side of the domain.

import { writeConserved, writeNormalFlux } from "../equations/points";
import { mirrored, rotated } from "../equations/variables";
import { axisOf, fromSide, inward } from "../grid";
import {
  BOUNDARY_TIMES,
  BOUNDARY_WEIGHTS,
  EDGE_LESS_TRACE,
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
  VARIABLES,
  WALL,
} from "../layout";
import { blockOf, current, entry, kindOf, linkOf, nodesOf, traceOf } from "../slots";
import { weighLine } from "../transfer/lines";

/** `work` has room for a trace. */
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
    const sign: f64 = v === mirrored(0) ? -1 : 1;
    store<f64>(outside + v * FACE_PLANE, sign * load<f64>(inside + v * FACE_PLANE));
    store<f64>(outside + v * FACE_PLANE, -sign * load<f64>(inside + v * FACE_PLANE, TRACE_FLUX), TRACE_FLUX);
  }
}

/**
 * Outside lies the outermost subcell average, since the trace itself gives no upwinding where gas flows in.
 * It is taken as an offset from the time-averaged trace, so that a flow along the side feels no boundary.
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
