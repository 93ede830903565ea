// Checks of two packed polynomials at their nodes, subcells and faces.

import { overAxes, placeOf, power, SIDES } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  gatherBlock,
  greatest,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  mul,
  pair,
  splat,
  sub,
} from "../../lanes";
import { lowestMean, Range, widthOf } from "../../lanes/range";
import { CELL_NODES, CELL_SUBCELLS, FACE_NODES, FACE_SUBCELLS, NODES, SUBCELLS } from "../../memory/layout";
import { CELL, nodesOf, PLANE, scratch, tracerScale } from "../../memory/slots";
import { EXTRAPOLATE, PROJECT } from "../../memory/tables";
import { interpolateLines } from "../../operators/folded";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { eachVariable, VARIABLES } from "../../systems/state";
import { MASS, POSITIVES } from "../../systems/variables";
import { isCold } from "../../transfer/cold";
import { LEAST_JUMP } from "../../tuning";
import { EXTREMA_BYTES, FACE_POINTS, findExtrema, positivesIn, rangeIn, SHEAR } from "./extrema";

/** A positive variable that is found by subtraction is round-off below this share, and its sign would depend on the order of sums. */
const ROUND_OFF: f64 = 1e-13;

const SUBCELL_LANES: i32 = CELL_SUBCELLS * LANE;

export const AT_NODES: i32 = 0;
export const AT_SUBCELLS: i32 = AT_NODES + CELL;
const AT_FACES: i32 = AT_SUBCELLS + VARIABLES * SUBCELL_LANES;
/** One variable after the operator along each axis but the last. */
const MIDWAY: i32 = AT_FACES + VARIABLES * FACE_POINTS * LANE;
export const NODE_EXTREMA: i32 = MIDWAY + (DIM - 1) * SUBCELL_LANES;
export const SUBCELL_EXTREMA: i32 = NODE_EXTREMA + EXTREMA_BYTES;
export const FACE_EXTREMA: i32 = SUBCELL_EXTREMA + EXTREMA_BYTES;
/** 1 in the lane of a cold cell, and otherwise 0. */
const COLD: i32 = FACE_EXTREMA + EXTREMA_BYTES;
const SLOTS: i32 = COLD + LANE;
const THERMAL: i32 = SLOTS + 16;
const PROJECTIONS: i32 = THERMAL + CELL;
export const POLYNOMIAL_SCRATCH: i32 = PROJECTIONS + geometry.PROJECTIONS_SCRATCH;

/** Loads the polynomials of a time level of each of two cells. @inline */
export function loadPolynomials(a: usize, b: usize, timeLevelA: usize, timeLevelB: usize): void {
  gatherBlock(scratch + AT_NODES, nodesOf(timeLevelA), nodesOf(timeLevelB), VARIABLES * CELL_NODES);
  store<Lane>(scratch, pair(f64(isCold(a)), f64(isCold(b))), COLD);
  store<usize>(scratch, a, SLOTS);
  store<usize>(scratch, b, SLOTS + 4);
}

/** Whether the loaded polynomials are physical at their nodes. It leaves the extrema there in NODE_EXTREMA. */
export function checkNodes(): Mask {
  return checked(AT_NODES, CELL_NODES, true, NODE_EXTREMA);
}

/** Whether the points are physical, and their tracers fractions. @inline */
function checked(state: i32, points: i32, inFull: bool, out: i32): Mask {
  let passed = findExtrema(scratch + state, points, ROUND_OFF, inFull, scratch + out);
  for (let k = 0; k < unrolled(TRACERS); k++) passed = both(passed, isFraction(rangeIn(out, POSITIVES + k), k));
  return passed;
}

/** The same for their subcell averages, and for their values on the faces and corners. */
export function checkSubcellsAndFaces(): Mask {
  const base = scratch;
  geometry.loadProjections(load<usize>(base, SLOTS), load<usize>(base, SLOTS + 4), base + PROJECTIONS);
  const from = nodesToInterpolate();
  for (let v = 0; v < VARIABLES; v++) {
    const nodes = from + v * PLANE;
    toSubcells(nodes, base + AT_SUBCELLS + v * SUBCELL_LANES);
    geometry.projectPacked(
      scratch + PROJECTIONS,
      v,
      DIM > 1 ? midway(1) : nodes,
      base + AT_SUBCELLS + v * SUBCELL_LANES,
    );
  }
  if (hasColdLane()) addMotion(base + AT_SUBCELLS, base + AT_SUBCELLS, SUBCELL_LANES, 1);
  return both(checked(AT_SUBCELLS, CELL_SUBCELLS, false, SUBCELL_EXTREMA), checkFaces());
}

