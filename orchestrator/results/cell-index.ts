import type { Geometry } from "../forest/geometry.js";

export interface Cells {
  level: Uint8Array;
  /** For each axis, each cell's index among the cells of its level. */
  indices: Float64Array[];
}

/** The trees over the base mesh, which find the leaf at a point in as many steps as it has levels. */
export class CellIndex {
  private constructor(
    /**
     * The base cells, then each split cell's children, both with x fastest.
     * A leaf is its number plus 1, a split cell is minus the place of its first child, and 0 is a gap.
     */
    private readonly nodes: Int32Array,
    private readonly baseCells: number[],
    private readonly dimension: number,
  ) {}

  /** Undefined unless the cells, in any order, tile the domain. */
  static over({ cells, dimension }: Geometry, { level, indices }: Cells): CellIndex | undefined {
    const children = 1 << dimension;
    const roots = cells.reduce((a, b) => a * b);
    // Each split trades one leaf for `children`, so a tiling has just this many.
    const splits = (level.length - roots) / (children - 1);
    if (!Number.isInteger(splits) || splits < 0) return undefined;
    const nodes = new Int32Array(roots + splits * children);
    const path = new Int32Array(dimension);
    let free = roots;
    for (let cell = 0; cell < level.length; cell++) {
      const scale = 1 << level[cell];
      let node = 0;
      for (let axis = dimension - 1; axis >= 0; axis--) {
        const base = Math.floor(indices[axis][cell] / scale);
        if (!(base >= 0 && base < cells[axis])) return undefined;
        path[axis] = indices[axis][cell] - base * scale;
        node = node * cells[axis] + base;
      }
      for (let bit = level[cell] - 1; bit >= 0; bit--) {
        if (nodes[node] === 0 && free < nodes.length) {
          nodes[node] = -free;
          free += children;
        }
        if (nodes[node] >= 0) return undefined;
        node = -nodes[node];
        for (let axis = 0; axis < dimension; axis++) node += ((path[axis] >> bit) & 1) << axis;
      }
      if (nodes[node] !== 0) return undefined;
      nodes[node] = cell + 1;
    }
    return new CellIndex(nodes, cells, dimension);
  }

  private base(axis: number, position: number): number {
    return position > 0 ? Math.min(Math.floor(position), this.baseCells[axis] - 1) : 0;
  }

  /** The leaf at a point measured in base cells from the domain's lower corner. Beyond the domain, the nearest leaf. */
  find(x: number, y: number, z: number): number {
    const { nodes, baseCells } = this;
    const i = this.base(0, x);
    const j = this.base(1, y);
    const k = this.base(2, z);
    let alongX = x - i;
    let alongY = y - j;
    let alongZ = z - k;
    let node = nodes[i + baseCells[0] * (j + baseCells[1] * k)];
    while (node < 0) {
      const right = alongX >= 0.5 ? 1 : 0;
      const top = alongY >= 0.5 ? 1 : 0;
      const front = alongZ >= 0.5 ? 1 : 0;
      alongX = 2 * alongX - right;
      alongY = 2 * alongY - top;
      alongZ = 2 * alongZ - front;
      node = nodes[right + 2 * top + 4 * front - node];
    }
    return node - 1;
  }

  /** The leaves that reach into a box, whose corners are measured as for `find`. */
  within(low: number[], high: number[]): number[] {
    const { nodes, baseCells, dimension } = this;
    const found: number[] = [];
    const visit = (node: number, corner: number[], size: number): void => {
      for (let axis = 0; axis < dimension; axis++)
        if (corner[axis] >= high[axis] || corner[axis] + size <= low[axis]) return;
      if (node > 0) return void found.push(node - 1);
      for (let child = 0; child < 1 << dimension; child++) {
        const inner = corner.map((start, axis) => start + (((child >> axis) & 1) * size) / 2);
        visit(nodes[child - node], inner, size / 2);
      }
    };
    const [first, last] = [low, high].map((point) => point.map((position, axis) => this.base(axis, position)));
    for (let k = first[2]; k <= last[2]; k++) {
      for (let j = first[1]; j <= last[1]; j++) {
        for (let i = first[0]; i <= last[0]; i++) visit(nodes[i + baseCells[0] * (j + baseCells[1] * k)], [i, j, k], 1);
      }
    }
    return found;
  }
}
