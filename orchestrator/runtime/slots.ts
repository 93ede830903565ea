import { opposite } from "../axes.js";
import type { Heap, Pool } from "./heap.js";
import type { Layout } from "./kernels.js";

/** A point of a prescribed side: `entering` lies outside for its `share`, and `kind` with its `state` for the rest. */
interface BoundaryPoint {
  kind: string;
  state: Float64Array;
  share: number;
  supersonic: boolean;
  entering: Float64Array;
}

/** The host's access to slots and to the blocks that they own. Their layout is in kernels-as/memory/layout.ts. */
export class Slots {
  /** How many slots are in use. */
  count = 0;
  private readonly slots: Pool;
  private readonly bodies: Pool;
  private readonly subcellBlocks: Pool;
  private readonly mortars: Pool;
  private readonly boundaries: Pool;

  constructor(
    private readonly heap: Heap,
    private readonly layout: Layout,
    mortarBytes: number,
    /** The entries of a host's state that the kernels have. */
    private readonly packed: number[],
  ) {
    this.slots = heap.pool(layout.SLOT_BYTES);
    this.bodies = heap.pool(layout.BODY_BYTES);
    this.subcellBlocks = heap.pool(layout.SUBCELL_BYTES);
    this.mortars = heap.pool(mortarBytes);
    this.boundaries = heap.pool(layout.BOUNDARY_BYTES);
  }

  /** An untroubled slot with no links and no state. */
  create(): number {
    const { SLOT_CURRENT, SLOT_CANDIDATE, SLOT_BODY, SLOT_TIME_LEVELS, TIME_LEVEL_BYTES, BODY_NODES, NODE_BYTES } =
      this.layout;
    const slot = this.slots.take();
    const body = this.bodies.take();
    for (let at = 0; at < SLOT_TIME_LEVELS; at += 4) this.setWord(slot + at, 0);
    this.setWord(slot + SLOT_BODY, body);
    for (let k = 0; k < 2; k++) {
      const timeLevel = slot + SLOT_TIME_LEVELS + k * TIME_LEVEL_BYTES;
      this.setWord(slot + (k ? SLOT_CANDIDATE : SLOT_CURRENT), timeLevel);
      this.heap.f64[(timeLevel + this.layout.TIME_LEVEL_MOTION) >>> 3] = 0;
      this.setWord(timeLevel + this.layout.TIME_LEVEL_SUBCELLS, 0);
      this.setWord(timeLevel + this.layout.TIME_LEVEL_NODES, body + BODY_NODES + k * NODE_BYTES);
    }
    for (let at = this.layout.BODY_ZEROED; at < this.layout.BODY_BYTES; at += 8) this.heap.f64[(body + at) >>> 3] = 0;
    this.count++;
    return slot;
  }

  destroy(slot: number): void {
    this.dropSubcells(this.current(slot));
    for (let side = 0; side < this.layout.SIDES; side++) this.link(slot, side, this.layout.SAME, 0, 0);
    this.bodies.give(this.body(slot));
    this.slots.give(slot);
    this.count--;
  }

  private word(address: number): number {
    return this.heap.i32[address >>> 2];
  }

  private setWord(address: number, value: number): void {
    this.heap.i32[address >>> 2] = value;
  }

  current(slot: number): number {
    return this.word(slot + this.layout.SLOT_CURRENT);
  }

  candidate(slot: number): number {
    return this.word(slot + this.layout.SLOT_CANDIDATE);
  }

  isTroubled(slot: number): boolean {
    return this.word(this.current(slot) + this.layout.TIME_LEVEL_SUBCELLS) !== 0;
  }

  /** Whether the last check of this slot failed. */
  hasFailed(slot: number): boolean {
    return this.word(slot + this.layout.SLOT_STAGE) === this.layout.FAILED;
  }

  indicator(slot: number): number {
    return this.heap.f64[(slot + this.layout.SLOT_INDICATOR) >>> 3];
  }

  body(slot: number): number {
    return this.word(slot + this.layout.SLOT_BODY);
  }

  /** Where a slot's wave speeds along each axis start in the heap's numbers. */
  speedsIndex(slot: number): number {
    return (slot + this.layout.SLOT_SPEEDS) >>> 3;
  }

  addSubcells(timeLevel: number): void {
    this.setWord(timeLevel + this.layout.TIME_LEVEL_SUBCELLS, this.subcellBlocks.take());
  }

  dropSubcells(timeLevel: number): void {
    const block = this.word(timeLevel + this.layout.TIME_LEVEL_SUBCELLS);
    if (block !== 0) this.subcellBlocks.give(block);
    this.setWord(timeLevel + this.layout.TIME_LEVEL_SUBCELLS, 0);
  }

  trace(slot: number, side: number): number {
    return (this.body(slot) + side * this.layout.SIDE_BYTES) | 0;
  }

  private linkAddress(slot: number, side: number): number {
    return slot + this.layout.SLOT_LINKS + side * this.layout.LINK_BYTES;
  }

