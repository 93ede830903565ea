import { AXES, axisOf, sideOf } from "../axes.js";
import type { RefinedRegion } from "../problem/types.js";
import type { Cell } from "./forest.js";
import type { Geometry } from "./geometry.js";

/**
 * The cells of one level that are tagged for refinement. The tags are kept in the cells, so only one selection is in
 * use at a time.
 */
export class Selection {
  private number = 0;

  constructor(
    private readonly geometry: Geometry,
    private readonly regions: RefinedRegion[],
  ) {}

  /** Clears all tags, and then tags those of the cells that lie in always-refined regions. */
  restart(cells: Cell[]): void {
    this.number = (this.number % 2 ** 30) + 1;
    for (const region of this.regions) {
      for (const cell of cells) {
        // If the region is refined further still, one more ring of cells is tagged, for the next level to nest in.
        if (region.level > cell.level && this.overlaps(cell, region))
          this.add(cell, region.level > cell.level + 1 ? 1 : 0);
      }
    }
  }

  has(cell: Cell): boolean {
    return cell.mark === this.number;
  }

  /** Adds a cell, and the cells of its level within `buffer` of it along each axis. */
  add(cell: Cell, buffer: number): void {
    cell.mark = this.number;
    if (buffer > 0) this.spread(cell, buffer, (1 << this.geometry.dimension) - 1);
  }

  /**
   * Tags the buffer by walking along the axes of a bit mask. It tries them in every order, since the level may have
   * holes.
   */
  private spread(cell: Cell, buffer: number, axes: number): void {
    for (let side = 0; side < cell.neighbours.length; side++) {
      const others = axes & ~(1 << axisOf(side));
      let arm = others === axes ? null : cell.neighbours[side];
      for (let steps = 0; arm && steps < buffer; steps++, arm = arm.neighbours[side]) {
        arm.mark = this.number;
        if (others) this.spread(arm, buffer, others);
      }
    }
  }

  /** Adds a cell and the cells that touch one of its children: a buffer of one cell on the children's level. */
  addAroundChild(cell: Cell, child: number, firstAxis = 0): void {
    cell.mark = this.number;
    for (let axis = firstAxis; axis < this.geometry.dimension; axis++) {
      const neighbour = cell.neighbours[sideOf(axis, (child >> axis) & 1)];
      if (neighbour) this.addAroundChild(neighbour, child, axis + 1);
    }
  }

  /** A region that only touches a cell, to round-off, does not count, unless it has no width. */
  private overlaps(cell: Cell, region: RefinedRegion): boolean {
    for (let axis = 0; axis < this.geometry.dimension; axis++) {
      const range = region[AXES[axis]];
      if (!range) continue;
      const reach = range[0] < range[1] ? 0.5 - 1e-9 : 0.5 + 1e-9;
      if (this.geometry.position(axis, cell.level, cell.index[axis], reach) <= range[0]) return false;
      if (this.geometry.position(axis, cell.level, cell.index[axis], -reach) >= range[1]) return false;
    }
    return true;
  }
}
