// Means and Legendre modes of one packed variable at a cell's nodes.

import { eachLine, power } from "../grid";
import { greatest, LANE, Lane, magnitude, mulAdd, splat } from "../lanes";
import { NODES } from "../memory/layout";
import { entry } from "../memory/slots";
import { TOP_MODES, WEIGHTS } from "../memory/tables";

/** @inline */
function dot(row: usize, line: usize, stride: i32): Lane {
  let sum = splat(0);
  for (let j = 0; j < unrolled(NODES); j++) sum = mulAdd(load<Lane>(entry(row, j)), load<Lane>(line, j * stride), sum);
  return sum;
}

/** @inline */
function meanOver(axes: i32, values: usize): Lane {
  if (axes === 1) return dot(WEIGHTS, values, LANE);
  let sum = splat(0);
  for (let j = 0; j < NODES; j++) {
    const inner = meanOver(axes - 1, values + j * power(NODES, axes - 1) * LANE);
    sum = mulAdd(load<Lane>(entry(WEIGHTS, j)), inner, sum);
  }
  return sum;
}

export function meanOf(plane: usize): Lane {
  return meanOver(DIM, plane);
}

/** The largest Legendre coefficient of degree N − `below`, over every line of nodes along every axis. */
export function topMode(plane: usize, below: i32): Lane {
  const row = entry(TOP_MODES, below * NODES);
  let top = splat(0);
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(NODES, axis);
    eachLine(stride, power(NODES, DIM - 1 - axis), NODES, NODES, (first, _) => {
      top = greatest(top, magnitude(dot(row, plane + first * LANE, stride * LANE)));
    });
  }
  return top;
}
