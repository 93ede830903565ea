import type { Geometry } from "../forest/geometry.js";

export interface Cells {
  level: Uint8Array;
  i: Float64Array;
  j: Float64Array;
}

/** The trees over the base mesh, which find the leaf at a point in as many steps as it has levels. */
export class CellIndex {
  /**
   * The base cells, then each split cell's children.
   * A leaf is its number plus 1, a split cell is minus the place of its first child, and 0 is a gap.
   */
  private readonly nodes: Int32Array;
  private readonly baseCells: [number, number];

  private constructor(nodes: Int32Array, baseCells: [number, number]) {
    this.nodes = nodes;
    this.baseCells = baseCells;
  }

  /** Undefined unless the cells, in any order, tile the domain. */
  static over({ cells: [nx, ny], dimension }: Geometry, { level, i, j }: Cells): CellIndex | undefined {
    const children = 1 << dimension;
    // Each split trades one leaf for `children`, so a tiling has just this many.
    const splits = (level.length - nx * ny) / (children - 1);
    if (!Number.isInteger(splits) || splits < 0) return undefined;
    const nodes = new Int32Array(nx * ny + splits * children);
    let free = nx * ny;
    for (let cell = 0; cell < level.length; cell++) {
      const scale = 1 << level[cell];
      const baseI = Math.floor(i[cell] / scale);
      const baseJ = Math.floor(j[cell] / scale);
      if (!(baseI >= 0 && baseI < nx && baseJ >= 0 && baseJ < ny)) return undefined;
      const pathI = i[cell] - baseI * scale;
      const pathJ = j[cell] - baseJ * scale;
      let node = baseI + nx * baseJ;
      for (let bit = level[cell] - 1; bit >= 0; bit--) {
        if (nodes[node] === 0 && free < nodes.length) {
          nodes[node] = -free;
          free += children;
        }
        if (nodes[node] >= 0) return undefined;
        node = -nodes[node] + ((pathI >> bit) & 1) + 2 * ((pathJ >> bit) & 1);
      }
      if (nodes[node] !== 0) return undefined;
      nodes[node] = cell + 1;
    }
    return new CellIndex(nodes, [nx, ny]);
  }

  /** The leaf at a point measured in base cells from the domain's lower corner. Beyond the domain, the nearest leaf. */
  find(x: number, y: number): number {
    const { nodes, baseCells } = this;
    const baseI = x > 0 ? Math.min(Math.floor(x), baseCells[0] - 1) : 0;
    const baseJ = y > 0 ? Math.min(Math.floor(y), baseCells[1] - 1) : 0;
    let alongX = x - baseI;
    let alongY = y - baseJ;
    let node = nodes[baseI + baseCells[0] * baseJ];
    while (node < 0) {
      const right = alongX >= 0.5 ? 1 : 0;
      const top = alongY >= 0.5 ? 1 : 0;
      alongX = 2 * alongX - right;
      alongY = 2 * alongY - top;
      node = nodes[right + 2 * top - node];
    }
    return node - 1;
  }

  /** The leaves of a 2D mesh that reach into a box, whose corners are measured as for `find`. */
  within([left, bottom]: number[], [right, top]: number[]): number[] {
    const { nodes, baseCells } = this;
    const found: number[] = [];
    const visit = (node: number, x: number, y: number, size: number): void => {
      if (x >= right || x + size <= left || y >= top || y + size <= bottom) return;
      if (node > 0) found.push(node - 1);
      else
        for (let k = 0; k < 4; k++)
          visit(nodes[k - node], x + ((k & 1) * size) / 2, y + ((k >> 1) * size) / 2, size / 2);
    };
    for (let j = Math.max(0, Math.floor(bottom)); j < Math.min(top, baseCells[1]); j++) {
      for (let i = Math.max(0, Math.floor(left)); i < Math.min(right, baseCells[0]); i++)
        visit(nodes[i + baseCells[0] * j], i, j, 1);
    }
    return found;
  }
}
