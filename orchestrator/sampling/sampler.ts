// A cell holds initial data. A boundary face holds its data in a box of as many dimensions, with time in the place of
// the axis that crosses it. So the same code finds the jumps of both, and averages both.

import { axisOf, highOf } from "../axes.js";
import type { Cell } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import { timeSlack } from "../problem/conditions/edges.js";
import type { Kind, Patch } from "../problem/conditions/patch.js";
import { Extent, IN_SPACE, IN_TIME, TIME } from "../problem/expression/term.js";
import { newState } from "../systems/state.js";
import type { System } from "../systems/system.js";

/** The least and the greatest `gap`. */
const GAPS = [1e-9, 0.01];

/** A place in a cell, in widths from its centre along each axis, and what holds there. */
export class Probe {
  readonly place: Float64Array;
  readonly state: Float64Array;
  kind: Kind = "state";

  constructor(private readonly system: System) {
    this.place = new Float64Array(system.dimension);
    this.state = newState(system);
  }

  /** From 0 to 1. */
  contrastWith(other: Probe): number {
    if (this.kind !== other.kind) return 1;
    return this.kind === "state" ? this.system.contrast(this.state, other.state) : 0;
  }
}

export function probesOf(count: number, system: System): Probe[] {
  return Array.from({ length: count }, () => new Probe(system));
}

/** A part of a cell, in its widths. */
export interface Box {
  centre: number[];
  size: number[];
}

/** Turns places in the cell or face in hand into points of space and time. */
export class Sampler {
  readonly dimension: number;
  readonly whole: Box;
  /** Along each axis, a distance in widths that is safely above round-off. A jump this near a face lies on it. */
  readonly gap: Float64Array;
  readonly point = new Float64Array(TIME + 1);
  private readonly extent = new Extent();
  private cell!: Cell;
  /** The axis that stands for time, or -1. */
  private normal = -1;
  private start = 0;
  private duration = 0;

  constructor(
    private readonly geometry: Geometry,
    readonly system: System,
  ) {
    this.dimension = geometry.dimension;
    this.gap = new Float64Array(this.dimension);
    this.whole = { centre: Array.from(this.gap), size: Array.from(this.gap, () => 1) };
  }

  enter(cell: Cell): void {
    const { geometry } = this;
    for (let axis = 0; axis < this.dimension && cell.level !== this.cell?.level; axis++) {
      const farthest = Math.max(
        -geometry.position(axis, 0, 0, -0.5),
        geometry.position(axis, 0, geometry.cells[axis], -0.5),
      );
      this.setGap(axis, (8 * Number.EPSILON * farthest) / geometry.width(axis, cell.level));
    }
    this.cell = cell;
  }

  /** A sampler serves cells or the faces of one side, never both. */
  enterFace(cell: Cell, side: number, start: number, duration: number): void {
    this.enter(cell);
    this.normal = axisOf(side);
    this.start = start;
    this.duration = duration;
    this.setGap(this.normal, duration > 0 ? (4 * timeSlack(start + duration)) / duration : 0);
    this.point[this.normal] = this.geometry.position(
      this.normal,
      cell.level,
      cell.index[this.normal],
      highOf(side) - 0.5,
    );
  }

  private setGap(axis: number, roundOff: number): void {
    this.gap[axis] = Math.min(GAPS[1], Math.max(GAPS[0], roundOff));
  }

  /** The axes that stand for a set of coordinates. */
  axesOf(coordinates: number): number {
    const inSpace = coordinates & IN_SPACE & ((1 << this.dimension) - 1);
    if (this.normal < 0) return inSpace;
    return coordinates & IN_TIME ? inSpace | (1 << this.normal) : inSpace & ~(1 << this.normal);
  }

  private coordinate(axis: number, offset: number): number {
    if (axis === this.normal) return this.start + (offset + 0.5) * this.duration;
    return this.geometry.position(axis, this.cell.level, this.cell.index[axis], offset);
  }

