// Checks of two packed polynomials at their nodes, subcells and faces.

import { provenPhysical } from "../equations/positivity";
import { DENSITY } from "../equations/variables";
import { overAxes, placeOf, power } from "../grid";
import { add, both, gatherBlock, greatest, LANE, Lane, least, Mask, mul, splat, sub } from "../lanes";
import { loadRange } from "../lanes/range";
import {
  CELL_NODES,
  CELL_SUBCELLS,
  EXTRAPOLATE,
  FACE_NODES,
  FACE_SUBCELLS,
  NODES,
  OVERSHOOT,
  PROJECT,
  SIDES,
  SUBCELLS,
  VARIABLES,
} from "../layout";
import { CELL, nodesOf, PLANE, scratch } from "../slots";
import { interpolateLines } from "../transfer/folded";
import { DENSITY_RANGE, FACE_POINTS, PRESSURE_MARGIN, PRESSURE_RANGE, SHEAR, SURVEY_BYTES, survey } from "./survey";

const SUBCELL_LANES: i32 = CELL_SUBCELLS * LANE;

export const AT_NODES: i32 = 0;
export const AT_SUBCELLS: i32 = AT_NODES + CELL;
const AT_FACES: i32 = AT_SUBCELLS + VARIABLES * SUBCELL_LANES;
/** One variable, after each axis but the last. */
const MIDWAY: i32 = AT_FACES + VARIABLES * FACE_POINTS * LANE;
export const NODE_SURVEY: i32 = MIDWAY + (DIM - 1) * SUBCELL_LANES;
export const SUBCELL_SURVEY: i32 = NODE_SURVEY + SURVEY_BYTES;
export const FACE_SURVEY: i32 = SUBCELL_SURVEY + SURVEY_BYTES;
export const POLYNOMIAL_SCRATCH: i32 = FACE_SURVEY + SURVEY_BYTES;

/** Loads two slices' polynomials, and surveys their nodes. */
export function checkNodes(sliceA: usize, sliceB: usize): Mask {
  gatherBlock(scratch + AT_NODES, nodesOf(sliceA), nodesOf(sliceB), VARIABLES * CELL_NODES);
  return survey(scratch + AT_NODES, CELL_NODES, PRESSURE_MARGIN, true, scratch + NODE_SURVEY);
}

/** Surveys the loaded polynomials' subcell averages, and their values on the faces and corners. */
export function checkSubcellsAndFaces(): Mask {
  const base = scratch;
  for (let v = 0; v < VARIABLES; v++) {
    toSubcells(base + AT_NODES + v * PLANE, base + AT_SUBCELLS + v * SUBCELL_LANES);
    toFaces(base + AT_NODES + v * PLANE, base + AT_FACES + v * FACE_POINTS * LANE);
  }
  return both(
    survey(base + AT_SUBCELLS, CELL_SUBCELLS, PRESSURE_MARGIN, false, base + SUBCELL_SURVEY),
    survey(base + AT_FACES, FACE_POINTS, PRESSURE_MARGIN, false, base + FACE_SURVEY),
  );
}

function midway(done: i32): usize {
  return scratch + MIDWAY + (done - 1) * SUBCELL_LANES;
}

/** From the last axis to the first. @inline */
export function toSubcells(nodes: usize, subcells: usize): void {
  for (let done = 0; done < unrolled(DIM); done++) {
    const from = done === 0 ? nodes : midway(done);
    const to = done === DIM - 1 ? subcells : midway(done + 1);
    interpolateLines(PROJECT, power(NODES, DIM - 1 - done), power(SUBCELLS, done), NODES, SUBCELLS, from, to);
  }
}

/** The two faces across each axis, then the corners, from the faces across the first. @inline */
function toFaces(nodes: usize, faces: usize): void {
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const to = faces + 2 * axis * FACE_NODES * LANE;
    interpolateLines(EXTRAPOLATE, power(NODES, axis), power(NODES, DIM - 1 - axis), NODES, 2, nodes, to);
  }
  for (let axis = 1; axis < unrolled(DIM); axis++) {
    const from = axis === 1 ? faces : midway(axis - 1);
    const to = axis === DIM - 1 ? faces + SIDES * FACE_NODES * LANE : midway(axis);
    interpolateLines(EXTRAPOLATE, 1 << axis, power(NODES, DIM - 1 - axis), NODES, 2, from, to);
  }
}

/**
 * How low the density can reach between subcell centres. A parabola dips below an average by a sixth of the second
 * difference at most, and this allows twice that.
 */
export function lowestBetweenSubcells(): Lane {
  let lowest = splat(Infinity);
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const at = scratch + AT_SUBCELLS + DENSITY * SUBCELL_LANES + (row * SUBCELLS + i) * LANE;
      const bend = overAxes((axis) => {
        const place = axis === 0 ? i : placeOf(row, axis - 1, SUBCELLS, DIM - 1);
        const stride = power(SUBCELLS, axis) * LANE;
        // The outermost subcells take the second difference of the next.
        return upwardBend(at + (i32(place === 0) - i32(place === SUBCELLS - 1)) * stride, stride);
      });
      lowest = least(lowest, sub(load<Lane>(at), mul(splat(1.0 / 3), bend)));
    }
  }
  return lowest;
}

/** @inline */
function upwardBend(at: usize, stride: i32): Lane {
  const middle = load<Lane>(at);
  return greatest(splat(0), sub(add(load<Lane>(at - stride), load<Lane>(at + stride)), add(middle, middle)));
}

/** Whether the nodes' ranges alone prove that the subcells and faces are physical. @inline */
export function nodesProvePhysical(): Mask {
  const nodes = scratch + NODE_SURVEY;
  const shear = load<Lane>(nodes, SHEAR);
  return provenPhysical(
    loadRange(nodes + DENSITY_RANGE),
    loadRange(nodes + PRESSURE_RANGE),
    shear,
    load<Lane>(OVERSHOOT),
  );
}
