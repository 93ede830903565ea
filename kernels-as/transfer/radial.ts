// In radial symmetry, means are by volume. The line operators stay cartesian, and each is followed by the constant
// that restores the line's total. It is of second order in a subcell's width, as the subcell scheme is.

import { axisOf, fold, placeOf, power, repeat } from "../grid";
import { add, gather, LANES, Lane, mul, scatter, splat, sub } from "../lanes";
import { BODY_NODE_VOLUMES, BODY_SUBCELL_VOLUMES, NODES, SUBCELLS, VARIABLES, WEIGHTS } from "../layout";
import { bodyOf, entry, fromBodies, partner } from "../slots";

/** The body of a cell, if its side runs along the radius. Otherwise 0. @inline */
export function radiiAlong(slot: usize, side: i32): usize {
  return RADIAL > 0 && DIM > 1 ? (axisOf(side) === 1 ? bodyOf(slot) : 0) : 0;
}

/** Adds the product of `row`, which sums to 0, with a line of `inputs` points to each of `outputs` points. @inline */
export function keepTotal(
  row: usize,
  inputs: i32,
  outputs: i32,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  for (let v = 0; v < VARIABLES; v += LANES) {
    const gap = partner(v, VARIABLES) - v;
    const input = (j: i32) => gather(from + v * plane + j * stride, from + (v + gap) * plane + j * stride);
    const shift = shiftOf(inputs, (j) => load<Lane>(entry(row, j)), input);
    for (let i = 0, at = to + v * toPlane; i < outputs; i++, at += toStride) {
      scatter(at, at + gap * toPlane, add(gather(at, at + gap * toPlane), shift));
    }
  }
}

/** Measured from the first value, so that a constant stays exact. */
export function shiftOf(inputs: i32, row: (j: i32) => Lane, input: (j: i32) => Lane): Lane {
  const origin = input(0);
  return fold(inputs - 1, (j) => mul(row(j + 1), sub(input(j + 1), origin)), add);
}

/** Visits the nodes or the subcells of two cells, with each one's weight in an integral over the product of the widths. */
export function eachWeighted(a: usize, b: usize, size: i32, visit: (point: i32, weight: Lane) => void): void {
  const plain = (place: i32) => (size === NODES ? load<Lane>(entry(WEIGHTS, place)) : splat(1.0 / SUBCELLS));
  const volumes = size === NODES ? BODY_NODE_VOLUMES : BODY_SUBCELL_VOLUMES;
  repeat(power(size, DIM - 1), (row) => {
    const across = fold(DIM, (axis) => (axis === 0 ? splat(1) : plain(placeOf(row, axis - 1, size, DIM - 1))), mul);
    for (let i = 0; i < size; i++) {
      visit(row * size + i, mul(across, RADIAL > 0 ? fromBodies(a, b, volumes + 8 * i) : plain(i)));
    }
  });
}

/** A subcell's weight along the radius. */
export function volumeOf(slot: usize, subcell: i32): f64 {
  return load<f64>(bodyOf(slot) + 8 * (subcell % SUBCELLS), BODY_SUBCELL_VOLUMES);
}
