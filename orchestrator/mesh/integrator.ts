import { gaussLegendre } from "../basis/quadrature.js";
import { type Geometry, gridOf } from "../forest/geometry.js";
import type { Layout } from "../runtime/kernels.js";

/**
 * Integrates a cell's values, which are at its nodes or its subcells, with each point's variables together.
 * The total of the swirl is the angular momentum.
 */
export class CellIntegrator {
  private readonly nodes: Float64Array;
  private readonly nodal: Float64Array;
  private readonly measures: Float64Array;
  private readonly radii: Float64Array;
  private readonly total: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly geometry: Geometry,
  ) {
    const { nodes, weights } = gaussLegendre(layout.NODES);
    const factors = gridOf(Array(geometry.dimension).fill(weights));
    this.nodes = nodes;
    this.nodal = Float64Array.from(factors, (along) => along.reduce((product, factor) => product * factor));
    this.measures = new Float64Array(layout.SUBCELLS);
    this.radii = new Float64Array(layout.SUBCELLS);
    this.total = new Float64Array(layout.VARIABLES);
  }

  /** The total of each variable in the cell of index `i` along x. The array that it returns is reused. */
  totalOf(level: number, i: number, values: Float64Array, troubled: boolean): Float64Array {
    const { total, nodal, measures, radii, geometry } = this;
    const size = troubled ? this.layout.SUBCELLS : this.layout.NODES;
    for (let k = 0; k < size; k++) {
      const [from, to] = troubled ? [i + k / size, i + (k + 1) / size] : [i + this.nodes[k], i + this.nodes[k]];
      measures[k] = geometry.measure(level, from, to);
      radii[k] = geometry.radius(level, (from + to) / 2);
    }
    const share = 1 / this.layout.CELL_SUBCELLS;
    for (let v = 0; v < total.length; v++) {
      const swirls = v === this.layout.SWIRLING;
      let sum = 0;
      for (let k = 0, at = v; at < values.length; k++, at += total.length) {
        sum += (troubled ? share : nodal[k]) * measures[k % size] * values[at] * (swirls ? radii[k % size] : 1);
      }
      total[v] = sum * geometry.volume(level);
    }
    return total;
  }

  /** The total of each variable if it were 1 throughout the cell. That is the cell's volume, except for the swirl. */
  weightsOf(level: number, i: number, troubled: boolean): Float64Array {
    const { VARIABLES, SWIRLING, CELL_SUBCELLS, CELL_NODES } = this.layout;
    const ones = new Float64Array(VARIABLES * (troubled ? CELL_SUBCELLS : CELL_NODES)).fill(1);
    const volume = this.geometry.volume(level) * this.geometry.measure(level, i, i + 1);
    return this.totalOf(level, i, ones, troubled).map((total, v) => (v === SWIRLING ? total : volume));
  }
}
