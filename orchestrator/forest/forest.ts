// The mesh is a forest, with one tree for each base cell. A cell is refined by halving it along every axis. Bit `axis`
// of a child's number is 1 if it is the upper half along that axis.

import { axisOf, highOf, opposite, sideOf } from "../axes.js";
import { type Geometry, gridOf } from "./geometry.js";

export class Cell {
  /** Null for a leaf. */
  children: Cell[] | null = null;
  /** The cell of the same level across each side, leaf or not. Null where the mesh is coarser, or ends. */
  readonly neighbours: (Cell | null)[];
  /** A leaf's address in the kernels' memory. */
  slot = 0;
  /** The number of the last `Selection` that tagged it for refinement. */
  mark = 0;
  /** Whether a leaf is in its level's list, while that is being rebuilt. */
  listed = false;

  constructor(
    readonly level: number,
    /** Its position among the cells of its level, along each axis. */
    readonly index: number[],
    readonly parent: Cell | null,
  ) {
    this.neighbours = new Array(2 * index.length);
    for (let side = 0; side < this.neighbours.length; side++) this.neighbours[side] = null;
  }

  /** Which part of its parent's face across the axis `normal` it lies behind, numbered as in `childAt`. */
  partOfSide(normal: number): number {
    let part = 0;
    for (let axis = this.index.length - 1; axis >= 0; axis--) {
      if (axis !== normal) part = 2 * part + (this.index[axis] % 2);
    }
    return part;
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

/**
 * The cells of all levels. It is 2:1 balanced as long as `canRefine` and `canCoarsen` are obeyed: leaves that touch,
 * even at a corner, differ by one level at most.
 */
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
    const counts = geometry.cells.slice(0, geometry.dimension);
    const base = gridOf(counts.map((count) => [...Array(count).keys()])).map((index) => new Cell(0, index, null));
    this.levels[0] = base;
    for (let axis = 0, stride = 1; axis < counts.length; stride *= counts[axis++]) {
      const side = sideOf(axis, 1);
      for (let k = 0; k < base.length; k++) {
        const steps = base[k].index[axis] + 1 < counts[axis] ? 1 : 1 - counts[axis];
        if (!this.atEdge(base[k], side)) join(base[k], side, base[k + steps * stride]);
      }
    }
  }

  /** Whether the domain ends at this side. A periodic one does not. */
  atEdge(cell: Cell, side: number): boolean {
    const axis = axisOf(side);
    return !this.periodic[axis] && cell.index[axis] === (highOf(side) ? this.geometry.count(axis, cell.level) - 1 : 0);
  }

  /**
   * Whether every cell that touches this one is of its level or finer, so that it may have children.
   * A corner is reached by a step along each axis in turn.
   */
  isNested(cell: Cell, firstAxis = 0): boolean {
    for (let side = sideOf(firstAxis, 0); side < this.sides; side++) {
      const neighbour = cell.neighbours[side];
      if (neighbour ? !this.isNested(neighbour, axisOf(side) + 1) : !this.atEdge(cell, side)) return false;
    }
    return true;
  }

  canRefine(cell: Cell): boolean {
    return !cell.children && cell.level + 1 < this.levels.length && this.isNested(cell);
  }

  /** Whether the children are leaves, and so is every cell of their level that touches them. */
  canCoarsen(cell: Cell): boolean {
    if (!cell.children) return false;
    for (const child of cell.children) if (this.touchesParent(child, 0)) return false;
    return true;
  }

  private touchesParent(cell: Cell, firstAxis: number): boolean {
    for (let side = sideOf(firstAxis, 0); side < this.sides; side++) {
      const neighbour = cell.neighbours[side];
      if (neighbour && (neighbour.children || this.touchesParent(neighbour, axisOf(side) + 1))) return true;
    }
    return false;
  }

  /** Call `relist` on the children's level afterwards. */
  refine(cell: Cell): Cell[] {
    const { dimension } = this.geometry;
    const children: Cell[] = new Array(1 << dimension);
    for (let k = 0; k < children.length; k++) {
      const index: number[] = new Array(dimension);
      for (let axis = 0; axis < dimension; axis++) index[axis] = 2 * cell.index[axis] + ((k >> axis) & 1);
      children[k] = new Cell(cell.level + 1, index, cell);
    }
    cell.children = children;
    for (let k = 0; k < children.length; k++) {
      for (let side = 0; side < this.sides; side++) {
        const facesOut = ((k >> axisOf(side)) & 1) === highOf(side);
        const family = facesOut ? cell.neighbours[side]?.children : children;
        if (family) join(children[k], side, family[k ^ (1 << axisOf(side))]);
      }
    }
    return children;
  }

  /** Call `relist` on the children's level afterwards. */
  coarsen(cell: Cell): void {
    for (const child of cell.children ?? []) {
      for (let side = 0; side < this.sides; side++) {
        const neighbour = child.neighbours[side];
        if (neighbour) neighbour.neighbours[opposite(side)] = null;
      }
    }
    cell.children = null;
  }

  /** Rebuilds the list of a level's cells. Their order depends on the mesh alone, and not on how it came about. */
  relist(level: number): void {
    const cells = this.levels[level];
    let count = 0;
    for (const parent of this.levels[level - 1]) {
      if (parent.children) for (const child of parent.children) cells[count++] = child;
    }
    cells.length = count;
  }

  /** The cell at this place, refining down to it without regard to balance. */
  reach(level: number, index: number[]): Cell {
    const { cells } = this.geometry;
    if (level === 0) return this.levels[0][index.reduceRight((rank, at, axis) => rank * cells[axis] + at, 0)];
    const halved = index.map((at) => Math.floor(at / 2));
    const parent = this.reach(level - 1, halved);
    return (parent.children ?? this.refine(parent))[index.reduceRight((rank, at) => 2 * rank + (at % 2), 0)];
  }

  /** The leaves, depth first from each base cell. */
  *leaves(cells: Cell[] = this.levels[0]): Generator<Cell> {
    for (const cell of cells) {
      if (cell.children) yield* this.leaves(cell.children);
      else yield cell;
    }
  }
}

function join(cell: Cell, side: number, neighbour: Cell): void {
  cell.neighbours[side] = neighbour;
  neighbour.neighbours[opposite(side)] = cell;
}

/** The child that touches a part of its parent's side. The bits of `part` are its halves along the other axes. */
export function childAt(children: Cell[], side: number, part: number): Cell {
  const axis = axisOf(side);
  const earlier = part & ((1 << axis) - 1);
  return children[(earlier | (highOf(side) << axis) | ((part - earlier) << 1)) & (children.length - 1)];
}
