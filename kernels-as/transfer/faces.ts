// The line operators applied to a side of a cell, which is a point in 1D, a line in 2D and a square in 3D.
// Values at its nodes are laid out as in a trace. For `radialTables`, see lines.ts.

import { halfOf } from "../grid";
import { FACE_NODES, FACE_PLANE, NODES, SUBCELLS } from "../memory/layout";
import { scratch } from "../memory/slots";
import { copyState, VARIABLES } from "../systems/state";
import { fitLine, halveLine, mergeLine, projectLine } from "./lines";

/** In 3D, a side after the operator along its first axis. It lies at the start of the scratch, and callers keep to what follows. */
const HALFWAY_PLANE: i32 = 16 * FACE_NODES;
export const FACES_SCRATCH: i32 = DIM > 2 ? VARIABLES * HALFWAY_PLANE : 0;

/** Maps each of a square's `rows` along its first axis, and then each of the `columns` that this gives. */
function mapSquare(
  rows: i32,
  columns: i32,
  first: (row: i32, to: usize) => void,
  second: (column: i32, from: usize, stride: i32) => void,
): void {
  for (let row = 0; row < rows; row++) first(row, scratch + 8 * row * columns);
  for (let column = 0; column < columns; column++) second(column, scratch + 8 * column, 8 * columns);
}

/** From nodes to subcell averages, which lie `stride` apart along the side's first axis and `row` along its second. @inline */
export function projectFace(radialTables: usize, from: usize, to: usize, stride: i32, row: i32, plane: i32): void {
  if (DIM === 1) copyState(from, FACE_PLANE, to, plane);
  else if (DIM === 2) projectLine(radialTables, from, 8, FACE_PLANE, to, stride, plane);
  else {
    mapSquare(
      NODES,
      SUBCELLS,
      (j, halfway) => projectLine(0, from + 8 * j * NODES, 8, FACE_PLANE, halfway, 8, HALFWAY_PLANE),
      (i, halfway, step) => projectLine(0, halfway, step, HALFWAY_PLANE, to + i * stride, row, plane),
    );
  }
}

/** The reverse, from positions that lie `stride` apart. @inline */
export function fitFace(radialTables: usize, from: usize, stride: i32, plane: i32, to: usize): void {
  if (DIM === 1) copyState(from, plane, to, FACE_PLANE);
  else if (DIM === 2) fitLine(radialTables, from, stride, plane, to, 8, FACE_PLANE);
  else {
    mapSquare(
      SUBCELLS,
      NODES,
      (j, halfway) => fitLine(0, from + j * SUBCELLS * stride, stride, plane, halfway, 8, HALFWAY_PLANE),
      (i, halfway, step) => fitLine(0, halfway, step, HALFWAY_PLANE, to + 8 * i, 8 * NODES, FACE_PLANE),
    );
  }
}

/** From a side's nodes to those of one of its children. @inline */
export function halveFace(child: i32, from: usize, to: usize): void {
  if (DIM === 1) copyState(from, FACE_PLANE, to, FACE_PLANE);
  else if (DIM === 2) halveLine(child, from, 8, FACE_PLANE, to, 8, FACE_PLANE);
  else {
    mapSquare(
      NODES,
      NODES,
      (j, halfway) => halveLine(halfOf(child, 0), from + 8 * j * NODES, 8, FACE_PLANE, halfway, 8, HALFWAY_PLANE),
      (i, halfway, step) =>
        halveLine(halfOf(child, 1), halfway, step, HALFWAY_PLANE, to + 8 * i, 8 * NODES, FACE_PLANE),
    );
  }
}

/** From the nodes of all its children, `apart` bytes apart, to its own. @inline */
export function mergeFace(radialTables: usize, from: usize, apart: i32, to: usize): void {
  if (DIM === 1) copyState(from, FACE_PLANE, to, FACE_PLANE);
  else if (DIM === 2) mergeLine(radialTables, from, from + apart, 8, FACE_PLANE, to, 8, FACE_PLANE);
  else {
    mapSquare(
      2 * NODES,
      NODES,
      (j, halfway) => {
        const low = from + 2 * (j / NODES) * apart + 8 * (j % NODES) * NODES;
        mergeLine(0, low, low + apart, 8, FACE_PLANE, halfway, 8, HALFWAY_PLANE);
      },
      (i, low, step) => mergeLine(0, low, low + NODES * step, step, HALFWAY_PLANE, to + 8 * i, 8 * NODES, FACE_PLANE),
    );
  }
}
