// This folder finds the jumps in initial and boundary data, and averages those data accurately across them.
//
// It works in one cell at a time. A place is given by its offsets from the cell's centre, in cell widths, so each lies
// in [-1/2, 1/2]. A boundary face over a time step is treated as a cell too, with time in the place of the axis that
// crosses the face. The data over a box come as a `Patch`, which has nothing to do with subcells: it gives their value
// at any point, and bounds from interval arithmetic over the whole box. Data from a file or a function are `opaque`:
// they have no bounds, and can only be probed.

import { axisOf, highOf } from "../axes.js";
import type { Cell } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import { timeSlack } from "../problem/conditions/edges.js";
import type { Kind, Patch } from "../problem/conditions/patch.js";
import { Extent, IN_SPACE, IN_TIME, TIME } from "../problem/expression/term.js";
import { newState } from "../systems/state.js";
import type { System } from "../systems/system.js";

/** The least and the greatest value of a sampler's `gap`. */
const GAPS = [1e-9, 0.01];

/** A patch is made before the tracers' scales are known. This widens its bounds on contrasts to allow for them. */
export function withScales(data: Patch, system: System): Patch {
  if (system.tracers.length === 0 || data.layers[0]?.kind !== "state") return data;
  const contrast = system.tracerContrast(data.low, data.high);
  if (contrast > data.spread) data.spread = contrast;
  if (contrast > data.variation) data.variation = contrast;
  return data;
}

/** A place in a cell, and the state or the kind of boundary that the data give there. */
export class Probe {
  readonly place: Float64Array;
  readonly state: Float64Array;
  kind: Kind = "state";

  constructor(private readonly system: System) {
    this.place = new Float64Array(system.dimension);
    this.state = newState(system);
  }

  /** The relative difference between the two states, from 0 to 1. It is 1 between different kinds of boundary. */
  contrastWith(other: Probe): number {
    if (this.kind !== other.kind) return 1;
    return this.kind === "state" ? this.system.contrast(this.state, other.state) : 0;
  }
}

export function probesOf(count: number, system: System): Probe[] {
  return Array.from({ length: count }, () => new Probe(system));
}

/** Writes the quantities that are to be averaged to `out`, from the probe that was read last. */
export type Integrand = (probe: Probe, data: Patch, out: Float64Array) => void;

/** A rectangular part of a cell, in cell widths from its centre. */
export interface Box {
  centre: number[];
  size: number[];
}

/** Reads the data at places in the current cell or face, by turning those into points of space and time. */
export class Sampler {
  readonly dimension: number;
  readonly whole: Box;
  /**
   * For each axis, a distance in cell widths that is safely above round-off. A jump this near a face is taken to lie on
   * it.
   */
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

  /** Makes this the current cell. */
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

  /** Makes a face over a time step the current box. One sampler serves either cells or the faces of one side. */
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

  /** The box's axes that stand for a set of coordinates, which may include time. Both sets are bit masks. */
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

  /** Evaluates the data at the probe's place, and stores the result in the probe. */
  read(probe: Probe, data: Patch): Probe {
    const point = this.locate(probe.place);
    probe.kind = data.at(point[0], point[1], point[2], point[TIME], probe.state);
    return probe;
  }

  /** The level-set function, whose zero is the data's jump. */
  levelAt(place: ArrayLike<number>, data: Patch): number {
    const point = this.locate(place);
    return data.levelAt(point[0], point[1], point[2], point[TIME]);
  }

  /** Moves the probe to a place, and reads the data there. */
  readAt(place: ArrayLike<number>, probe: Probe, data: Patch): Probe {
    for (let axis = 0; axis < this.dimension; axis++) probe.place[axis] = place[axis];
    return this.read(probe, data);
  }

  /**
   * The spacing of a file's own points near a place, in cell widths along an axis. It is 0 if the data have no such
   * points.
   */
  spacingAt(place: ArrayLike<number>, axis: number, data: Patch): number {
    const point = this.locate(place);
    return data.opaque ? data.grainAt(point[0], point[1], point[2]) / this.geometry.width(axis, this.cell.level) : 0;
  }

  /** For each axis, the sorted offsets at which a file's piecewise data are known to step inside the cell. */
  stepsIn(data: Patch): number[][] {
    if (!data.opaque) return [];
    for (let axis = 0; axis < this.dimension; axis++) this.spanAxis(axis, this.gap[axis] - 0.5, 0.5 - this.gap[axis]);
    return data.stepsIn(this.extent).map((positions, axis) => {
      const [centre, width] = [this.coordinate(axis, 0), this.geometry.width(axis, this.cell.level)];
      const offsets = positions.map((position) => (position - centre) / width).sort((a, b) => a - b);
      const gap = this.gap[axis];
      return offsets.filter((offset, k) => Math.abs(offset) < 0.5 - gap && !(offset - offsets[k - 1] < gap));
    });
  }

  /**
   * The offset of a box's lower (`sign` = -1) or upper (1) end, moved outwards by `gaps` times the gap. It always stays
   * one gap inside the cell.
   */
  endOf({ centre, size }: Box, axis: number, sign: number, gaps: number): number {
    return sign * Math.min(sign * centre[axis] + size[axis] / 2 + gaps * this.gap[axis], 0.5 - this.gap[axis]);
  }

  /** The nearest offset that lies in the domain. */
  inDomain(axis: number, offset: number): number {
    const { level, index } = this.cell;
    const reach = 0.5 - this.gap[axis];
    return Math.max(-index[axis] - reach, Math.min(offset, this.geometry.count(axis, level) - 1 - index[axis] + reach));
  }

  /** Restricts the data to a box, which tightens their bounds. The box's ends move outwards by `gaps` times the gap. */
  restrict(data: Patch, box: Box, gaps = 0): Patch {
    if (data.uses === 0) return data;
    for (let axis = 0; axis < this.dimension; axis++) {
      this.spanAxis(axis, this.endOf(box, axis, -1, gaps), this.endOf(box, axis, 1, gaps));
    }
    return withScales(data.within(this.extent), this.system);
  }

  restrictForAllTime(data: Patch): Patch {
    for (let axis = 0; axis < this.dimension; axis++) this.spanAxis(axis, this.gap[axis] - 0.5, 0.5 - this.gap[axis]);
    return withScales(data.within(this.extent.set(TIME, 0, Number.MAX_VALUE)), this.system);
  }

  /**
   * Restricts the data to the block of `count` cells along each axis that holds this cell, and to just beyond its
   * faces.
   */
  restrictToBlock(data: Patch, count: number): Patch {
    for (let axis = 0; axis < this.dimension; axis++) {
      const low = -(this.cell.index[axis] % count) - 0.5;
      const margin = 2 * this.gap[axis];
      this.spanAxis(axis, this.inDomain(axis, low - margin), this.inDomain(axis, low + count + margin));
    }
    return withScales(data.within(this.extent), this.system);
  }

  private spanAxis(axis: number, low: number, high: number): void {
    this.extent.set(axis === this.normal ? TIME : axis, this.coordinate(axis, low), this.coordinate(axis, high));
  }
}
