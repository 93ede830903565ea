import { AXES, axisOf, highOf, opposite, sideOf } from "../axes.js";
import { type Cell, childAt, Forest } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import { Selection } from "../forest/selection.js";
import type { Conditions, Discretisation, Side } from "../problem/types.js";
import type { Engine } from "../runtime/engine.js";
import { type Source, sourcesOf } from "../sources/index.js";
import { Level } from "./level.js";
import { leafBytes, MOST_LEAVES } from "./memory.js";

/** The size of a tile, for each thread. */
const TILE_BYTES = 2 * 2 ** 20;

/** The forest, and its image in the kernels' memory: the links in the slots and the lists of each level. */
export class Mesh {
  readonly forest: Forest;
  readonly levels: Level[];
  readonly selection: Selection;
  /** Called once a level is linked anew. */
  onRelink: ((level: Level) => void) | undefined;
  /** A large level is worked through in tiles of this many leaves, which stay in the cache from phase to phase. */
  readonly tileLength: number;
  readonly sides: Side[];
  private readonly sources: Source[];

  constructor(
    readonly engine: Engine,
    readonly geometry: Geometry,
    readonly problem: Discretisation,
    conditions: Conditions,
    /** The bytes beyond which the mesh stops growing. */
    readonly memoryLimit: number,
  ) {
    const { sides } = conditions;
    this.sides = sides;
    this.sources = sourcesOf(engine, geometry, problem, conditions);
    const periodic = AXES.map((_, axis) => sides[sideOf(axis, 0)]?.kind === "periodic");
    this.forest = new Forest(geometry, periodic, problem.mesh.levels);
    this.levels = this.forest.levels.map((_, index) => new Level(index, geometry, engine));
    this.selection = new Selection(geometry, problem.mesh.refine);
    this.tileLength = Math.ceil(TILE_BYTES / engine.layout.BODY_BYTES) * engine.team.threads;
  }

  /** Gives a cell a slot with no state. A cell that will never take a step gets only the coefficients that its means need. */
  occupy(cell: Cell, steps = true): void {
    cell.slot = this.engine.slots.create();
    for (const source of this.sources) if (steps || source.weighsMeans) source.write(cell);
  }

  vacate(cell: Cell): void {
    this.engine.slots.destroy(cell.slot);
    cell.slot = 0;
  }

  /** Whether any cell lies on this level. */
  reaches(level: number): boolean {
    return level < this.levels.length && this.forest.levels[level].length > 0;
  }

  hasRoomFor(leaves: number): boolean {
    const { heap, layout, slots } = this.engine;
    return heap.used + leaves * leafBytes(layout) <= this.memoryLimit && slots.count + leaves <= MOST_LEAVES;
  }

  /** The indicator above which a cell of this level is refined. It is lower for wide cells, since they add more to the mean error. */
  threshold(level: number): number {
    return this.problem.mesh.tolerance / (1 << (this.problem.mesh.levels - level));
  }

  /** Rebuilds a level's links and lists from the forest. The coarser level must be linked already. */
  relink(level: Level): void {
    const { engine } = this;
    const cells = this.forest.levels[level.index];
    level.leaves.length = level.faces.length = level.borders.length = 0;
    level.troubled.length = level.coarseNeighbours.length = 0;
    if (level.tiles.length > 0) level.tiles.length = 0;
    for (const cell of cells) cell.listed = false;
    // Cells with finer neighbours cost the predictor more, in both lanes, so they go last, where they pair with each other.
    for (const cell of cells) if (!cell.children && !cell.hasFinerNeighbour) this.list(level, cell);
    for (const cell of cells) if (!cell.children && !cell.listed) this.list(level, cell);
    this.onRelink?.(level);
    engine.runForSpeeds(engine.jobs.prepare, level.leaves, level.speeds);
  }

  /** Turns on the care of cold gas once any has been hypersonic. All levels must be at one time. */
  noteHypersonicGas(): void {
    const { engine } = this;
    if (engine.isHypersonic || !engine.hasSeenHypersonicGas) return;
    engine.isHypersonic = true;
    for (const { leaves, speeds } of this.levels) engine.runForSpeeds(engine.jobs.prepare, leaves, speeds);
  }

  private list(level: Level, cell: Cell): void {
    level.leaves.push(cell.slot);
    if (this.engine.slots.isTroubled(cell.slot)) level.troubled.push(cell.slot);
    for (let side = 0; side < this.forest.sides; side++) this.linkSide(level, cell, side);
    cell.listed = true;
    if (level.leaves.length === (level.tiles.length + 1) * this.tileLength) level.tiles.push(level.faces.length);
  }

  private linkSide(level: Level, cell: Cell, side: number): void {
    const { slots, layout } = this.engine;
    const { slot } = cell;
    const neighbour = cell.neighbours[side];
    if (neighbour && !neighbour.children) {
      slots.link(slot, side, layout.SAME, neighbour.slot, 0);
      // A lone cell between periodic sides is its own neighbour.
      const high = highOf(side);
      if (neighbour === cell ? high : !neighbour.listed) return;
      level.faces.push(slots.trace(high ? slot : neighbour.slot, sideOf(axisOf(side), 1)));
      level.faces.push(slots.trace(high ? neighbour.slot : slot, sideOf(axisOf(side), 0)));
      return;
    }
    level.borders.push(slot | side);
    const coarse = neighbour ? null : cell.parent?.neighbours[side];
    if (neighbour?.children) {
      slots.link(slot, side, layout.FINER, 0, 0);
      for (let part = 0; part < layout.FACE_CHILDREN; part++) {
        slots.linkFiner(slot, side, part, childAt(neighbour.children, opposite(side), part).slot);
      }
    } else if (coarse) {
      slots.link(slot, side, layout.COARSER, coarse.slot, cell.partOfSide(axisOf(side)));
      level.coarseNeighbours.push(coarse.slot);
    } else slots.link(slot, side, slots.codeOf(this.sides[side].kind), 0, 0);
  }
}
