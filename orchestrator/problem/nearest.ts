import KDBush from "kdbush";
import type { Values } from "./interpolate.js";
import type { StateSource } from "./state.js";

/** Points in a leaf of the tree. */
const LEAF = 8;

/**
 * Finds the nearest of some points in KDBush's tree, which has no such search of its own. The tree is an array: each
 * range is split at its middle point, along x and y in turn. Of equally near points, the first is taken.
 */
class Nearest {
  private readonly ids: ArrayLike<number>;
  private readonly coords: Float64Array;
  /** By the first point of a range, once it has been asked for. */
  private readonly spacings: Float64Array;
  private x = 0;
  private y = 0;
  private best = 0;
  /** The squared distance to `best`. */
  private least = 0;

  constructor(xs: Float64Array, ys: Float64Array) {
    const tree = new KDBush(xs.length, LEAF);
    for (let row = 0; row < xs.length; row++) tree.add(xs[row], ys[row]);
    tree.finish();
    this.ids = Uint32Array.from(tree.ids);
    this.spacings = new Float64Array(xs.length);
    this.coords = tree.coords as Float64Array;
  }

  find(x: number, y: number): number {
    this.x = x;
    this.y = y;
    this.least = Infinity;
    // Searches come close together, so the last answer rules out most of the tree.
    this.offer(this.best);
    this.search(0, this.ids.length - 1, 0, 0, 0);
    return this.ids[this.best];
  }

  /** The mean distance between the points near a place, from the box around a few dozen of them. */
  spacingAt(x: number, y: number): number {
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
    const distance = alongX * alongX + alongY * alongY;
    if (distance < this.least || (distance === this.least && this.ids[at] < this.ids[this.best])) {
      this.best = at;
      this.least = distance;
    }
  }

  /** The range's box is `gap` away along the axis that splits it, and `across` along the other, both squared. */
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
export function fromNearest(xs: Float64Array, ys: Float64Array, values: Values): StateSource {
  const nearest = new Nearest(xs, ys);
  // The coarsest cells of an adaptive mesh are far wider than the mean spacing.
  const share = Math.max(0.05, 1 / Math.sqrt(xs.length));
  const [[left, right], [bottom, top]] = [xs, ys].map((positions) => {
    const [low, high] = [positions.reduce((a, b) => Math.min(a, b)), positions.reduce((a, b) => Math.max(a, b))];
    return [low - share * (high - low), high + share * (high - low)];
  });
  const at: StateSource = (x, y, _z, out) => {
    if (!(x >= left && x <= right && y >= bottom && y <= top)) return false;
    const row = nearest.find(x, y);
    for (let k = 0; k < values.length; k++) out[k] = values[k]?.[row] ?? Number.NaN;
    return true;
  };
  return Object.assign(at, { grain: (x: number, y: number) => nearest.spacingAt(x, y) });
}
