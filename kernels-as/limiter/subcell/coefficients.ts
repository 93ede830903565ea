// A patch's points carry the sources' coefficients, in the planes after their variables. A ghost has those of the subcell
// that it stands for, so that both cells at a face find the same flux, and no flux passes a wall.

import * as sources from "../../sources";
import { eachSource } from "../../sources";
import { VARIABLES } from "../../systems/state";

/** The planes of a patch, and of a layer of ghosts. */
export const POINT_PLANES: i32 = VARIABLES + sources.COEFFICIENTS;

/** @inline */
export function copyPoint(from: usize, fromPlane: i32, to: usize, toPlane: i32): void {
  for (let k = 0; k < unrolled(POINT_PLANES); k++) store<f64>(to + k * toPlane, load<f64>(from + k * fromPlane));
}

/** Gives a point the coefficients of a cell's subcell at a byte offset, for a width `scale` times as large. @inline */
export function copyCoefficients(slot: usize, offset: i32, scale: f64, point: usize, plane: i32): void {
  eachSource((source) => source.copyCoefficients(slot, offset, scale, point, plane));
}

/** @inline */
export function reflectCoefficients(point: usize, plane: i32, axis: i32): void {
  eachSource((source) => source.reflectCoefficients(point, plane, axis));
}
