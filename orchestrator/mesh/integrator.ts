import { gaussLegendre } from "../basis/quadrature.js";
import { type Geometry, gridOf } from "../forest/geometry.js";
import type { Layout } from "../runtime/kernels.js";

/** Integrates over a cell its values, which are at its nodes or its subcells, a point's variables together. */
export class CellIntegrator {
  private readonly nodes: Float64Array;
  private readonly nodal: Float64Array;
  private readonly measures: Float64Array;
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
    this.total = new Float64Array(layout.VARIABLES);
  }

  /** Of the cell in column `i` of a level. */
  volumeOf(level: number, i: number): number {
    return this.geometry.volume(level) * this.geometry.measure(level, i, i + 1);
  }

  /** The array that it returns is reused. */
  totalOf(level: number, i: number, values: Float64Array, troubled: boolean): Float64Array {
    const { total, nodal, measures, geometry } = this;
    const size = troubled ? this.layout.SUBCELLS : this.layout.NODES;
    for (let k = 0; k < size; k++) {
      measures[k] = troubled
        ? geometry.measure(level, i + k / size, i + (k + 1) / size)
        : geometry.measure(level, i + this.nodes[k]);
    }
    const share = 1 / this.layout.CELL_SUBCELLS;
    for (let v = 0; v < total.length; v++) {
      let sum = 0;
      for (let k = 0, at = v; at < values.length; k++, at += total.length)
        sum += (troubled ? share : nodal[k]) * measures[k % size] * values[at];
      total[v] = sum * geometry.volume(level);
    }
    return total;
  }
}
