import type { RefinedRegion } from "../problem/types.js";
import type { Cell } from "./forest.js";
import type { Geometry } from "./geometry.js";

/** The cells of one level that are to have children. One selection is in use at a time. */
export class Selection {
  private number = 0;

  constructor(
    private readonly geometry: Geometry,
    private readonly regions: RefinedRegion[],
  ) {}

  /** Starts afresh, with what the always-refined regions need of these cells. */
  restart(cells: Cell[]): void {
    this.number = (this.number % 2 ** 30) + 1;
    for (const region of this.regions) {
      for (const cell of cells) {
        // A level above the region's last needs a ring more, for the next level to nest in.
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
    for (let side = 0; side < 4; side++) {
      let arm = cell.neighbours[side];
      for (let steps = 0; arm && steps < buffer; steps++, arm = arm.neighbours[side]) {
        arm.mark = this.number;
        this.addLine(arm, side ^ 2, buffer);
        this.addLine(arm, side ^ 3, buffer);
      }
    }
  }

  /** Adds a cell and the cells that touch one of its children: a buffer of one cell on the children's level. */
  addAroundChild(cell: Cell, child: number): void {
    const alongX = cell.neighbours[child & 1];
    const alongY = cell.neighbours[2 + (child >> 1)];
    const corner = alongX?.neighbours[2 + (child >> 1)];
    cell.mark = this.number;
    if (alongX) alongX.mark = this.number;
    if (alongY) alongY.mark = this.number;
    if (corner) corner.mark = this.number;
  }

  private addLine(from: Cell, side: number, length: number): void {
    let cell = from.neighbours[side];
    for (let steps = 0; cell && steps < length; steps++, cell = cell.neighbours[side]) cell.mark = this.number;
  }

  /** A region that only touches a cell, to round-off, does not count, unless it has no width. */
  private overlaps(cell: Cell, region: RefinedRegion): boolean {
    for (let axis = 0; axis < this.geometry.dimension; axis++) {
      const range = axis === 0 ? region.x : region.y;
      if (!range) continue;
      const reach = range[0] < range[1] ? 0.5 - 1e-9 : 0.5 + 1e-9;
      if (this.geometry.position(axis, cell.level, cell.index(axis), reach) <= range[0]) return false;
      if (this.geometry.position(axis, cell.level, cell.index(axis), -reach) >= range[1]) return false;
    }
    return true;
  }
}
