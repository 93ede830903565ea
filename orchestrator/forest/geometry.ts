import { AXES, type Dimension, dimensionOf, radialPower } from "../axes.js";
import type { Discretisation } from "../problem/types.js";

/** Where the cells of each level lie. An axis that the problem lacks has one cell, of no width, at 0. */
export class Geometry {
  readonly dimension: Dimension;
  /** The power of the radius x in a volume element: 0, 1 in a cylinder, or 2 in a sphere. */
  readonly radial: number;
  /** Base cells along each axis. */
  readonly cells: number[];
  private readonly leastRadius: number;
  private readonly middle: number[];
  private readonly extent: number[];

  constructor({ domain, mesh }: Pick<Discretisation, "domain" | "mesh">) {
    const spans = AXES.map((name) => domain[name] ?? [0, 0]);
    this.dimension = dimensionOf(domain);
    this.radial = radialPower(domain);
    this.leastRadius = domain.x[0];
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

  leastWidth(level: number): number {
    let least = Infinity;
    for (let axis = 0; axis < this.dimension; axis++) least = Math.min(least, this.width(axis, level));
    return least;
  }

  /** The product of a cell's widths along all axes but `normal`. It is 1 in 1D. */
  area(normal: number, level: number): number {
    let product = 1;
    for (let axis = 0; axis < this.dimension; axis++) if (axis !== normal) product *= this.width(axis, level);
    return product;
  }

  /** The product of a cell's widths. */
  volume(level: number): number {
    return this.width(0, level) * this.area(0, level);
  }

  /**
   * The radius at `place` cell widths from the inner boundary. It is measured from there to be accurate near the axis.
   */
  radius(level: number, place: number): number {
    return this.leastRadius + place * this.width(0, level);
  }

  /**
   * The mean of the geometric factor between two such places. The factor is 1, 2π r or 4π r², and turns a product of
   * widths into a true volume.
   */
  measure(level: number, from: number, to: number = from): number {
    if (this.radial === 0) return 1;
    const low = this.radius(level, from);
    const high = this.radius(level, to);
    return this.radial === 1 ? Math.PI * (low + high) : ((4 * Math.PI) / 3) * (low * low + low * high + high * high);
  }

  /**
   * The coordinate at `offset` widths from a cell's centre. It is measured from the domain's middle, so that mirror
   * images are exact.
   */
  position(axis: number, level: number, index: number, offset: number): number {
    const count = this.count(axis, level);
    return this.middle[axis] + (index + 0.5 - count / 2 + offset) * (this.extent[axis] / count);
  }
}

/** The Cartesian product of these lists, with the first running fastest. */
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
