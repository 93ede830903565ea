import { lagrangeSlopes, lagrangeValues } from "../basis/lagrange.js";
import { PLANAR_LENGTH } from "../equations/state.js";

const SLOTS = 128;

/** The Lagrange basis across a cell, or its slopes. Scans repeat their offsets, so it keeps the last near each place. */
class Basis {
  private readonly offsets = new Float64Array(SLOTS + 1).fill(Number.NaN);
  private readonly kept: Float64Array[] = [];

  constructor(
    private readonly nodes: Float64Array,
    private readonly evaluate: typeof lagrangeValues,
  ) {
    for (let slot = 0; slot <= SLOTS; slot++) this.kept.push(new Float64Array(nodes.length));
  }

  /** `offset` is from -0.5 to 0.5. */
  at(offset: number): Float64Array {
    const slot = ((offset + 0.5) * SLOTS) | 0;
    if (offset !== this.offsets[slot]) this.evaluate(this.nodes, offset, this.kept[slot]);
    this.offsets[slot] = offset;
    return this.kept[slot];
  }
}

/** out[start + m] = the sum over n of weights[n] * terms[n * width + m], for each m below `width`. */
function contract(weights: Float64Array, terms: Float64Array, width: number, out: Float64Array, start: number): void {
  for (let m = 0; m < width; m++) {
    let sum = 0;
    for (let n = 0, at = m; n < weights.length; n++, at += width) sum += weights[n] * terms[at];
    out[start + m] = sum;
  }
}

/** The states along x at one height in a cell, or their slopes along y. Scans run along x, so it keeps the last. */
class Line {
  offset = Number.NaN;
  private readonly states: Float64Array;

  constructor(
    private readonly basis: Basis,
    private readonly nodal: Float64Array,
    nodesAlongX: number,
  ) {
    this.states = new Float64Array(nodesAlongX * PLANAR_LENGTH);
  }

  at(offset: number): Float64Array {
    if (offset !== this.offset) contract(this.basis.at(offset), this.nodal, this.states.length, this.states, 0);
    this.offset = offset;
    return this.states;
  }
}

/** The polynomial through a state at each node of a cell, at offsets from its centre in widths. */
export class Polynomial {
  readonly nodeCount: number;
  private readonly nodal: Float64Array;
  private readonly values: Basis;
  private readonly slopes: Basis;
  private readonly line: Line;
  private readonly slopeLine: Line;

  constructor(nodes: Float64Array, dimension: number) {
    this.nodeCount = nodes.length ** dimension;
    this.nodal = new Float64Array(this.nodeCount * PLANAR_LENGTH);
    this.values = new Basis(nodes, lagrangeValues);
    this.slopes = new Basis(nodes, lagrangeSlopes);
    const alongY = dimension === 2 ? nodes : Float64Array.of(0);
    this.line = new Line(new Basis(alongY, lagrangeValues), this.nodal, nodes.length);
    this.slopeLine = new Line(new Basis(alongY, lagrangeSlopes), this.nodal, nodes.length);
  }

  /** Nodes count with x fastest. */
  set(node: number, state: Float64Array): void {
    for (let k = 0; k < PLANAR_LENGTH; k++) this.nodal[node * PLANAR_LENGTH + k] = state[k];
    this.line.offset = Number.NaN;
    this.slopeLine.offset = Number.NaN;
  }

  at(x: number, y: number, out: Float64Array): Float64Array {
    contract(this.values.at(x), this.line.at(y), PLANAR_LENGTH, out, 0);
    return out;
  }

  /** The derivatives along an axis, from `out[start]` on. */
  slope(axis: number, x: number, y: number, out: Float64Array, start: number): void {
    if (axis === 0) contract(this.slopes.at(x), this.line.at(y), PLANAR_LENGTH, out, start);
    else contract(this.values.at(x), this.slopeLine.at(y), PLANAR_LENGTH, out, start);
  }
}
