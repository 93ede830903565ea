import { gridOf } from "../forest/geometry.js";
import type { Box } from "./sampler.js";

/** A box is not cut into more pieces than this. With so many steps, the errors of ignoring them cancel. */
const MOST_PIECES = 64;

export type Piece = Box & { share: number };

/**
 * Cuts a box at the known steps of a file's data, and gives each piece its share of the volume. A step within `gap` of
 * one of the box's ends is taken to lie on that end.
 */
export function piecesOf(box: Box, steps: number[][], gap: ArrayLike<number>): Piece[] {
  const ends = box.centre.map((centre, axis) => {
    const half = box.size[axis] / 2;
    const inside = steps[axis]?.filter((step) => Math.abs(step - centre) < half - gap[axis]) ?? [];
    return [centre - half, ...inside, centre + half];
  });
  const count = ends.reduce((product, { length }) => product * (length - 1), 1);
  if (count === 1 || count > MOST_PIECES) return [{ ...box, share: 1 }];
  return gridOf(ends.map((list) => list.slice(1).map((_, k) => k))).map((index) => {
    const size = index.map((k, axis) => ends[axis][k + 1] - ends[axis][k]);
    const centre = index.map((k, axis) => ends[axis][k] + size[axis] / 2);
    return { centre, size, share: size.reduce((product, width, axis) => (product * width) / box.size[axis], 1) };
  });
}
