import type { Discretisation } from "../problem/types.js";

/** Where the cells of each level lie. Axis 0 is x; in 1D, y is 0 everywhere. */
export class Geometry {
  readonly dimension: 1 | 2;
  /** Base cells along x and y. */
  readonly cells: [number, number];
  private readonly middle: [number, number];
  private readonly extent: [number, number];

  constructor({ domain, mesh }: Pick<Discretisation, "domain" | "mesh">) {
    const { x, y = [0, 0] } = domain;
    this.dimension = domain.y ? 2 : 1;
    this.cells = [mesh.cells[0], domain.y ? mesh.cells[1] : 1];
    this.middle = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
    this.extent = [x[1] - x[0], y[1] - y[0]];
  }

  /** How many cells of this level span the axis. */
  count(axis: number, level: number): number {
    return axis < this.dimension ? this.cells[axis] * (1 << level) : 1;
  }

  width(axis: number, level: number): number {
    return this.extent[axis] / this.count(axis, level);
  }

  volume(level: number): number {
    return this.dimension === 2 ? this.width(0, level) * this.width(1, level) : this.width(0, level);
  }

  /** The point `offset` widths from a cell's centre. Measured from the domain's middle, so mirror images are exact. */
  position(axis: number, level: number, index: number, offset: number): number {
    const count = this.count(axis, level);
    return this.middle[axis] + (index + 0.5 - count / 2 + offset) * (this.extent[axis] / count);
  }
}
