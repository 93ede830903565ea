import { gridOf } from "../forest/geometry.js";
import type { Box } from "./sampler.js";

/** A box with more pieces than this holds so many steps that their errors cancel. */
const MOST_PIECES = 64;

export type Piece = Box & { share: number };

/** The pieces into which known steps cut a box, each with its share of the volume. Steps within `gap` of an end lie on it. */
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
