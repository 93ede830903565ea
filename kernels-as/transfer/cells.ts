// Line operators applied to a whole cell, one axis after another. In 2D they are applied in both orders and the results
// averaged, so that exchanging x and y gives the same bits.

import { eachLine, fold, halfOf, placeOf, power, sumOf } from "../grid";
import { add, LANE, LANES, Lane, mul, splat } from "../lanes";
import { CELL_NODES, CHILDREN, FACE_NODES, NODE_PLANE, NODES, SUBCELLS } from "../memory/layout";
import { current, item, nodesOf, scratch, subcellsOf } from "../memory/slots";
import { geometry } from "../sources";
import { copyState, VARIABLES } from "../systems/state";
import { boundDips, copyAsThermal, isCold, restoreFromThermal } from "./cold";
import { fitLine, halveLine, mergeLine, projectLine } from "./lines";

const ORDERS: i32 = DIM === 2 ? 2 : 1;
/** The largest grid is the nodes of all of a cell's children. */
const FAMILY_PLANE: i32 = 8 * CHILDREN * CELL_NODES;
const GRID_BYTES: i32 = VARIABLES * FAMILY_PLANE;
/** The scratch holds the grid after each axis but the last, and then the result of the second order. */
const MIDWAY: i32 = 0;
const OTHER_ORDERS: i32 = MIDWAY + (DIM - 1) * GRID_BYTES;
/** A cold cell's states, with their internal energy. */
const THERMAL: i32 = OTHER_ORDERS + (ORDERS - 1) * GRID_BYTES;
/** These operators use the start of the scratch. Their callers keep to what follows. */
export const CELLS_SCRATCH: i32 = (THERMAL + GRID_BYTES + 63) & ~63;
export const MERGE_SCRATCH: i32 = CELLS_SCRATCH + GRID_BYTES;

type MapLine = (axis: i32, from: usize, stride: i32, plane: i32, to: usize, toPlane: i32) => void;

function mapCell(inputs: i32, outputs: i32, cold: bool, given: usize, to: usize, mapLine: MapLine): void {
  const from = cold ? copyAsThermal(given, scratch + THERMAL, 8 * power(inputs, DIM)) : given;
  for (let first = 0; first < unrolled(ORDERS); first++) {
    const result = first === 0 ? to : scratch + OTHER_ORDERS + (first - 1) * GRID_BYTES;
    for (let done = 0; done < unrolled(DIM); done++) {
      const axis = (first + done) % DIM;
      // Of the axes that are done, this many come before this one, and the rest after it.
      const before = min(done, axis);
      const stride = power(outputs, before) * power(inputs, axis - before);
      const blocks = power(outputs, done - before) * power(inputs, DIM - 1 - axis - (done - before));
      const source = done === 0 ? from : scratch + MIDWAY + (done - 1) * GRID_BYTES;
      const target = done === DIM - 1 ? result : scratch + MIDWAY + done * GRID_BYTES;
      const lines = stride * blocks;
      eachLine(stride, blocks, inputs, outputs, (input, output) =>
        mapLine(axis, source + 8 * input, 8 * stride, 8 * lines * inputs, target + 8 * output, 8 * lines * outputs),
      );
    }
  }
  if (ORDERS > 1) averageOrders(to, 8 * VARIABLES * power(outputs, DIM));
  if (cold) {
    boundDips(from, 8 * power(inputs, DIM), to, 8 * power(outputs, DIM));
    restoreFromThermal(to, 8 * power(outputs, DIM));
  }
}

function averageOrders(to: usize, bytes: i32): void {
  const others = scratch + OTHER_ORDERS;
  const paired = (bytes / (8 * LANES)) * LANE;
  const orderAt = (order: i32, at: i32) => (order === 0 ? to + at : others + (order - 1) * GRID_BYTES + at);
  for (let at = 0; at < paired; at += LANE) {
    store<Lane>(
      to + at,
      mul(
        splat(1.0 / ORDERS),
        fold(ORDERS, (order) => load<Lane>(orderAt(order, at)), add),
      ),
    );
  }
  if (paired < bytes)
    store<f64>(to + paired, (1.0 / ORDERS) * sumOf(ORDERS, (order) => load<f64>(orderAt(order, paired))));
}

/** The subcell averages of a cell's polynomial. */
export function projectCell(slot: usize, subcells: usize): void {
  mapCell(NODES, SUBCELLS, isCold(slot), nodesOf(current(slot)), subcells, (axis, from, stride, plane, to, toPlane) =>
    projectLine(geometry.tablesOf(slot, axis), from, stride, plane, to, stride, toPlane),
  );
}

/** A troubled cell's polynomial is the fit of its subcells. Most steps do not need it, so it is made only on demand. @inline */
export function fitIfTroubled(a: usize, b: usize): void {
  if (subcellsOf(current(a))) fitCell(a);
  if (b !== a && subcellsOf(current(b))) fitCell(b);
}

function fitCell(slot: usize): void {
  mapCell(
    SUBCELLS,
    NODES,
    isCold(slot),
    subcellsOf(current(slot)),
    nodesOf(current(slot)),
    (axis, from, stride, plane, to, toPlane) =>
      fitLine(geometry.tablesOf(slot, axis), from, stride, plane, to, stride, toPlane),
  );
}

/** Prolongation: gives a child its parent's polynomial. */
export function halveCell(parent: usize, child: i32, nodes: usize): void {
  mapCell(NODES, NODES, isCold(parent), nodesOf(current(parent)), nodes, (axis, from, stride, plane, to, toPlane) =>
    halveLine(halfOf(child, axis), from, stride, plane, to, stride, toPlane),
  );
}

/** Restriction: gives a parent the projection of the polynomials of a list of children. */
export function mergeCells(children: usize, parent: usize): void {
  const family = scratch + CELLS_SCRATCH;
  let cold = false;
  for (let child = 0; child < CHILDREN; child++) {
    cold = cold || isCold(item(children, child));
    const own = nodesOf(current(item(children, child)));
    for (let row = 0; row < FACE_NODES; row++) {
      const place = (axis: i32) =>
        halfOf(child, axis) * NODES + (axis === 0 ? 0 : placeOf(row, axis - 1, NODES, DIM - 1));
      const start = family + 8 * sumOf(DIM, (axis) => place(axis) * power(2 * NODES, axis));
      for (let i = 0; i < NODES; i++) copyState(own + 8 * (row * NODES + i), NODE_PLANE, start + 8 * i, FAMILY_PLANE);
    }
  }
  const nodes = nodesOf(current(parent));
  mapCell(2 * NODES, NODES, cold, family, nodes, (axis, from, stride, plane, to, toPlane) =>
    mergeLine(geometry.tablesOf(parent, axis), from, from + NODES * stride, stride, plane, to, stride, toPlane),
  );
}
