import { gaussLegendre } from "../basis/quadrature.js";
import type { Layout } from "../engine/kernels.js";
import { gridOf } from "../forest/geometry.js";

/** Takes the mean over a cell of its values, which are at its nodes or its subcells, a point's variables together. */
export class CellAverager {
  private readonly nodal: Float64Array;
  private readonly mean: Float64Array;

  constructor(
    private readonly layout: Layout,
    dimension: number,
  ) {
    const { NODES, VARIABLES } = layout;
    const weights = gridOf(Array(dimension).fill(gaussLegendre(NODES).weights));
    this.nodal = Float64Array.from(weights, (factors) => factors.reduce((product, factor) => product * factor));
    this.mean = new Float64Array(VARIABLES);
  }

  /** The array that it returns is reused. */
  meanOf(values: Float64Array, troubled: boolean): Float64Array {
    const { mean, nodal } = this;
    const share = 1 / this.layout.CELL_SUBCELLS;
    for (let v = 0; v < mean.length; v++) {
      let sum = 0;
      for (let k = 0, at = v; at < values.length; k++, at += mean.length)
        sum += (troubled ? share : nodal[k]) * values[at];
      mean[v] = sum;
    }
    return mean;
  }
}