export function checkFaces(): Mask {
  const from = nodesToInterpolate();
  for (let v = 0; v < VARIABLES; v++) toFaces(from + v * PLANE, scratch + AT_FACES + v * FACE_POINTS * LANE);
  if (hasColdLane()) addMotion(scratch + AT_FACES, scratch + AT_FACES, FACE_POINTS * LANE, 1);
  return checked(AT_FACES, FACE_POINTS, false, FACE_EXTREMA);
}

/** @inline */
function hasColdLane(): bool {
  return system.HAS_ENERGY ? laneBits(less(splat(0), load<Lane>(scratch, COLD))) !== 0 : false;
}

/** Cold gas is interpolated by its internal energy, as it is when it is transferred. @inline */
function nodesToInterpolate(): usize {
  const cold = hasColdLane();
  if (cold) addMotion(scratch + AT_NODES, scratch + THERMAL, PLANE, -1);
  return scratch + (cold ? THERMAL : AT_NODES);
}

/** Adds `sign` times the kinetic energy, in the lanes of cold cells. */
function addMotion(from: usize, to: usize, plane: i32, sign: f64): void {
  const cold = less(splat(0), load<Lane>(scratch, COLD));
  for (let at = 0; system.HAS_ENERGY && at < plane; at += LANE) {
    const q = eachVariable((k) => load<Lane>(from + at + k * plane));
    const changed = system.withKineticEnergy(q, splat(sign));
    for (let k = 0; k < unrolled(VARIABLES); k++) store<Lane>(to + at + k * plane, choose(cold, changed[k], q[k]));
  }
}

function midway(done: i32): usize {
  return scratch + MIDWAY + (done - 1) * SUBCELL_LANES;
}

/** Projects one packed variable onto the subcells, from the last axis to the first. @inline */
export function toSubcells(nodes: usize, subcells: usize): void {
  for (let done = 0; done < unrolled(DIM); done++) {
    const from = done === 0 ? nodes : midway(done);
    const to = done === DIM - 1 ? subcells : midway(done + 1);
    interpolateLines(PROJECT, power(NODES, DIM - 1 - done), power(SUBCELLS, done), NODES, SUBCELLS, from, to);
  }
}

/** Extrapolates to the two faces across each axis. Then it extrapolates the first two faces to the corners. @inline */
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
 * How low the mass per volume can reach between subcell centres. A parabola dips below an average by a sixth of the second
 * difference at most, and this allows twice that.
 */
export function lowestBetweenSubcells(): Lane {
  let lowest = splat(Infinity);
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const at = scratch + AT_SUBCELLS + MASS * SUBCELL_LANES + (row * SUBCELLS + i) * LANE;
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

/** Whether the nodes' ranges alone prove that other points are physical. Those overshoot by the table's entry `limit` at most. @inline */
export function nodesProvePhysical(limit: usize): Mask {
  const positives = positivesIn(NODE_EXTREMA);
  const overshoot = load<Lane>(limit);
  let proven = system.provenPhysical(positives, load<Lane>(scratch + NODE_EXTREMA, SHEAR), overshoot);
  for (let k = 0; k < unrolled(TRACERS); k++) {
    const fraction = rangeIn(NODE_EXTREMA, POSITIVES + k);
    const reach = mul(mul(overshoot, widthOf(fraction)), div(positives[0].high, lowestMean(positives[0], overshoot)));
    proven = both(proven, isFraction({ low: sub(fraction.low, reach), high: add(fraction.high, reach) }, k));
  }
  return proven;
}

/** Whether a tracer stays between 0 and its greatest value in the run's data. Between the checked points it strays twice as far. */
function isFraction(range: Range, tracer: i32): Mask {
  const scale = tracerScale(POSITIVES + tracer);
  const slack = mul(splat(0.5 * LEAST_JUMP), scale);
  return both(less(sub(splat(0), slack), range.low), less(range.high, add(scale, slack)));
}
