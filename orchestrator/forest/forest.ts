// Binary trees in 1D and quadtrees in 2D, one for each base cell. Sides are left, right, bottom, top:
// side >> 1 is the axis and side ^ 1 the opposite. Bit `axis` of a child's index is its half along that axis.

import type { Geometry } from "./geometry.js";

export class Cell {
  /** Null for a leaf. */
  children: Cell[] | null = null;
  /** The cell of the same level across each side, leaf or not. Null where the mesh is coarser, or ends. */
  readonly neighbours: (Cell | null)[] = [null, null, null, null];
  /** A leaf's address in the kernels' memory. */
  slot = 0;
  /** The number of the last `Selection` that took it. */
  mark = 0;
  /** Whether a leaf is in its level's list, while that is being rebuilt. */
  listed = false;

  constructor(
    readonly level: number,
    readonly i: number,
    readonly j: number,
    readonly parent: Cell | null,
  ) {}

  index(axis: number): number {
    return axis === 0 ? this.i : this.j;
  }

  get hasFinerNeighbour(): boolean {
    for (const neighbour of this.neighbours) if (neighbour?.children) return true;
    return false;
  }

  /** Whether any child has children. */
  get isGrandparent(): boolean {
    if (this.children) for (const child of this.children) if (child.children) return true;
    return false;
  }
}

/** Leaves that touch, at a side or a corner, differ by one level at most, as long as `canRefine` and `canCoarsen` are obeyed. */
export class Forest {
  /** Every cell of each level, leaf or not, in depth-first order. */
  readonly levels: Cell[][];
  readonly sides: number;

  constructor(
    readonly geometry: Geometry,
    readonly periodic: boolean[],
    finest: number,
  ) {
    this.sides = 2 * geometry.dimension;
    this.levels = Array.from({ length: finest + 1 }, () => []);
    const [nx, ny] = geometry.cells;
    const base = this.levels[0];
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) base.push(new Cell(0, i, j, null));
    for (const cell of base) {
      if (!this.atEdge(cell, 1)) join(cell, 1, base[((cell.i + 1) % nx) + cell.j * nx]);
      if (this.sides > 2 && !this.atEdge(cell, 3)) join(cell, 3, base[cell.i + ((cell.j + 1) % ny) * nx]);
    }
  }

  /** Whether the domain ends at this side. A periodic one does not. */
  atEdge(cell: Cell, side: number): boolean {
    const axis = side >> 1;
    return !this.periodic[axis] && cell.index(axis) === (side & 1 ? this.geometry.count(axis, cell.level) - 1 : 0);
  }

  /** Whether every cell that touches this one is of its level or finer, so that it may have children. */
  isNested(cell: Cell): boolean {
    for (let side = 0; side < this.sides; side++) {
      const neighbour = cell.neighbours[side];
      if (!neighbour && !this.atEdge(cell, side)) return false;
      for (let across = 2; neighbour && side < 2 && across < this.sides; across++) {
        if (!neighbour.neighbours[across] && !this.atEdge(neighbour, across)) return false;
      }
    }
    return true;
  }

  canRefine(cell: Cell): boolean {
    return !cell.children && cell.level + 1 < this.levels.length && this.isNested(cell);
  }

  /** Whether the children are leaves, and so is every cell of their level that touches them. */
  canCoarsen(cell: Cell): boolean {
    if (!cell.children) return false;
    for (const child of cell.children) {
      for (let side = 0; side < this.sides; side++) {
        const neighbour = child.neighbours[side];
        if (neighbour?.children) return false;
        if (side < 2 && (neighbour?.neighbours[2]?.children || neighbour?.neighbours[3]?.children)) return false;
      }
    }
    return true;
  }

  /** Call `relist` on the children's level afterwards. */
  refine(cell: Cell): Cell[] {
    const children: Cell[] = [];
    for (let k = 0; k < 1 << this.geometry.dimension; k++) {
      children.push(new Cell(cell.level + 1, 2 * cell.i + (k & 1), 2 * cell.j + (k >> 1), cell));
    }
    cell.children = children;
    for (let k = 0; k < children.length; k++) {
      for (let side = 0; side < this.sides; side++) {
        const facesOut = ((k >> (side >> 1)) & 1) === (side & 1);
        const family = facesOut ? cell.neighbours[side]?.children : children;
        if (family) join(children[k], side, family[k ^ (1 << (side >> 1))]);
      }
    }
    return children;
  }

  /** Call `relist` on the children's level afterwards. */
  coarsen(cell: Cell): void {
    for (const child of cell.children ?? []) {
      for (let side = 0; side < this.sides; side++) {
        const neighbour = child.neighbours[side];
        if (neighbour) neighbour.neighbours[side ^ 1] = null;
      }
    }
    cell.children = null;
  }

  /** The order of a level's cells depends on the mesh alone, never on how it came about. */
  relist(level: number): void {
    const cells = this.levels[level];
    let count = 0;
    for (const parent of this.levels[level - 1]) {
      if (parent.children) for (const child of parent.children) cells[count++] = child;
    }
    cells.length = count;
  }

  /** The cell at this place, refining down to it without regard to balance. */
  reach(level: number, i: number, j: number): Cell {
    if (level === 0) return this.levels[0][i + j * this.geometry.cells[0]];
    const parent = this.reach(level - 1, Math.floor(i / 2), Math.floor(j / 2));
    return (parent.children ?? this.refine(parent))[(i % 2) + 2 * (j % 2)];
  }

  /** Depth first from each base cell. */
  *leaves(cells: Cell[] = this.levels[0]): Generator<Cell> {
    for (const cell of cells) {
      if (cell.children) yield* this.leaves(cell.children);
      else yield cell;
    }
  }
}

function join(cell: Cell, side: number, neighbour: Cell): void {
  cell.neighbours[side] = neighbour;
  neighbour.neighbours[side ^ 1] = cell;
}

/** The child that touches `side` of its parent, in the lower (0) or upper (1) half of that side. */
export function childAt(children: Cell[], side: number, half: number): Cell {
  if (children.length === 2) return children[side];
  return side < 2 ? children[side + 2 * half] : children[half + 2 * (side & 1)];
}
