// Averages of data that may jump, over boxes within a cell. A set of axes is a bit mask, and so is a box's part or
// corner: bit `axis` says which half.

import { type JumpFinder, type Probe, probesOf, type Sampler } from "./probes.js";

/** How often a box that holds a jump is split: across a jump along the grid, and along several axes for any other. */
const HALVINGS = 24;
const QUARTERINGS = 3;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** In cell widths. */
export interface Box {
  centre: number[];
  size: number[];
}

function partOf({ centre, size }: Box, axes: number, part: number): Box {
  const splits = (axis: number): number => (axes >> axis) & 1;
  return {
    centre: centre.map((at, axis) => (splits(axis) ? at + ((part >> axis) & 1 ? size[axis] : -size[axis]) / 4 : at)),
    size: size.map((width, axis) => (splits(axis) ? width / 2 : width)),
  };
}

/** Opposite parts are added first, so that symmetric data give symmetric bits. */
function meanOf(parts: Float64Array[]): Float64Array {
  const last = parts.length - 1;
  return parts[0].map((first, v) => {
    let sum = first + parts[last][v];
    for (let k = 1; 2 * k < last; k++) sum += parts[k][v] + parts[last - k][v];
    return sum / parts.length;
  });
}

export class BoxAverager {
  private readonly inner: Probe[];
  private readonly corners: Probe[];

  constructor(
    private readonly data: Sampler,
    private readonly jumps: JumpFinder,
    /** What is averaged, in a new array. */
    private readonly integrand: (probe: Probe) => Float64Array,
  ) {
    this.inner = probesOf(1 << data.dimension, data.dimension);
    this.corners = probesOf(1 << data.dimension, data.dimension);
  }

  /** The mean of the box's two Gauss points an axis or, if it holds a jump, of its parts. */
  average(box: Box, halvings = HALVINGS, quarterings = QUARTERINGS): Float64Array {
    this.lookAround(box, GAUSS_OFFSET, this.inner);
    const axes = this.axesToSplit(box);
    const several = Number((axes & (axes - 1)) !== 0);
    if (axes === 0 || (several ? quarterings : halvings) === 0) return meanOf(this.inner.map(this.integrand));
    const parts: Float64Array[] = [];
    for (let k = 0; k < this.inner.length; k++) {
      parts[k] = parts[k & axes] ?? this.average(partOf(box, axes, k), halvings - 1 + several, quarterings - several);
    }
    return meanOf(parts);
  }

  private lookAround({ centre, size }: Box, reach: number, probes: Probe[]): void {
    for (const [k, probe] of probes.entries()) {
      for (let axis = 0; axis < centre.length; axis++) {
        probe.place[axis] = centre[axis] + ((k >> axis) & 1 ? reach : -reach) * size[axis];
      }
      this.data.look(probe);
    }
  }

  /** None without a jump. Else those along which an edge of the box meets one, or all if it meets no edge. */
  private axesToSplit(box: Box): number {
    const { inner, corners, data } = this;
    const all = corners.length - 1;
    const jumps = (from: Probe, to: Probe): boolean => this.jumps.jumpBetween(from, to, 8);
    this.lookAround(box, data.inset, corners);
    if (!corners.some((corner, k) => jumps(corner, inner[k]) || jumps(corner, inner[all - k]))) return 0;
    let axes = 0;
    for (let bit = 1; bit <= all; bit *= 2) {
      if (corners.some((corner, k) => !(k & bit) && jumps(corner, corners[k | bit]))) axes |= bit;
    }
    return axes || all;
  }
}
