// Gravity's coefficients in each cell, from the potential. kernels-as/sources/gravity/layout.ts defines them.

import { AXES } from "../../axes.js";
import { type Matrix, operators } from "../../basis/operators.js";
import { gaussLegendre } from "../../basis/quadrature.js";
import { courantNumber } from "../../basis/stability.js";
import type { Cell } from "../../forest/forest.js";
import { centresOf, type Geometry } from "../../forest/geometry.js";
import type { Conditions, Discretisation } from "../../problem/types.js";
import type { Engine } from "../../runtime/engine.js";

/** A square grid of points in a cell, and the places along each of its lines where the potential is read. */
interface Grid {
  points: ArrayLike<number>;
  samples: number[];
}

export class GravityCoefficients {
  readonly weighsMeans = false;
  private readonly nodes: Grid;
  private readonly subcells: Grid;
  private readonly derivative: Matrix;
  private readonly point = new Float64Array(AXES.length);
  private readonly values: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly geometry: Geometry,
    private readonly problem: Discretisation,
    private readonly potential: NonNullable<Conditions["potential"]>,
  ) {
    const { NODES, SUBCELLS } = engine.layout;
    const { offsets } = gaussLegendre(NODES);
    this.nodes = { points: offsets, samples: [-0.5, ...offsets, 0.5] };
    const subfaces = Array.from({ length: SUBCELLS + 1 }, (_, k) => (k - SUBCELLS / 2) / SUBCELLS);
    this.subcells = { points: centresOf(SUBCELLS), samples: subfaces };
    this.derivative = operators(NODES - 1).weakDerivative;
    this.values = new Float64Array(SUBCELLS + 1);
  }

  write(cell: Cell): void {
    const { layout, heap, slots } = this.engine;
    const { geometry, derivative, values } = this;
    const { f64 } = heap;
    const body = slots.body(cell.slot);
    for (let axis = 0; axis < geometry.dimension; axis++) {
      // The weak derivative is of order N + 1, one more than that of the nodes' own polynomial.
      const accelerations = (body + layout.BODY_ACCELERATIONS + axis * layout.NODE_PLANE) >>> 3;
      const scale = geometry.leastWidth(cell.level) / geometry.width(axis, cell.level);
      let steepest = 0;
      this.eachPoint(cell, axis, this.nodes, (node, i) => {
        const row = derivative[i];
        const last = row.length - 1;
        // From both ends inwards and from the point's own value, so that mirror images and constants are exact.
        let slope = 0;
        for (let j = 0; 2 * j <= last; j++) {
          const term = row[j] * (values[j] - values[i + 1]);
          slope += 2 * j === last ? term : term + row[last - j] * (values[last - j] - values[i + 1]);
        }
        f64[accelerations + node] = -slope * scale;
        steepest = Math.max(steepest, Math.abs(slope));
      });
      f64[((body + layout.BODY_FALLS) >>> 3) + axis] = courantNumber(this.problem.scheme) * steepest;

      const drops = (body + layout.BODY_DROPS + axis * layout.SUBCELL_PLANE) >>> 3;
      this.eachPoint(cell, axis, this.subcells, (subcell, i) => {
        f64[drops + subcell] = (values[i] - values[i + 1]) / 2;
      });
    }
  }

  /** Visits each point with its place on its line along `axis`, while `values` holds that line's samples. */
  private eachPoint(
    cell: Cell,
    axis: number,
    { points, samples }: Grid,
    visit: (point: number, i: number) => void,
  ): void {
    const { point, values } = this;
    const size = points.length;
    const stride = size ** axis;
    for (let line = 0; line < size ** (cell.index.length - 1); line++) {
      const first = (line % stride) + Math.floor(line / stride) * stride * size;
      for (let other = 0, rest = first; other < cell.index.length; other++, rest = Math.floor(rest / size)) {
        this.moveTo(cell, other, points[rest % size]);
      }
      for (let k = 0; k < samples.length; k++) {
        this.moveTo(cell, axis, samples[k]);
        values[k] = this.potential(point[0], point[1], point[2]);
      }
      for (let i = 0; i < size; i++) visit(first + i * stride, i);
    }
  }

  /** Round-off must not carry a point out of the domain, where the potential may have no value. */
  private moveTo({ level, index }: Cell, axis: number, offset: number): void {
    const span = this.problem.domain[AXES[axis]] as number[];
    this.point[axis] = Math.max(span[0], Math.min(span[1], this.geometry.position(axis, level, index[axis], offset)));
  }
}
