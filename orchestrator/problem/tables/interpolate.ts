import type { StateSource } from "../conditions/source.js";

/** The columns of a state's variables, where a table has them. */
export type Values = (Float64Array | undefined)[];

/** By axis, the columns of the points' coordinates. The data are the same all along an axis that has none. */
export type Positions = (Float64Array | undefined)[];

/** The last index whose entry is at most `position`, or 0. */
export function lowerIndex(sorted: Float64Array, position: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (sorted[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Positions along one axis, in order, and the interval of them in which a point lies. */
class Axis {
  lower = 0;
  upper = 0;
  share = 0;
  private readonly from: number;
  private readonly to: number;

  /** The points may be the centres of cells, so they reach half a spacing beyond their ends. */
  constructor(readonly points: Float64Array) {
    const [first, last] = [points[0], points[points.length - 1]];
    const second = points.find((point) => point > first) ?? Infinity;
    const lastButOne = points.findLast((point) => point < last) ?? -Infinity;
    this.from = first - 0.51 * (second - first);
    this.to = last + 0.51 * (last - lastButOne);
  }

  locate(position: number): boolean {
    const { points } = this;
    this.lower = lowerIndex(points, position);
    this.upper = position > points[this.lower] ? Math.min(this.lower + 1, points.length - 1) : this.lower;
    const width = points[this.upper] - points[this.lower];
    this.share = width > 0 ? (position - points[this.lower]) / width : 0;
    return position >= this.from && position <= this.to;
  }
}

const mix = (a: number, b: number, share: number) => a + share * (b - a);

/** Linear between points in order. A repeated position is a jump. */
export function alongLine(xs: Float64Array, values: Values): StateSource {
  const axis = new Axis(xs);
  return (x, _y, _z, out) => {
    const inside = axis.locate(x);
    for (let k = 0; k < values.length; k++) {
      const column = values[k];
      out[k] = column ? mix(column[axis.lower], column[axis.upper], axis.share) : Number.NaN;
    }
    return inside;
  };
}

function distinct(values: Float64Array): Float64Array {
  return values.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
}

/** Linear along each axis, if the points are all the crossings of a grid, in any order. */
export function overGrid(positions: Positions, values: Values): StateSource | undefined {
  let count = 1;
  const lines = positions.flatMap((column, index) => {
    if (!column) return [];
    const [axis, stride] = [new Axis(distinct(column)), count];
    count *= axis.points.length;
    return { index, column, axis, stride };
  });
  if (count !== (lines[0]?.column.length ?? 1)) return undefined;
  const rows = new Int32Array(count).fill(-1);
  for (let row = 0; row < count; row++) {
    rows[lines.reduce((sum, { column, axis, stride }) => sum + stride * lowerIndex(axis.points, column[row]), 0)] = row;
  }
  if (rows.includes(-1)) return undefined;
  /** Interpolates along the axes up to `last`. `at` is the offset that the later axes have already fixed. */
  const blend = (column: Float64Array, last: number, at: number): number => {
    if (last < 0) return column[rows[at]];
    const { axis, stride } = lines[last];
    const lower = blend(column, last - 1, at + stride * axis.lower);
    return mix(lower, blend(column, last - 1, at + stride * axis.upper), axis.share);
  };
  return (x, y, z, out) => {
    let inside = true;
    for (const { index, axis } of lines) inside = axis.locate(index === 0 ? x : index === 1 ? y : z) && inside;
    for (let k = 0; k < values.length; k++) {
      const column = values[k];
      out[k] = column ? blend(column, lines.length - 1, 0) : Number.NaN;
    }
    return inside;
  };
}
