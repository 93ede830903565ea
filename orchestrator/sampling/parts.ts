// Subdivides a box around the jumps in it. A set of axes is a bit mask. So is the number of a box's part, whose bit
// `axis` is 1 for the upper half along that axis.

import type { Patch } from "../problem/conditions/patch.js";
import type { Plane } from "./plane.js";
import type { Box, Sampler } from "./sampler.js";

/** A box, with the data restricted to it. */
export interface Part extends Box {
  data: Patch;
  /** The axes along which it should be halved. A part with any is called open. */
  open: number;
  /** The axes along which probes have found one of the box's edges to cross a jump. */
  cut: number;
  /** The plane that best fits the surface of the jump, if one is known. */
  plane: Plane | undefined;
  /**
   * Its 2^dimension parts, once it has been halved. Entries that differ only along axes that were not halved are the
   * same object.
   */
  parts: Part[] | undefined;
}

export function partOf({ centre, size }: Box, data: Patch): Part {
  return { centre, size, data, open: 0, cut: 0, plane: undefined, parts: undefined };
}

/** Halves a box along its open axes. The parts inherit its data, not yet restricted to them. */
function split(whole: Part): Part[] {
  const { centre, size, open, data } = whole;
  const halves = size.map((width, axis) => ((open >> axis) & 1 ? width / 2 : width));
  const parts: Part[] = [];
  for (let k = 0; k < 1 << size.length; k++) {
    if (k & ~open) parts.push(parts[k & open]);
    else {
      const moved = centre.map((at, axis) => at + (((k >> axis) & 1 ? 1 : -1) * (size[axis] - halves[axis])) / 2);
      parts.push({ centre: moved, size: halves, data, open: 0, cut: 0, plane: undefined, parts: undefined });
    }
  }
  whole.parts = parts;
  return parts;
}

/**
 * Chooses the axes along which to halve a box that holds a thin feature, which passes between its corners. They are
 * those for which one half is free of jumps, or all of `axes` if there is none such. A sliver that lies nearly along an
 * axis is then narrowed down, and is not cut into ever more pieces along its length.
 */
export function acrossSliver(sampler: Sampler, part: Part, axes: number, gaps: number): number {
  let across = 0;
  for (let bit = 1; bit <= axes && axes & (axes - 1); bit *= 2) {
    const halves = axes & bit ? split({ ...part, open: bit }) : undefined;
    if (halves && [0, bit].some((k) => !sampler.restrict(part.data, halves[k], gaps).jumps)) across |= bit;
  }
  return across || axes;
}

/**
 * Halves boxes round by round, along the axes that `judge` returns for each, until `isEnough` accepts the list of those
 * still open. Returns that list. The number of open boxes grows with each round along a curve, but not while a small
 * feature is being narrowed down. So a limit on their number resolves every feature equally well, whatever its size.
 * Each box's ends move outwards by `gaps` times the gap.
 */
export function subdivide(
  sampler: Sampler,
  root: Part,
  judge: (part: Part) => number,
  isEnough: (open: Part[]) => boolean,
  gaps: number,
): Part[] {
  const isOpen = (part: Part): boolean => {
    part.data = sampler.restrict(part.data, part, gaps);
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
