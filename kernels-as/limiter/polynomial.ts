// Checks of two packed polynomials at their nodes, subcells and faces.

import { add, both, div, gatherBlock, greatest, LANE, Lane, least, less, Mask, mul, splat, sub } from "../lanes";
import {
  CELL_NODES,
  CELL_SUBCELLS,
  ENERGY_PER_PRESSURE,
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
import { applyFolded, INTERPOLATES } from "../transfer/folded";
import { P_MAX, P_MIN, PRESSURE_MARGIN, RHO_MAX, RHO_MIN, SHEAR, SURVEY_BYTES, survey } from "./survey";

const SUBCELL_LANES: i32 = CELL_SUBCELLS * LANE;
/** The face nodes and, in 2D, the corners. */
const FACE_POINTS: i32 = SIDES * FACE_NODES + (DIM === 2 ? 4 : 0);

const AT_NODES: i32 = 0;
export const AT_SUBCELLS: i32 = AT_NODES + CELL;
const AT_FACES: i32 = AT_SUBCELLS + VARIABLES * SUBCELL_LANES;
const MIDWAY: i32 = AT_FACES + VARIABLES * FACE_POINTS * LANE;
export const NODE_SURVEY: i32 = MIDWAY + NODES * FACE_SUBCELLS * LANE;
export const SUBCELL_SURVEY: i32 = NODE_SURVEY + SURVEY_BYTES;
export const FACE_SURVEY: i32 = SUBCELL_SURVEY + SURVEY_BYTES;
export const POLYNOMIAL_SCRATCH: i32 = FACE_SURVEY + SURVEY_BYTES;

/** Loads two slices' polynomials, and surveys their nodes. */
export function checkNodes(sliceA: usize, sliceB: usize): Mask {
  gatherBlock(scratch + AT_NODES, nodesOf(sliceA), nodesOf(sliceB), VARIABLES * CELL_NODES);
  return survey(scratch + AT_NODES, CELL_NODES, PLANE, PRESSURE_MARGIN, true, scratch + NODE_SURVEY);
}

/** Surveys the loaded polynomials' subcell averages and traces. */
export function checkSubcellsAndFaces(): Mask {
  const base = scratch;
  for (let v = 0; v < VARIABLES; v++) {
    const nodes = base + AT_NODES + v * PLANE;
    const subcells = base + AT_SUBCELLS + v * SUBCELL_LANES;
    const faces = base + AT_FACES + v * FACE_POINTS * LANE;
    const midway = DIM === 2 ? base + MIDWAY : nodes;
    if (DIM === 2) {
      for (let i = 0; i < NODES; i++) {
        const column = nodes + i * LANE;
        applyFolded(PROJECT, INTERPOLATES, NODES, SUBCELLS, column, NODES * LANE, midway + i * LANE, NODES * LANE);
        applyFolded(EXTRAPOLATE, INTERPOLATES, NODES, 2, column, NODES * LANE, faces + 2 * (NODES + i) * LANE, LANE);
      }
    }
    for (let j = 0; j < FACE_SUBCELLS; j++) {
      applyFolded(
        PROJECT,
        INTERPOLATES,
        NODES,
        SUBCELLS,
        midway + j * NODES * LANE,
        LANE,
        subcells + j * SUBCELLS * LANE,
        LANE,
      );
    }
    for (let j = 0; j < FACE_NODES; j++) {
      applyFolded(EXTRAPOLATE, INTERPOLATES, NODES, 2, nodes + j * NODES * LANE, LANE, faces + 2 * j * LANE, LANE);
    }
    for (let side = 0; DIM === 2 && side < 2; side++) {
      const corners = faces + (SIDES * NODES + 2 * side) * LANE;
      applyFolded(EXTRAPOLATE, INTERPOLATES, NODES, 2, faces + side * LANE, 2 * LANE, corners, LANE);
    }
  }
  return both(
    survey(base + AT_SUBCELLS, CELL_SUBCELLS, SUBCELL_LANES, PRESSURE_MARGIN, false, base + SUBCELL_SURVEY),
    survey(base + AT_FACES, FACE_POINTS, FACE_POINTS * LANE, PRESSURE_MARGIN, false, base + FACE_SURVEY),
  );
}

/**
 * How low the density can reach between subcell centres. A parabola dips below an average by a sixth of the second
 * difference at most, and this allows twice that.
 */
export function lowestBetweenSubcells(): Lane {
  const rho = scratch + AT_SUBCELLS;
  let lowest = splat(Infinity);
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    const innerRow = rho + min(max(j, 1), SUBCELLS - 2) * SUBCELLS * LANE;
    for (let i = 0; i < SUBCELLS; i++) {
      const row = rho + j * SUBCELLS * LANE;
      let bend = bendAt(row + min(max(i, 1), SUBCELLS - 2) * LANE, LANE);
      if (DIM === 2) bend = add(bend, bendAt(innerRow + i * LANE, SUBCELLS * LANE));
      lowest = least(lowest, sub(load<Lane>(row + i * LANE), mul(splat(1.0 / 3), bend)));
    }
  }
  return lowest;
}

/** @inline */
function bendAt(at: usize, stride: i32): Lane {
  const middle = load<Lane>(at);
  return greatest(splat(0), sub(add(load<Lane>(at - stride), load<Lane>(at + stride)), add(middle, middle)));
}

/**
 * Whether the nodes' ranges alone prove that the subcells and faces are physical, with room to spare.
 * In the frame of the middle node it bounds the density, momentum and energy of any such combination of nodes.
 * @inline
 */
export function provenPhysical(): Mask {
  const nodes = scratch + NODE_SURVEY;
  const overshoot = load<Lane>(OVERSHOOT);
  const rhoMin = load<Lane>(nodes, RHO_MIN);
  const rhoMax = load<Lane>(nodes, RHO_MAX);
  const rhoLow = sub(rhoMin, mul(overshoot, sub(rhoMax, rhoMin)));
  const heatMin = mul(load<Lane>(nodes, P_MIN), load<Lane>(ENERGY_PER_PRESSURE));
  const heatMax = mul(load<Lane>(nodes, P_MAX), load<Lane>(ENERGY_PER_PRESSURE));
  const kinetic = mul(mul(splat(0.5), rhoMax), load<Lane>(nodes, SHEAR));
  const lebesgue = add(splat(1), add(overshoot, overshoot));
  const energyLoss = mul(overshoot, add(sub(heatMax, heatMin), kinetic));
  const kineticHigh = mul(mul(mul(lebesgue, lebesgue), kinetic), div(rhoMax, rhoLow));
  return both(less(mul(splat(0.1), rhoMin), rhoLow), less(add(energyLoss, kineticHigh), mul(splat(0.9), heatMin)));
}
