// Operators on one line of one cell, for all its variables. Here the two lanes hold two variables.
// A line is an address, the stride from point to point, and the plane from variable to variable, all in bytes.
// `radii` is the body of a cell whose radius the line runs along, or 0.

import { add, gather, LANES, Lane, mul, mulAdd, scatter, splat, sub } from "../lanes";
import { BODY_FIT_SHIFT, BODY_PROJECT_SHIFT, FIT, HALVE, MERGE, NODES, PROJECT, SUBCELLS, VARIABLES } from "../layout";
import { entry, partner } from "../slots";
import { applyFolded, INTERPOLATES } from "./folded";
import { keepTotal } from "./radial";

/** The row times the line's excess over `origin`: measuring from a value of the line keeps constants exact. @inline */
function weighExcess(row: usize, from: usize, gap: i32, stride: i32, origin: Lane): Lane {
  let sum = splat(0);
  for (let j = 0; j < unrolled(NODES); j++) {
    const at = from + j * stride;
    sum = mulAdd(load<Lane>(entry(row, j)), sub(gather(at, at + gap), origin), sum);
  }
  return sum;
}

/** Applies a row whose entries sum to `total`, 0 or 1, to a line of nodes. @inline */
export function weighLine(row: usize, total: f64, from: usize, stride: i32, plane: i32, to: usize, toPlane: i32): void {
  for (let pair = 0; pair < unrolled((VARIABLES + LANES - 1) / LANES); pair++) {
    const v = pair * LANES;
    const w = partner(v, VARIABLES);
    const origin = gather(from + v * plane, from + w * plane);
    const excess = weighExcess(row, from + v * plane, (w - v) * plane, stride, origin);
    scatter(to + v * toPlane, to + w * toPlane, add(mul(splat(total), origin), excess));
  }
}

/** From nodes to subcell averages. */
export function projectLine(
  radii: usize,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  foldVariables(PROJECT, NODES, SUBCELLS, from, stride, plane, to, toStride, toPlane);
  if (RADIAL > 0 && radii)
    keepTotal(radii + BODY_PROJECT_SHIFT, NODES, SUBCELLS, from, stride, plane, to, toStride, toPlane);
}

/** From subcell averages to the nodes of their least-squares fit, which has the same mean. */
export function fitLine(
  radii: usize,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  foldVariables(FIT, SUBCELLS, NODES, from, stride, plane, to, toStride, toPlane);
  if (RADIAL > 0 && radii)
    keepTotal(radii + BODY_FIT_SHIFT, SUBCELLS, NODES, from, stride, plane, to, toStride, toPlane);
}

/** @inline */
function foldVariables(
  table: usize,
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
    const input = from + v * plane;
    const output = to + v * toPlane;
    applyFolded(
      table,
      INTERPOLATES,
      inputs,
      outputs,
      (j) => gather(input + j * stride, input + j * stride + gap * plane),
      (i, value) => scatter(output + i * toStride, output + i * toStride + gap * toPlane, value),
    );
  }
}

/** From a line's nodes to those of its lower (0) or upper (1) half, which is the lower half's mirror image. */
export function halveLine(
  half: i32,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  const start = from + half * (NODES - 1) * stride;
  for (let i = 0; i < NODES; i++) {
    const target = to + (half ? NODES - 1 - i : i) * toStride;
    weighLine(entry(HALVE, i * NODES), 1, start, half ? -stride : stride, plane, target, toPlane);
  }
}

/** Projects the polynomials of a line's two halves onto one. */
export function mergeLine(
  low: usize,
  high: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  const last = (NODES - 1) * stride;
  for (let v = 0; v < VARIABLES; v += LANES) {
    const w = partner(v, VARIABLES);
    const gap = (w - v) * plane;
    const lower = low + v * plane;
    const upper = high + v * plane;
    const origin = mul(splat(0.5), add(gather(lower + last, lower + last + gap), gather(upper, upper + gap)));
    for (let i = 0; i < NODES; i++) {
      const fromLower = weighExcess(entry(MERGE, i * NODES), lower, gap, stride, origin);
      const fromUpper = weighExcess(entry(MERGE, (NODES - 1 - i) * NODES), upper + last, gap, -stride, origin);
      const target = to + i * toStride;
      scatter(target + v * toPlane, target + w * toPlane, add(origin, add(fromLower, fromUpper)));
    }
  }
}
