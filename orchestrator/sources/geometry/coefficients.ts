// The volumes, areas and geometric factors of each cell. kernels-as/sources/geometry/layout.ts defines them.

import { type Matrix, operators, type Projection, projectionBy } from "../../basis/operators.js";
import { gaussLegendre } from "../../basis/quadrature.js";
import { courantNumber } from "../../basis/stability.js";
import type { Cell } from "../../forest/forest.js";
import type { Geometry } from "../../forest/geometry.js";
import type { Scheme } from "../../problem/types.js";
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

/** What a total weighs the points of a cell by. */
interface Measure {
  /** The weight's mean between two places, in widths from the cell's inner side. */
  mean(from: number, to: number): number;
  /** The weight's coefficient of the square of that place. */
  quadratic: number;
  /** Whether the weights of the subcells add up to that of the cell. */
  isAdditive: boolean;
}

/** What all cells at one radius share: the numbers from BODY_NODE_VOLUMES on, and the geometric factors of a row of subcells. */
interface Column {
  tables: Float64Array;
  factors: Float64Array;
}

/** So many columns are cached on a level, since regridding makes the same cells again and again. */
const MOST_KNOWN = 4096;

export class RadialCoefficients {
  readonly weighsMeans = true;
  private readonly nodes: number[];
  private readonly weights: number[];
  /** The leading coefficient of each node's Lagrange polynomial. */
  private readonly leading: number[];
  /** By how much Gauss's rule falls short of the integral of ξ^(2N+2). */
  private readonly shortfall: number;
  /** By level, and by index along the radius. */
  private readonly known: Map<number, Column>[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly geometry: Geometry,
    private readonly scheme: Scheme,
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
    heap.f64.set(found.tables, (body + layout.BODY_NODE_VOLUMES) >>> 3);
    const plane = (body + layout.BODY_GEOMETRIC_FACTORS) >>> 3;
    for (let row = 0; row < layout.FACE_SUBCELLS; row++) heap.f64.set(found.factors, plane + row * layout.SUBCELLS);
  }

  private compute(level: number, column: number): Column {
    const { geometry, nodes } = this;
    const { SUBCELLS, SWIRLING } = this.engine.layout;
    const width = geometry.width(0, level);
    const volume: Measure = {
      mean: (from, to) => geometry.measure(level, column + from, column + to),
      quadratic: geometry.radial === 2 ? 4 * Math.PI * width * width : 0,
      isAdditive: true,
    };
    // Angular momentum is rho w times the radius of a node or of a subcell's centre, as a result's rows give it.
    const moment: Measure = {
      mean: (from, to) => volume.mean(from, to) * geometry.radius(level, column + (from + to) / 2),
      quadratic: 2 * Math.PI * width * width,
      isAdditive: false,
    };
    const projection = projectionBy(nodes.length - 1, (place) => volume.mean(place, place));
    const swirls = SWIRLING >= 0;
    const tables = [
      ...(swirls ? [volume, moment] : [volume]).flatMap((measure) => this.tablesOf(measure, projection)),
      ...nodes.map((node) => (geometry.radial * geometry.leastWidth(level)) / geometry.radius(level, column + node)),
      ...(swirls ? [(courantNumber(this.scheme) * width) / geometry.radius(level, column + 0.5)] : []),
    ];
    const { inSubcells, areas } = this.subcellsOf(volume);
    const factors = inSubcells.map((weight, s) => (areas[s + 1] - areas[s]) / (2 * SUBCELLS * weight));
    return { tables: Float64Array.from(tables), factors: Float64Array.from(factors) };
  }

  private subcellsOf({ mean }: Measure): { inSubcells: number[]; areas: number[] } {
    const { SUBCELLS } = this.engine.layout;
    const subfaces = Array.from({ length: SUBCELLS + 1 }, (_, s) => s / SUBCELLS);
    return {
      inSubcells: subfaces.slice(1).map((end, s) => mean(subfaces[s], end) / SUBCELLS),
      areas: subfaces.map((place) => mean(place, place)),
    };
  }

  /** One set of tables, from BODY_NODE_VOLUMES to BODY_MERGE_SHIFT. */
  private tablesOf(measure: Measure, { project, fit }: Projection): number[] {
    const { nodes, weights } = this;
    const { NODES, SUBCELLS } = this.engine.layout;
    const { merge } = operators(NODES - 1);
    const at = (place: number): number => measure.mean(place, place);
    const atNodes = nodes.map((node, i) => weights[i] * at(node));
    const { inSubcells, areas } = this.subcellsOf(measure);
    const inChildren = [0, 1].flatMap((half) => nodes.map((node, i) => (weights[i] / 2) * at((half + node) / 2)));
    const mergeBoth = merge.map((row, i) => [...row, ...merge[NODES - 1 - i].toReversed()]);
    // An operator that is by volume keeps the totals of the other variables. The swirl's needs a constant added.
    const conserving = (inputs: number[], outputs: number[], operator: Matrix): Matrix => {
      const shift = shiftRow(inputs, outputs, operator);
      return measure.isAdditive ? operator : operator.map((row) => row.map((value, j) => value + shift[j]));
    };
    const stored = (row: number[], sum: number): number[] => row.with(0, measure.isAdditive ? sum : dot(row, () => 1));
    return [
      ...atNodes,
      ...inSubcells,
      ...areas,
      ...[0, 1].flatMap((high) => this.lifts(measure, atNodes, high, areas[high * SUBCELLS])),
      ...conserving(atNodes, inSubcells, project).flatMap((row) => stored(row, 1)),
      ...conserving(inSubcells, atNodes, fit).flatMap((row) => stored(row, 1)),
      ...stored(shiftRow(inChildren, atNodes, mergeBoth), 0),
    ];
  }

  /**
   * M⁻¹ l(side) times the side's area. With a weight of r², Gauss's rule misses a term of rank one in the mass matrix M,
   * and the cell at the centre is unstable without it. Sherman and Morrison's formula puts it back.
   */
  private lifts({ quadratic }: Measure, masses: number[], high: number, area: number): number[] {
    const { leading } = this;
    const lumped = operators(masses.length - 1).extrapolate[high].map((value, i) => (area * value) / masses[i]);
    if (quadratic === 0) return lumped;
    const missed = quadratic * this.shortfall;
    const share =
      (missed * dot(leading, (i) => lumped[i])) / (1 + missed * dot(leading, (i) => leading[i] / masses[i]));
    return lumped.map((value, i) => value - (share * leading[i]) / masses[i]);
  }
}
