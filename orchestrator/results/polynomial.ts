import { lagrangeSlopes, lagrangeValues } from "../basis/lagrange.js";
import { pack } from "../systems/state.js";
import type { System } from "../systems/system.js";

const SLOTS = 128;

/**
 * The Lagrange basis of a cell, or its slopes. Sampling on a grid repeats the same offsets, so recent ones are cached.
 */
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

/**
 * A cell's values on a plane or a line, or their slopes across it. Sampling runs along x, so the last one is cached.
 */
class Section {
  offset = Number.NaN;
  readonly values: Float64Array;

  constructor(
    private readonly basis: Basis,
    /** The nodal values that it is cut from, across their last axis, which has `layers` nodes. */
    private readonly source: Float64Array,
    layers: number,
  ) {
    this.values = layers > 1 ? new Float64Array(source.length / layers) : source;
  }

  /** Returns whether it has moved. */
  moveTo(offset: number): boolean {
    const { source, values } = this;
    if (offset === this.offset || values === source) return false;
    const weights = this.basis.at(offset);
    for (let m = 0; m < values.length; m++) {
      let sum = 0;
      for (let n = 0, at = m; n < weights.length; n++, at += values.length) sum += weights[n] * source[at];
      values[m] = sum;
    }
    this.offset = offset;
    return true;
  }
}

/** The polynomial through a state at each node of a cell, at offsets from its centre in widths. */
export class Polynomial {
  readonly nodeCount: number;
  private readonly indices: number[];
  private readonly nodal: Float64Array;
  private readonly values: Basis;
  private readonly slopes: Basis;
  /** The sections that give the derivative along each axis. Those for x give the values too. */
  private readonly planes: Section[];
  private readonly lines: Section[];

  constructor(nodes: Float64Array, { dimension, indices }: System) {
    this.indices = indices;
    this.nodeCount = nodes.length ** dimension;
    this.nodal = new Float64Array(this.nodeCount * indices.length);
    this.values = new Basis(nodes, lagrangeValues);
    this.slopes = new Basis(nodes, lagrangeSlopes);
    const across = (axis: number, source: Float64Array, evaluate: typeof lagrangeValues) =>
      new Section(new Basis(nodes, evaluate), source, axis < dimension ? nodes.length : 1);
    const plane = across(2, this.nodal, lagrangeValues);
    this.planes = [plane, plane, across(2, this.nodal, lagrangeSlopes)];
    this.lines = this.planes.map(({ values }, axis) => across(1, values, axis === 1 ? lagrangeSlopes : lagrangeValues));
  }

  /** Takes the state at each node from `stateAt`. Nodes count with x fastest. */
  load(stateAt: (node: number) => Float64Array): void {
    for (let node = 0; node < this.nodeCount; node++)
      pack(stateAt(node), this.indices, this.nodal, node * this.indices.length);
    for (const section of this.planes) section.offset = Number.NaN;
    for (const section of this.lines) section.offset = Number.NaN;
  }

  /** Writes the variables that the problem has. */
  at(x: number, y: number, z: number, out: Float64Array): Float64Array {
    this.contract(this.values.at(x), this.line(0, y, z), out, 0);
    return out;
  }

  /** Their derivatives along an axis, from `out[start]` on. */
  slope(axis: number, x: number, y: number, z: number, out: Float64Array, start: number): void {
    this.contract((axis === 0 ? this.slopes : this.values).at(x), this.line(axis, y, z), out, start);
  }

  private line(axis: number, y: number, z: number): Float64Array {
    const { lines } = this;
    if (this.planes[axis].moveTo(z)) for (const line of lines) line.offset = Number.NaN;
    lines[axis].moveTo(y);
    return lines[axis].values;
  }

  private contract(weights: Float64Array, line: Float64Array, out: Float64Array, start: number): void {
    const { indices } = this;
    for (let m = 0; m < indices.length; m++) {
      let sum = 0;
      for (let n = 0, at = m; n < weights.length; n++, at += indices.length) sum += weights[n] * line[at];
      out[start + indices[m]] = sum;
    }
  }
}