  /** A side's mortar or boundary points. */
  block(slot: number, side: number): number {
    return this.word(this.linkAddress(slot, side) + this.layout.LINK_BLOCK);
  }

  /** Says what lies across a side. A side keeps its block while its kind stays the same. A coarser neighbour must be linked first. */
  link(slot: number, side: number, kind: number, neighbour: number, part: number): void {
    const { FINER, COARSER, PRESCRIBED, LINK_KIND, LINK_NEIGHBOUR, LINK_PART, LINK_BLOCK, SLOT_MORTARS } = this.layout;
    const link = this.linkAddress(slot, side);
    const before = this.word(link + LINK_KIND);
    if (before !== kind) {
      if (before === FINER) this.mortars.give(this.word(link + LINK_BLOCK));
      if (before === PRESCRIBED) this.boundaries.give(this.word(link + LINK_BLOCK));
      if (kind === FINER) this.setWord(link + LINK_BLOCK, this.emptyMortar());
      if (kind === PRESCRIBED) this.setWord(link + LINK_BLOCK, this.boundaries.take());
      if (before === FINER || kind === FINER)
        this.setWord(slot + SLOT_MORTARS, this.word(slot + SLOT_MORTARS) ^ (1 << side));
      this.setWord(link + LINK_KIND, kind);
    }
    if (kind === COARSER) this.setWord(link + LINK_BLOCK, this.block(neighbour, opposite(side)));
    this.setWord(link + LINK_NEIGHBOUR, neighbour);
    this.setWord(link + LINK_PART, part);
  }

  /** Names the finer neighbour along one part of a side that is linked as FINER. */
  linkFiner(slot: number, side: number, part: number, neighbour: number): void {
    this.setWord(this.linkAddress(slot, side) + this.layout.LINK_NEIGHBOUR + 4 * part, neighbour);
  }

  private emptyMortar(): number {
    const mortar = this.mortars.take();
    for (let at = 0; at < this.layout.MORTAR_TERMS; at += 8) this.heap.f64[(mortar + at) >>> 3] = 0;
    return mortar;
  }

  /** Where a slot's state starts in the heap's numbers: its subcell averages if it is troubled, or else its nodes. */
  private stateIndex(slot: number): number {
    const timeLevel = this.current(slot);
    return (
      (this.word(timeLevel + this.layout.TIME_LEVEL_SUBCELLS) ||
        this.word(timeLevel + this.layout.TIME_LEVEL_NODES)) >>> 3
    );
  }

  /** `values` holds each point's variables in turn, and is as long as the slot's state. */
  read(slot: number, values: Float64Array): void {
    const { f64 } = this.heap;
    const variables = this.layout.VARIABLES;
    let at = this.stateIndex(slot);
    for (let v = 0; v < variables; v++) for (let k = v; k < values.length; k += variables) values[k] = f64[at++];
  }

  write(slot: number, values: Float64Array): void {
    const { f64 } = this.heap;
    const variables = this.layout.VARIABLES;
    let at = this.stateIndex(slot);
    for (let v = 0; v < variables; v++) for (let k = v; k < values.length; k += variables) f64[at++] = values[k];
  }

  private boundIndex(slot: number, k: number): number {
    const { BOUNDS, TIME_LEVEL_BOUNDS } = this.layout;
    return k < BOUNDS ? ((this.current(slot) + TIME_LEVEL_BOUNDS) >>> 3) + k : this.speedsIndex(slot) + k - BOUNDS;
  }

  get boundsLength(): number {
    return this.layout.BOUNDS + this.layout.AXIS_ROOM;
  }

  /** The current time level's bounds, then the wave speeds. */
  readBounds(slot: number, bounds: Float64Array): void {
    for (let k = 0; k < bounds.length; k++) bounds[k] = this.heap.f64[this.boundIndex(slot, k)];
  }

  writeBounds(slot: number, bounds: Float64Array): void {
    for (let k = 0; k < bounds.length; k++) this.heap.f64[this.boundIndex(slot, k)] = bounds[k];
  }

  /** The kernels' number for a kind of side, or of a point on one. */
  codeOf(kind: string): number {
    return kind === "wall" ? this.layout.WALL : kind === "outflow" ? this.layout.OUTFLOW : this.layout.PRESCRIBED;
  }

  writeBoundaryPoint(block: number, point: number, { kind, state, share, supersonic, entering }: BoundaryPoint): void {
    const { POINT_BYTES, POINT_KIND, POINT_SHARE, POINT_ENTERING } = this.layout;
    const { f64 } = this.heap;
    const address = block + point * POINT_BYTES;
    for (let v = 0; v < this.packed.length; v++) {
      f64[(address >>> 3) + v] = state[this.packed[v]];
      f64[((address + POINT_ENTERING) >>> 3) + v] = entering[this.packed[v]];
    }
    f64[(address + POINT_SHARE) >>> 3] = share;
    this.setWord(address + POINT_KIND, this.codeOf(kind));
    this.setWord(address + this.layout.POINT_SUPERSONIC, Number(supersonic));
  }
}
