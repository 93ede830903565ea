import { AXES } from "../equations/axes.js";
import type { Discretisation } from "../problem/types.js";

/** Where the cells of each level lie. An axis that the problem lacks has one cell, of no width, at 0. */
export class Geometry {
  readonly dimension: 1 | 2;
  /** Base cells along each axis. */
  readonly cells: number[];
  private readonly middle: number[];
  private readonly extent: number[];

  constructor({ domain, mesh }: Pick<Discretisation, "domain" | "mesh">) {
    const spans = AXES.map((name) => domain[name] ?? [0, 0]);
    this.dimension = AXES.filter((name) => domain[name]).length as 1 | 2;
    this.cells = AXES.map((name, axis) => (domain[name] ? mesh.cells[axis] : 1));
    this.middle = spans.map(([low, high]) => (low + high) / 2);
    this.extent = spans.map(([low, high]) => high - low);
  }

  /** How many cells of this level span the axis. */
  count(axis: number, level: number): number {
    return axis < this.dimension ? this.cells[axis] * (1 << level) : 1;
  }

  width(axis: number, level: number): number {
    return this.extent[axis] / this.count(axis, level);
  }

  /** Of a cell's side across `normal`: 1 in 1D. */
  area(normal: number, level: number): number {
    let product = 1;
    for (let axis = 0; axis < this.dimension; axis++) if (axis !== normal) product *= this.width(axis, level);
    return product;
  }

  volume(level: number): number {
    return this.width(0, level) * this.area(0, level);
  }

  /** The point `offset` widths from a cell's centre. Measured from the domain's middle, so mirror images are exact. */
  position(axis: number, level: number, index: number, offset: number): number {
    const count = this.count(axis, level);
    return this.middle[axis] + (index + 0.5 - count / 2 + offset) * (this.extent[axis] / count);
  }
}

/** Every way to take one entry from each line, with the first running fastest. */
export function gridOf(lines: ArrayLike<number>[]): number[][] {
  return lines.reduce<number[][]>(
    (points, line) => Array.from(line).flatMap((entry) => points.map((point) => [...point, entry])),
    [[]],
  );
}

/** The centres of `count` equal parts of a cell, in widths from its centre. */
export function centresOf(count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k - (count - 1) / 2) / count);
}
