// The line operators applied to a side of a cell, which is a point in 1D and a line in 2D.

import { copyState } from "../equations/variables";
import { FACE_PLANE } from "../layout";
import { fitLine, halveLine, mergeLine, projectLine } from "./lines";

const IS_POINT: bool = DIM === 1;

/** From nodes, laid out as in a trace, to subcell averages. @inline */
export function projectFace(from: usize, to: usize, toStride: i32, toPlane: i32): void {
  if (IS_POINT) copyState(from, FACE_PLANE, to, toPlane);
  else projectLine(from, 8, FACE_PLANE, to, toStride, toPlane);
}

/** The reverse. @inline */
export function fitFace(from: usize, stride: i32, plane: i32, to: usize): void {
  if (IS_POINT) copyState(from, plane, to, FACE_PLANE);
  else fitLine(from, stride, plane, to, 8, FACE_PLANE);
}

/** From a side's nodes to those of one of its children. @inline */
export function halveFace(child: i32, from: usize, to: usize): void {
  if (IS_POINT) copyState(from, FACE_PLANE, to, FACE_PLANE);
  else halveLine(child, from, 8, FACE_PLANE, to, 8, FACE_PLANE);
}

/** From the nodes of all its children, `apart` bytes apart, to its own. @inline */
export function mergeFace(from: usize, apart: i32, to: usize): void {
  if (IS_POINT) copyState(from, FACE_PLANE, to, FACE_PLANE);
  else mergeLine(from, from + apart, 8, FACE_PLANE, to, 8, FACE_PLANE);
}
