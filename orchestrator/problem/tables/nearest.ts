import KDBush from "kdbush";
import type { StateSource } from "../conditions/source.js";
import type { Positions, Values } from "./interpolate.js";

/** Points in a leaf of the tree. */
const LEAF = 8;

/**
 * Finds the nearest of some points in KDBush's tree, which has no such search of its own. The tree is an array: each
 * range is split at its middle point, along x and y in turn. A third coordinate counts in the distance alone.
 * Of equally near points, the first is taken.
 */
class Nearest {
  private readonly ids: ArrayLike<number>;
  private readonly coords: Float64Array;
  /** The spacings found so far, by the index of a point or of a range's first point. 0 is one not yet found. */
  private readonly spacings: Float64Array;
  private x = 0;
  private y = 0;
  private z = 0;
  private best = 0;
  /** A point that the search passes over, or -1. */
  private excluded = -1;
  /** The squared distance to `best`. */
  private least = 0;

  constructor(
    xs: Float64Array,
    ys: Float64Array,
    private readonly zs?: Float64Array,
  ) {
    const tree = new KDBush(xs.length, LEAF);
    for (let row = 0; row < xs.length; row++) tree.add(xs[row], ys[row]);
    tree.finish();
    this.ids = Uint32Array.from(tree.ids);
    this.spacings = new Float64Array(xs.length);
    this.coords = tree.coords as Float64Array;
  }

  find(x: number, y: number, z: number, excluded = -1): number {
    this.x = x;
    this.y = y;
    this.z = z;
    this.excluded = excluded;
    this.least = Infinity;
    // Searches come close together, so the last answer rules out most of the tree.
    this.offer(this.best);
    this.search(0, this.ids.length - 1, 0, 0, 0);
    return this.ids[this.best];
  }

  /** The distance from the point that is nearest to a place, to its own nearest. */
  private gapAt(x: number, y: number, z: number, zs: Float64Array): number {
    const row = this.find(x, y, z);
    const at = this.best;
    if (this.spacings[at] === 0) {
      this.find(this.coords[2 * at], this.coords[2 * at + 1], zs[row], at);
      this.spacings[at] = Math.sqrt(this.least);
    }
    return this.spacings[at];
  }

  /** The mean distance between the points near a place. In a plane, from the box around a few dozen of them. */
  spacingAt(x: number, y: number, z: number): number {
    if (this.zs) return this.gapAt(x, y, z, this.zs);
    const { coords } = this;
    let first = 0;
    let last = this.ids.length - 1;
    for (let axis = 0; last - first > 4 * LEAF; axis = 1 - axis) {
      const middle = (first + last) >> 1;
      if ((axis ? y : x) < coords[2 * middle + axis]) last = middle - 1;
      else first = middle + 1;
    }
    if (this.spacings[first] === 0) {
      const [width, height] = [0, 1].map((axis) => {
        const along = coords.subarray(2 * first, 2 * last + 2).filter((_, k) => k % 2 === axis);
        return Math.max(...along) - Math.min(...along);
      });
      const count = last - first + 1;
      this.spacings[first] = Math.max(Math.sqrt(width / count) * Math.sqrt(height), Math.max(width, height) / count);
    }
    return this.spacings[first];
  }

  private offer(at: number): void {
    const alongX = this.coords[2 * at] - this.x;
    const alongY = this.coords[2 * at + 1] - this.y;
    const alongZ = this.zs ? this.zs[this.ids[at]] - this.z : 0;
    const distance = at === this.excluded ? Infinity : alongX * alongX + alongY * alongY + alongZ * alongZ;
    if (distance < this.least || (distance === this.least && this.ids[at] < this.ids[this.best])) {
      this.best = at;
      this.least = distance;
    }
  }

  /**
   * `gap` and `across` are the squared distances to the range's box, along the axis that splits it and along the other.
   */
  private search(first: number, last: number, axis: number, gap: number, across: number): void {
    if (last - first <= LEAF) {
      for (let at = first; at <= last; at++) this.offer(at);
      return;
    }
    const middle = (first + last) >> 1;
    const beyond = (axis ? this.y : this.x) - this.coords[2 * middle + axis];
    const isLow = beyond < 0;
    this.search(isLow ? first : middle + 1, isLow ? middle - 1 : last, 1 - axis, across, gap);
    if (beyond * beyond + across > this.least) return;
    this.offer(middle);
    this.search(isLow ? middle + 1 : first, isLow ? last : middle - 1, 1 - axis, across, beyond * beyond);
  }
}

/** The nearest point's values, as far out as the points' usual spacing beyond their bounding box. */
export function fromNearest(positions: Positions, values: Values): StateSource {
  const [xs, ys, zs] = positions.filter((column) => column !== undefined);
  const nearest = new Nearest(xs, ys, zs);
  // The coarsest cells of an adaptive mesh are far wider than the mean spacing.
  const share = Math.max(0.05, 1 / (zs ? Math.cbrt(xs.length) : Math.sqrt(xs.length)));
  const spans = positions.map((column) => {
    if (!column) return [-Infinity, Infinity];
    const [low, high] = [column.reduce((a, b) => Math.min(a, b)), column.reduce((a, b) => Math.max(a, b))];
    return [low - share * (high - low), high + share * (high - low)];
  });
  const holds = (axis: number, position: number) => position >= spans[axis][0] && position <= spans[axis][1];
  const second = (y: number, z: number) => (positions[1] ? y : z);
  const at: StateSource = (x, y, z, out) => {
    if (!(holds(0, x) && holds(1, y) && holds(2, z))) return false;
    const row = nearest.find(x, second(y, z), z);
    for (let k = 0; k < values.length; k++) out[k] = values[k]?.[row] ?? Number.NaN;
    return true;
  };
  return Object.assign(at, { grain: (x: number, y: number, z: number) => nearest.spacingAt(x, second(y, z), z) });
}
