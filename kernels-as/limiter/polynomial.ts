// Checks of two packed polynomials at their nodes, subcells and faces.

import { isFraction, provenFraction, provenPhysical } from "../equations/positivity";
import { DENSITY } from "../equations/variables";
import { overAxes, placeOf, power } from "../grid";
import { add, both, gatherBlock, greatest, LANE, Lane, least, Mask, mul, splat, sub } from "../lanes";
import { loadRange } from "../lanes/range";
import {
  BODY_PROJECT_SHIFT,
  CELL_NODES,
  CELL_SUBCELLS,
  ENTRY,
  EXTRAPOLATE,
  FACE_NODES,
  FACE_SUBCELLS,
  NODES,
  PROJECT,
  SIDES,
  SUBCELLS,
  VARIABLES,
} from "../layout";
import { CELL, fromBodies, nodesOf, PLANE, scratch } from "../slots";
import { interpolateLines } from "../transfer/folded";
import { shiftOf } from "../transfer/radial";
import {
  DENSITY_RANGE,
  FACE_POINTS,
  fractionRange,
  PRESSURE_MARGIN,
  PRESSURE_RANGE,
  SHEAR,
  SURVEY_BYTES,
  survey,
} from "./survey";

const SUBCELL_LANES: i32 = CELL_SUBCELLS * LANE;

export const AT_NODES: i32 = 0;
export const AT_SUBCELLS: i32 = AT_NODES + CELL;
const AT_FACES: i32 = AT_SUBCELLS + VARIABLES * SUBCELL_LANES;
/** One variable, after each axis but the last. */
const MIDWAY: i32 = AT_FACES + VARIABLES * FACE_POINTS * LANE;
export const NODE_SURVEY: i32 = MIDWAY + (DIM - 1) * SUBCELL_LANES;
export const SUBCELL_SURVEY: i32 = NODE_SURVEY + SURVEY_BYTES;
export const FACE_SURVEY: i32 = SUBCELL_SURVEY + SURVEY_BYTES;
const SHIFTS: i32 = FACE_SURVEY + SURVEY_BYTES;
export const POLYNOMIAL_SCRATCH: i32 = SHIFTS + NODES * LANE;

/** Loads the polynomials of a slice of each of two cells. @inline */
export function loadPolynomials(a: usize, b: usize, sliceA: usize, sliceB: usize): void {
  gatherBlock(scratch + AT_NODES, nodesOf(sliceA), nodesOf(sliceB), VARIABLES * CELL_NODES);
  for (let j = 0; RADIAL > 0 && j < NODES; j++) {
    store<Lane>(scratch + j * LANE, fromBodies(a, b, BODY_PROJECT_SHIFT + j * ENTRY), SHIFTS);
  }
}

/** Surveys the loaded polynomials' nodes. */
export function checkNodes(): Mask {
  return checked(AT_NODES, CELL_NODES, true, NODE_SURVEY);
}

/** Whether the points are physical, and their tracers fractions. @inline */
function checked(state: i32, points: i32, withSpeeds: bool, out: i32): Mask {
  let passed = survey(scratch + state, points, PRESSURE_MARGIN, withSpeeds, scratch + out);
  for (let k = 0; k < unrolled(TRACERS); k++)
    passed = both(passed, isFraction(loadRange(scratch + out + fractionRange(k))));
  return passed;
}

/** Surveys the loaded polynomials' subcell averages, and their values on the faces and corners. */
export function checkSubcellsAndFaces(): Mask {
  const base = scratch;
  for (let v = 0; v < VARIABLES; v++) {
    const nodes = base + AT_NODES + v * PLANE;
    toSubcells(nodes, base + AT_SUBCELLS + v * SUBCELL_LANES);
    if (RADIAL > 0) shiftByVolume(DIM > 1 ? midway(1) : nodes, base + AT_SUBCELLS + v * SUBCELL_LANES);
  }
  return both(checked(AT_SUBCELLS, CELL_SUBCELLS, false, SUBCELL_SURVEY), checkFaces());
}

export function checkFaces(): Mask {
  for (let v = 0; v < VARIABLES; v++)
    toFaces(scratch + AT_NODES + v * PLANE, scratch + AT_FACES + v * FACE_POINTS * LANE);
  return checked(AT_FACES, FACE_POINTS, false, FACE_SURVEY);
}

/** Makes the averages those that the subcell scheme would start from: see transfer/radial.ts. @inline */
function shiftByVolume(lines: usize, subcells: usize): void {
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    const line = lines + row * NODES * LANE;
    const shift = shiftOf(
      NODES,
      (j) => load<Lane>(scratch, SHIFTS + j * LANE),
      (j) => load<Lane>(line, j * LANE),
    );
    const to = subcells + row * SUBCELLS * LANE;
    for (let i = 0; i < unrolled(SUBCELLS); i++) store<Lane>(to, add(load<Lane>(to, i * LANE), shift), i * LANE);
  }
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

/** Whether the nodes' ranges alone prove the points physical whose overshoot is the entry `limit`. @inline */
export function nodesProvePhysical(limit: usize): Mask {
  const nodes = scratch + NODE_SURVEY;
  const shear = load<Lane>(nodes, SHEAR);
  const density = loadRange(nodes + DENSITY_RANGE);
  const overshoot = load<Lane>(limit);
  let proven = provenPhysical(density, loadRange(nodes + PRESSURE_RANGE), shear, overshoot);
  for (let k = 0; k < unrolled(TRACERS); k++) {
    proven = both(proven, provenFraction(density, loadRange(nodes + fractionRange(k)), overshoot));
  }
  return proven;
}
