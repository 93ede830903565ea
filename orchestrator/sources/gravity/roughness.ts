// Finds the cells that are too wide for the potential. The gas cannot show them: it never feels a well between its nodes.

import { lagrangeValues } from "../../basis/lagrange.js";
import { gaussLegendre } from "../../basis/quadrature.js";
import type { Cell } from "../../forest/forest.js";
import { type Geometry, gridOf } from "../../forest/geometry.js";
import { extentOf } from "../../problem/conditions/state.js";
import type { Extent } from "../../problem/expression/term.js";
import type { Domain } from "../../problem/types.js";
import { halvesOf, type Potential } from "./potential.js";

/** The search of a cell halves about this many boxes at most. A narrow peak needs one for each factor of two. */
const MOST_HALVINGS = 48;
/** Each round halves all boxes that may hide this share of what the worst one may. So mirror images are treated alike. */
const NEARLY_WORST = 0.7;

/** Energies per mass. */
export interface Misfit {
  /** The most by which the potential was found to differ from its polynomial through the cell's nodes, for each axis. */
  error: number;
  /** The range of the potential over those nodes. */
  range: number;
}

export class PotentialFit {
  private readonly offsets: Float64Array;
  private readonly nodes: number[][];
  private readonly basis: Float64Array;
  private readonly work: Float64Array;
  private readonly whole: Extent;
  /** The axes that the potential depends on, and the corners of a box along them. */
  private readonly axes: number[];
  private readonly corners: number[][];

  constructor(
    private readonly geometry: Geometry,
    domain: Domain,
    nodes: number,
    private readonly potential: Potential,
  ) {
    this.offsets = Float64Array.from(gaussLegendre(nodes).offsets);
    this.axes = [...Array(geometry.dimension).keys()].filter((axis) => (potential.term.uses >> axis) & 1);
    this.nodes = gridOf(this.axes.map(() => this.offsets));
    this.corners = gridOf(this.axes.map(() => [0, 1]));
    this.basis = new Float64Array(nodes);
    this.work = new Float64Array(this.nodes.length);
    this.whole = extentOf(domain);
  }

  /**
   * Compares the potential with its polynomial at the corners of boxes. It halves those whose interval bounds reach beyond
   * the values at their corners, since they may hide a feature. An error below `share` of the range is not sought.
   */
  misfitIn({ level, index }: Cell, share: number): Misfit {
    const { geometry, axes, potential, whole } = this;
    const point = Array.from(whole.low);
    const positionOf = (axis: number, offset: number): number =>
      Math.max(whole.low[axis], Math.min(whole.high[axis], geometry.position(axis, level, index[axis], offset)));
    const values = this.nodes.map((node) => {
      for (const [k, axis] of axes.entries()) point[axis] = positionOf(axis, node[k]);
      return potential(point[0], point[1], point[2]);
    });
    const range = Math.max(...values) - Math.min(...values);
    const cell = whole.copy();
    for (const axis of axes) cell.set(axis, positionOf(axis, -0.5), positionOf(axis, 0.5));

    let error = 0;
    const examine = (box: Extent): { box: Extent; hidden: number } => {
      const seen = this.corners.map((corner) => {
        for (const [k, axis] of axes.entries()) point[axis] = (corner[k] ? box.high : box.low)[axis];
        const value = potential(point[0], point[1], point[2]);
        error = Math.max(error, Math.abs(value - this.interpolate(values, cell, point)));
        return value;
      });
      const { low, high } = potential.term.over(box);
      return { box, hidden: Math.max(high - Math.max(...seen), Math.min(...seen) - low) };
    };
    let open = [examine(cell)];
    for (let halvings = 0; halvings < MOST_HALVINGS; ) {
      open = open.filter(({ hidden }) => hidden > Math.max(error, share * range));
      if (open.length === 0) break;
      const worst = Math.max(...open.map(({ hidden }) => hidden));
      open = open.flatMap((part) => {
        if (part.hidden < NEARLY_WORST * worst) return part;
        halvings++;
        return halvesOf(part.box, potential.term.uses).map(examine);
      });
    }
    // At a corner the errors along all axes add up, whereas the mesh's indicator judges one axis at a time.
    return { error: error / Math.max(1, axes.length), range };
  }

  /** The polynomial through the nodes' values, at a point of the cell. It reduces one axis at a time. */
  private interpolate(values: number[], { low, high }: Extent, point: number[]): number {
    const { offsets, basis, work } = this;
    work.set(values);
    let lines = values.length;
    for (const axis of this.axes) {
      lagrangeValues(offsets, (point[axis] - low[axis]) / (high[axis] - low[axis]) - 0.5, basis);
      lines /= basis.length;
      for (let line = 0; line < lines; line++) {
        let sum = 0;
        for (let j = 0; j < basis.length; j++) sum += basis[j] * work[line * basis.length + j];
        work[line] = sum;
      }
    }
    return work[0];
  }
}
