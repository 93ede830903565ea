import type { Geometry } from "../forest/geometry.js";
import type { Engine } from "../runtime/engine.js";
import { List, Queue } from "../runtime/heap.js";
import { noSpeeds } from "./speeds.js";

/** One level's lists, clock and counters. */
export class Level {
  readonly leaves: List;
  /** Pairs of traces, between leaves of this level, in the order of the later leaf. */
  readonly faces: List;
  /** For each full tile of leaves, the length of `faces` up to which both cells lie in that tile or an earlier one. */
  readonly tiles: number[] = [];
  /** Slot + side, for the sides that meet another level or the domain's edge. */
  readonly borders: List;
  /** The leaves that are troubled at the start of the step. */
  readonly troubled: List;
  /** The leaves that were corrected with their tile, before the rest of the level, and failed. */
  readonly failedEarly: Queue;
  /** The leaves that were flagged for a jump before the step. They are limited without trying their polynomial. */
  readonly flagged: Queue;
  /** The coarser leaves that touch this level. */
  readonly coarseNeighbours: List;
  /** The fastest waves in this level's leaves: see speeds.ts. */
  readonly speeds: Float64Array = noSpeeds();
  /** Along each axis: a cell's width, and the area of a side across it. */
  readonly widths: Float64Array;
  readonly areas: Float64Array;

  /** The time at which the current step starts, and its length. */
  time = 0;
  dt = 0;
  /** Its start and end, as fractions of the coarser level's step. */
  from = 0;
  to = 1;
  /** The cell widths that the fastest wave has crossed since this level was regridded. */
  travel = 0;

  steps = 0;
  cellUpdates = 0;
  troubledUpdates = 0;

  constructor(
    readonly index: number,
    geometry: Geometry,
    { heap, layout }: Engine,
  ) {
    this.leaves = new List(heap);
    this.faces = new List(heap);
    this.borders = new List(heap);
    this.troubled = new List(heap);
    this.failedEarly = new Queue(heap, layout.FAILED_QUEUE);
    this.flagged = new Queue(heap, layout.FLAGGED_QUEUE);
    this.coarseNeighbours = new List(heap);
    this.widths = new Float64Array(geometry.dimension).map((_, axis) => geometry.width(axis, index));
    this.areas = this.widths.map((_, axis) => geometry.area(axis, index));
  }
}
