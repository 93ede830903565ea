import { overAxes, pressure, soundSpeed } from "../euler/gas";
import {
  add,
  div,
  gatherBlock,
  greatest,
  LANE,
  LANES,
  Lane,
  magnitude,
  mul,
  mulAdd,
  root,
  scatter,
  splat,
} from "../lanes";
import { CELL_NODES, ENERGY, FACE_NODES, NODES, SLOT_INDICATOR, TOP_MODES, VARIABLES, WEIGHTS } from "../layout";
import { current, entry, item, nodesOf, PLANE, partner, scratch } from "../slots";

/** Odd and even shapes each miss one of the top two modes. At low degree the second is plain slope or curvature. */
const MODES: i32 = DEGREE > 3 ? 2 : 1;

/**
 * How poorly each cell resolves its flow: the top Legendre modes of density and energy over their means,
 * and in 2D those of momentum over rho (|u| + c), which show a shear layer.
 */
export function indicate(list: usize, count: i32): void {
  const state = scratch;
  for (let index = 0; index < count; index += LANES) {
    const a = item(list, index);
    const b = item(list, partner(index, count));
    gatherBlock(state, nodesOf(current(a)), nodesOf(current(b)), VARIABLES * CELL_NODES);
    const rho = mean(state);
    const energy = mean(state + ENERGY * PLANE);
    let indicator = greatest(div(topMode(state), rho), div(topMode(state + ENERGY * PLANE), energy));
    if (DIM === 2) {
      const m = mean(state + PLANE);
      const n = mean(state + 2 * PLANE);
      const squared = overAxes(mul(m, m), mul(n, n));
      const scale = add(root(squared), mul(rho, soundSpeed(rho, pressure(energy, div(squared, rho)))));
      indicator = greatest(indicator, div(greatest(topMode(state + PLANE), topMode(state + 2 * PLANE)), scale));
    }
    scatter(a + SLOT_INDICATOR, b + SLOT_INDICATOR, indicator);
  }
}

/** @inline */
function dot(row: usize, line: usize, stride: i32): Lane {
  let sum = splat(0);
  for (let j = 0; j < unrolled(NODES); j++) {
    sum = mulAdd(load<Lane>(entry(row, j)), load<Lane>(line + j * stride), sum);
  }
  return sum;
}

function mean(plane: usize): Lane {
  if (DIM === 1) return dot(WEIGHTS, plane, LANE);
  let sum = splat(0);
  for (let j = 0; j < NODES; j++)
    sum = mulAdd(load<Lane>(entry(WEIGHTS, j)), dot(WEIGHTS, plane + j * NODES * LANE, LANE), sum);
  return sum;
}

function topMode(plane: usize): Lane {
  let top = splat(0);
  for (let mode = 0; mode < MODES; mode++) {
    const row = entry(TOP_MODES, mode * NODES);
    for (let line = 0; line < FACE_NODES; line++) {
      top = greatest(top, magnitude(dot(row, plane + line * NODES * LANE, LANE)));
      if (DIM === 2) top = greatest(top, magnitude(dot(row, plane + line * LANE, NODES * LANE)));
    }
  }
  return top;
}
