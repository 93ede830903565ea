// The integral along the line of sight. Cells that lie exactly behind one another are summed at their own nodes or
// subcells first, so the cost is that of the rows plus that of the pixels, and not their product.

import type { Probe } from "../analysis/probe.js";
import { lagrangeValues } from "../basis/lagrange.js";
import type { Field } from "../results/field.js";
import type { Plane } from "./plane.js";
import type { Raster } from "./raster.js";

/** The cells of one level and kind that lie behind one another. */
interface Stack {
  /** Any one of those cells. */
  cell: number;
  /** Their integrals at each of their points in the picture's plane, with the horizontal axis fastest. */
  sums: Float64Array;
}

/** The points and weights of the part of a cell that lies between two positions along an axis. */
function ruleBetween(field: Field, cell: number, axis: number, low: number, high: number): number[][] {
  const { offsets, weights } = field.points(cell);
  const clipped = (from: number, to: number) => [
    Math.max(low, field.position(cell, axis, from)),
    Math.min(high, field.position(cell, axis, to)),
  ];
  const isTroubled = field.troubled[cell];
  return Array.from(offsets, (offset, k) => {
    const [from, to] = isTroubled ? clipped(offset - weights[k] / 2, offset + weights[k] / 2) : clipped(-0.5, 0.5);
    return isTroubled ? [(from + to) / 2, to - from] : [from + (offset + 0.5) * (to - from), weights[k] * (to - from)];
  }).filter(([, weight]) => weight > 0);
}

function stacksOf(field: Field, valueAt: Probe, { axes, box }: Plane): Iterable<Stack> {
  const [across, up, sight] = axes;
  const [low, high] = [0, 1].map((end) => [0, 1, 2].map((axis) => box[2 * axes.indexOf(axis) + end]));
  const stacks = new Map<string, Stack>();
  const point = new Float64Array(axes.length);
  for (const cell of field.cellsIn(low, high)) {
    const { offsets } = field.points(cell);
    const key = [field.level, field.troubled, field.indices[across], field.indices[up]].map((of) => of[cell]).join();
    const stack = stacks.get(key) ?? { cell, sums: new Float64Array(offsets.length ** 2) };
    stacks.set(key, stack);
    for (const [depth, weight] of ruleBetween(field, cell, sight, box[4], box[5])) {
      point[sight] = depth;
      for (let b = 0, at = 0; b < offsets.length; b++) {
        point[up] = field.position(cell, up, offsets[b]);
        for (let a = 0; a < offsets.length; a++) {
          point[across] = field.position(cell, across, offsets[a]);
          stack.sums[at++] += weight * valueAt(point[0], point[1], point[2]);
        }
      }
    }
  }
  return stacks.values();
}

/** Of `count` pixels from `low` to `high`, those whose centres lie in a cell, each with the share of the cell's points in it. */
function pixelsIn(field: Field, cell: number, axis: number, [low, high]: number[], count: number) {
  const { offsets } = field.points(cell);
  const size = (high - low) / count;
  const [first, end] = [-0.5, 0.5].map((face) =>
    Math.max(0, Math.min(count, Math.ceil((field.position(cell, axis, face) - low) / size - 0.5))),
  );
  return Array.from({ length: end - first }, (_, k) => {
    const offset = (low + (first + k + 0.5) * size - field.position(cell, axis)) / field.width(cell, axis);
    const shares = new Float64Array(offsets.length);
    if (!field.troubled[cell]) lagrangeValues(offsets, offset, shares);
    else shares[Math.max(0, Math.min(offsets.length - 1, Math.floor((offset + 0.5) * offsets.length)))] = 1;
    return { pixel: first + k, shares };
  });
}

export function projectionOf(field: Field, valueAt: Probe, plane: Plane, width: number, height: number): Raster {
  const { axes, box } = plane;
  const values = new Float64Array(width * height);
  for (const { cell, sums } of stacksOf(field, valueAt, plane)) {
    const columns = pixelsIn(field, cell, axes[0], box.slice(0, 2), width);
    const line = new Float64Array(field.points(cell).offsets.length);
    // The polynomial through values that are nowhere negative may dip below 0 between them.
    const least = sums.every((sum) => sum >= 0) ? 0 : Number.NEGATIVE_INFINITY;
    for (const row of pixelsIn(field, cell, axes[1], box.slice(2, 4), height)) {
      line.fill(0);
      for (let at = 0; at < sums.length; at++) line[at % line.length] += row.shares[(at / line.length) | 0] * sums[at];
      const start = (height - 1 - row.pixel) * width;
      for (const { pixel, shares } of columns) {
        let value = 0;
        for (let a = 0; a < line.length; a++) value += shares[a] * line[a];
        values[start + pixel] += Math.max(value, least);
      }
    }
  }
  return { width, height, values };
}
