// What a cell's radii mean to the kernels. The names are those of kernels-as/layout.ts.

import { type Matrix, operators } from "../../basis/operators.js";
import { gaussLegendre } from "../../basis/quadrature.js";
import type { Cell } from "../../forest/forest.js";
import type { Geometry } from "../../forest/geometry.js";
import type { Engine } from "../../runtime/engine.js";

const dot = (a: ArrayLike<number>, b: (k: number) => number): number => {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b(k);
  return sum;
};

/** The row that gives the constant by which an operator's output misses the total of its input. */
function shiftRow(inputs: number[], outputs: number[], operator: Matrix): number[] {
  const total = dot(outputs, () => 1);
  return inputs.map((weight, j) => (weight - dot(outputs, (i) => operator[i][j])) / total);
}

/** Columns that are kept for the cells that come and go in them. */
const MOST_KNOWN = 4096;

export class RadialTerrain {
  private readonly nodes: number[];
  private readonly weights: number[];
  /** The leading coefficient of each node's Lagrange polynomial. */
  private readonly leading: number[];
  /** By how much Gauss's rule falls short of the integral of ξ^(2N+2). */
  private readonly shortfall: number;
  /** By level and column: the numbers from BODY_NODE_VOLUMES on, and the spread of a row of subcells. */
  private readonly known: Map<number, { numbers: Float64Array; spreads: Float64Array }>[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly geometry: Geometry,
  ) {
    const { NODES } = engine.layout;
    const rule = gaussLegendre(NODES);
    const nodes = [...rule.nodes];
    this.nodes = nodes;
    this.weights = [...rule.weights];
    const productAt = (x: number): number =>
      nodes.reduce((product, node) => (node === x ? product : product * (x - node)), 1);
    this.leading = nodes.map((node) => 1 / productAt(node));
    const finer = gaussLegendre(NODES + 1);
    this.shortfall = dot(finer.weights, (k) => productAt(finer.nodes[k]) * productAt(finer.nodes[k]));
  }

  write({ level, index: [column], slot }: Cell): void {
    const { layout, heap, slots } = this.engine;
    this.known[level] ??= new Map();
    const known = this.known[level];
    let found = known.get(column);
    if (!found) {
      if (known.size === MOST_KNOWN) known.clear();
      found = this.compute(level, column);
      known.set(column, found);
    }
    const body = slots.body(slot);
    heap.f64.set(found.numbers, (body + layout.BODY_NODE_VOLUMES) >>> 3);
    const plane = (body + layout.BODY_TERRAIN + (layout.TERRAIN - 1) * layout.SUBCELL_PLANE) >>> 3;
    for (let row = 0; row < layout.FACE_SUBCELLS; row++) heap.f64.set(found.spreads, plane + row * layout.SUBCELLS);
  }

  private compute(level: number, column: number): { numbers: Float64Array; spreads: Float64Array } {
    const { geometry, nodes, weights } = this;
    const { NODES, SUBCELLS } = this.engine.layout;
    const { project, fit, merge } = operators(NODES - 1);
    const subface = (s: number): number => column + s / SUBCELLS;
    const atNodes = nodes.map((node, i) => weights[i] * geometry.measure(level, column + node));
    const inSubcells = project.map((_, s) => geometry.measure(level, subface(s), subface(s + 1)) / SUBCELLS);
    const areas = [...project, 0].map((_, s) => geometry.measure(level, subface(s)));
    const inChildren = [0, 1].flatMap((half) =>
      nodes.map((node, i) => (weights[i] / 2) * geometry.measure(level, column + (half + node) / 2)),
    );
    const mergeBoth = merge.map((row, i) => [...row, ...merge[NODES - 1 - i].toReversed()]);
    const shifts = [
      ...shiftRow(atNodes, inSubcells, project),
      ...shiftRow(inSubcells, atNodes, fit),
      ...shiftRow(inChildren, atNodes, mergeBoth),
    ];
    const numbers = [
      ...atNodes,
      ...inSubcells,
      ...areas,
      ...[0, 1].flatMap((high) => this.lifts(level, atNodes, high, areas[high * SUBCELLS])),
      ...nodes.map((node) => (geometry.radial * geometry.leastWidth(level)) / geometry.radius(level, column + node)),
      ...shifts.flatMap((shift) => [shift, shift]),
    ];
    const spreads = inSubcells.map((volume, s) => (areas[s + 1] - areas[s]) / (2 * SUBCELLS * volume));
    return { numbers: Float64Array.from(numbers), spreads: Float64Array.from(spreads) };
  }

  /**
   * M⁻¹ l(side) times the side's area. In a sphere Gauss's rule misses a term of rank one in the mass matrix M, and the
   * cell at the centre is unstable without it. Sherman and Morrison's formula puts it back.
   */
  private lifts(level: number, masses: number[], high: number, area: number): number[] {
    const { geometry, leading } = this;
    const lumped = operators(masses.length - 1).extrapolate[high].map((value, i) => (area * value) / masses[i]);
    if (geometry.radial < 2) return lumped;
    const width = geometry.width(0, level);
    const missed = 4 * Math.PI * width * width * this.shortfall;
    const share =
      (missed * dot(leading, (i) => lumped[i])) / (1 + missed * dot(leading, (i) => leading[i] / masses[i]));
    return lumped.map((value, i) => value - (share * leading[i]) / masses[i]);
  }
}
