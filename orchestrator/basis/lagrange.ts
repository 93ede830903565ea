/** The value at x of each Lagrange polynomial on these nodes. */
export function lagrangeValues(
  nodes: Float64Array,
  x: number,
  out: Float64Array = new Float64Array(nodes.length),
): Float64Array {
  for (let j = 0; j < nodes.length; j++) {
    let value = 1;
    for (let m = 0; m < nodes.length; m++) if (m !== j) value *= (x - nodes[m]) / (nodes[j] - nodes[m]);
    out[j] = value;
  }
  return out;
}

/** The derivative at x of each Lagrange polynomial on these nodes. */
export function lagrangeSlopes(
  nodes: Float64Array,
  x: number,
  out: Float64Array = new Float64Array(nodes.length),
): Float64Array {
  for (let j = 0; j < nodes.length; j++) {
    let value = 1;
    let slope = 0;
    for (let m = 0; m < nodes.length; m++) {
      if (m === j) continue;
      slope = (slope * (x - nodes[m]) + value) / (nodes[j] - nodes[m]);
      value *= (x - nodes[m]) / (nodes[j] - nodes[m]);
    }
    out[j] = slope;
  }
  return out;
}