  private locate(place: ArrayLike<number>): Float64Array {
    for (let axis = 0; axis < this.dimension; axis++) {
      this.point[axis === this.normal ? TIME : axis] = this.coordinate(axis, place[axis]);
    }
    return this.point;
  }

  /** Fills in what holds at the probe's place. */
  look(probe: Probe, patch: Patch): Probe {
    const point = this.locate(probe.place);
    probe.kind = patch.at(point[0], point[1], point[2], point[TIME], probe.state);
    return probe;
  }

  levelAt(place: ArrayLike<number>, patch: Patch): number {
    const point = this.locate(place);
    return patch.levelAt(point[0], point[1], point[2], point[TIME]);
  }

  /** Moves the probe first. */
  lookAt(place: ArrayLike<number>, probe: Probe, patch: Patch): Probe {
    for (let axis = 0; axis < this.dimension; axis++) probe.place[axis] = place[axis];
    return this.look(probe, patch);
  }

  /** The spacing of a source's own points near a place, in widths along an axis, or 0. */
  grainAt(place: ArrayLike<number>, axis: number, patch: Patch): number {
    const point = this.locate(place);
    return patch.opaque ? patch.grainAt(point[0], point[1], point[2]) / this.geometry.width(axis, this.cell.level) : 0;
  }

  /** Where a source is known to step inside the cell: offsets in order, for each axis. */
  stepsIn(patch: Patch): number[][] {
    if (!patch.opaque) return [];
    for (let axis = 0; axis < this.dimension; axis++) this.spanAxis(axis, this.gap[axis] - 0.5, 0.5 - this.gap[axis]);
    return patch.stepsIn(this.extent).map((positions, axis) => {
      const [centre, width] = [this.coordinate(axis, 0), this.geometry.width(axis, this.cell.level)];
      const offsets = positions.map((position) => (position - centre) / width).sort((a, b) => a - b);
      const gap = this.gap[axis];
      return offsets.filter((offset, k) => Math.abs(offset) < 0.5 - gap && !(offset - offsets[k - 1] < gap));
    });
  }

  /** A box's lower (-1) or upper (1) end, moved outwards by `gaps`, and a gap inside the cell at least. */
  endOf({ centre, size }: Box, axis: number, sign: number, gaps: number): number {
    return sign * Math.min(sign * centre[axis] + size[axis] / 2 + gaps * this.gap[axis], 0.5 - this.gap[axis]);
  }

  /** The nearest offset that lies in the domain. */
  inDomain(axis: number, offset: number): number {
    const { level, index } = this.cell;
    const reach = 0.5 - this.gap[axis];
    return Math.max(-index[axis] - reach, Math.min(offset, this.geometry.count(axis, level) - 1 - index[axis] + reach));
  }

  /** The data between the ends of a box. */
  narrow(patch: Patch, box: Box, gaps = 0): Patch {
    if (patch.uses === 0) return patch;
    for (let axis = 0; axis < this.dimension; axis++) {
      this.spanAxis(axis, this.endOf(box, axis, -1, gaps), this.endOf(box, axis, 1, gaps));
    }
    return patch.within(this.extent);
  }

  narrowForAllTime(patch: Patch): Patch {
    for (let axis = 0; axis < this.dimension; axis++) this.spanAxis(axis, this.gap[axis] - 0.5, 0.5 - this.gap[axis]);
    return patch.within(this.extent.set(TIME, 0, Number.MAX_VALUE));
  }

  /** The data on a block of `count` cells an axis that holds this one, and just across its faces. */
  narrowToBlock(patch: Patch, count: number): Patch {
    for (let axis = 0; axis < this.dimension; axis++) {
      const low = -(this.cell.index[axis] % count) - 0.5;
      const hair = 2 * this.gap[axis];
      this.spanAxis(axis, this.inDomain(axis, low - hair), this.inDomain(axis, low + count + hair));
    }
    return patch.within(this.extent);
  }

  private spanAxis(axis: number, low: number, high: number): void {
    this.extent.set(axis === this.normal ? TIME : axis, this.coordinate(axis, low), this.coordinate(axis, high));
  }
}
