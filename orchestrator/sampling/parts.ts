// A set of axes is a bit mask, and so is the number of a box's part: bit `axis` says which half.

import type { Patch } from "../problem/conditions/patch.js";
import type { Plane } from "./plane.js";
import type { Box, Sampler } from "./sampler.js";

/** A box with the data over it. */
export interface Part extends Box {
  patch: Patch;
  /** The axes along which it should be halved. */
  open: number;
  /** The axes along which an edge of the box is seen to meet a jump. */
  cut: number;
  /** The plane nearest to its edge, if that is known. */
  plane: Plane | undefined;
  /** 2^dimension of them, once it has been. Those that differ only along other axes are one and the same. */
  parts: Part[] | undefined;
}

export function partOf({ centre, size }: Box, patch: Patch): Part {
  return { centre, size, patch, open: 0, cut: 0, plane: undefined, parts: undefined };
}

/** Halves a box along its open axes. The parts start with its patch. */
function split(whole: Part): Part[] {
  const { centre, size, open, patch } = whole;
  const halves = size.map((width, axis) => ((open >> axis) & 1 ? width / 2 : width));
  const parts: Part[] = [];
  for (let k = 0; k < 1 << size.length; k++) {
    if (k & ~open) parts.push(parts[k & open]);
    else {
      const moved = centre.map((at, axis) => at + (((k >> axis) & 1 ? 1 : -1) * (size[axis] - halves[axis])) / 2);
      parts.push({ centre: moved, size: halves, patch, open: 0, cut: 0, plane: undefined, parts: undefined });
    }
  }
  whole.parts = parts;
  return parts;
}

/**
 * The axes along which to halve a box whose jumps pass between its corners: those that leave a half without any, or
 * else all. So a sliver that lies nearly along an axis is closed in on, and not cut into ever more pieces.
 */
export function acrossSliver(sampler: Sampler, part: Part, axes: number, gaps: number): number {
  let across = 0;
  for (let bit = 1; bit <= axes && axes & (axes - 1); bit *= 2) {
    const halves = axes & bit ? split({ ...part, open: bit }) : undefined;
    if (halves && [0, bit].some((k) => !sampler.narrow(part.patch, halves[k], gaps).jumps)) across |= bit;
  }
  return across || axes;
}

/**
 * Halves the boxes that `judge` opens, round by round, until those still open are enough, and returns them.
 * Their number doubles each round along a curve, but not around a speck: so each is resolved alike, whatever its size.
 * Boxes overlap by `gaps`.
 */
export function subdivide(
  sampler: Sampler,
  root: Part,
  judge: (part: Part) => number,
  isEnough: (open: Part[]) => boolean,
  gaps: number,
): Part[] {
  const isOpen = (part: Part): boolean => {
    part.patch = sampler.narrow(part.patch, part, gaps);
    part.open = judge(part);
    for (let axis = 0; axis < part.size.length; axis++) {
      if (part.size[axis] < 16 * sampler.gap[axis]) part.open &= ~(1 << axis);
    }
    return part.open !== 0;
  };
  let open = isOpen(root) ? [root] : [];
  while (open.length > 0 && !isEnough(open)) {
    const next: Part[] = [];
    for (const whole of open) {
      const parts = split(whole);
      for (let k = 0; k < parts.length; k++) if (!(k & ~whole.open) && isOpen(parts[k])) next.push(parts[k]);
    }
    open = next;
  }
  return open;
}
