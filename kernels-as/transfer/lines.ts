// Operators on one line of one cell, for all its variables. Here the two lanes hold two variables.
// A line is an address, the stride from point to point, and the plane from variable to variable, all in bytes.
// `radialTables` are the geometry's tables for a line that runs along a radius, or 0.

import { add, gather, LANES, Lane, mul, mulAdd, scatter, splat, sub } from "../lanes";
import { NODES, SUBCELLS } from "../memory/layout";
import { entry, partner } from "../memory/slots";
import { FIT, HALVE, MERGE, PROJECT } from "../memory/tables";
import { applyFolded, INTERPOLATES } from "../operators/folded";
import { lineAt } from "../operators/line";
import { geometry } from "../sources";
import { VARIABLES } from "../systems/state";

/** The product of a row with the line less `origin`. Measuring from one of the line's values keeps a constant exact. @inline */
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
  radialTables: usize,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  if (geometry.isRadial(radialTables))
    geometry.projectRadially(radialTables, lineAt(from, stride, plane), lineAt(to, toStride, toPlane), 0, SUBCELLS);
  else foldVariables(PROJECT, NODES, SUBCELLS, from, stride, plane, to, toStride, toPlane);
}

/** From subcell averages to the nodes of their least-squares fit, which has the same mean. */
export function fitLine(
  radialTables: usize,
  from: usize,
  stride: i32,
  plane: i32,
  to: usize,
  toStride: i32,
  toPlane: i32,
): void {
  if (geometry.isRadial(radialTables))
    geometry.fitRadially(radialTables, lineAt(from, stride, plane), lineAt(to, toStride, toPlane));
  else foldVariables(FIT, SUBCELLS, NODES, from, stride, plane, to, toStride, toPlane);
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
  radialTables: usize,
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
  geometry.keepMergedTotal(
    radialTables,
    lineAt(low, stride, plane),
    lineAt(high, stride, plane),
    lineAt(to, toStride, toPlane),
  );
}
