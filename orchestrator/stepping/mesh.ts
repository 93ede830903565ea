import type { Engine } from "../engine/engine.js";
import { List } from "../engine/heap.js";
import { type Cell, childAt, Forest } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import { Selection } from "../forest/selection.js";
import type { Discretisation, Side } from "../problem/types.js";
import { type BoundaryFace, BoundaryWriter } from "./boundary.js";
import { Level } from "./level.js";

/** The forest, and its image in the kernels' memory: the links in the slots and the lists of each level. */
export class Mesh {
  readonly forest: Forest;
  readonly levels: Level[];
  readonly selection: Selection;
  readonly boundary: BoundaryWriter;
  private readonly withSeams: List;
  /** Steady boundaries are evaluated once for each leaf. */
  private readonly boundaryFaces = new WeakMap<Cell, BoundaryFace[]>();

  constructor(
    readonly engine: Engine,
    readonly geometry: Geometry,
    readonly problem: Discretisation,
    readonly sides: Side[],
    /** The bytes beyond which the mesh stops growing. */
    readonly memoryLimit: number,
  ) {
    const periodic = [0, 2].map((side) => sides[side]?.kind === "periodic");
    this.forest = new Forest(geometry, periodic, problem.mesh.levels);
    this.levels = this.forest.levels.map((_, index) => new Level(index, geometry, engine.heap));
    this.selection = new Selection(geometry, problem.mesh.refine);
    this.withSeams = new List(engine.heap);
    this.boundary = new BoundaryWriter(engine, geometry, problem.gamma);
  }

  /** Whether any cell lies on this level. */
  reaches(level: number): boolean {
    return level < this.levels.length && this.forest.levels[level].length > 0;
  }

  hasRoomFor(leaves: number): boolean {
    return this.engine.heap.used + leaves * this.engine.layout.SLOT_BYTES <= this.memoryLimit;
  }

  /** The indicator above which a cell of this level is refined. Wide cells get less slack, as they weigh more. */
  threshold(level: number): number {
    return this.problem.mesh.tolerance / (1 << (this.problem.mesh.levels - level));
  }

  /** Rebuilds a level's links and lists from the forest. The coarser level must be linked already. */
  relink(level: Level): void {
    const { engine, withSeams } = this;
    withSeams.length = level.leaves.length = level.faces.length = level.borders.length = 0;
    level.troubled.length = level.coarseNeighbours.length = level.prescribed.length = 0;
    for (const cell of this.forest.levels[level.index]) {
      if (cell.children) continue;
      if (engine.slots.isTroubled(cell.slot)) level.troubled.push(cell.slot);
      for (let side = 0; side < this.forest.sides; side++) this.linkSide(level, cell, side);
      (engine.slots.hasSeam(cell.slot) ? withSeams : level.leaves).push(cell.slot);
    }
    // Cells with seams cost the predictor more, for both lanes, so they share vectors with each other.
    for (let k = 0; k < withSeams.length; k++) level.leaves.push(withSeams.at(k));
    engine.runForSpeeds(engine.jobs.measureSpeeds, level.leaves, level.speeds);
  }

  private linkSide(level: Level, cell: Cell, side: number): void {
    const { slots, layout } = this.engine;
    const { slot } = cell;
    const neighbour = cell.neighbours[side];
    if (neighbour && !neighbour.children) {
      slots.link(slot, side, layout.SAME, neighbour.slot, 0);
      if (side & 1) return;
      level.faces.push(slots.trace(neighbour.slot, side ^ 1));
      level.faces.push(slots.trace(slot, side));
      return;
    }
    level.borders.push(slot | side);
    const coarse = neighbour ? null : cell.parent?.neighbours[side];
    if (neighbour?.children) {
      const { children } = neighbour;
      slots.link(slot, side, layout.FINER, childAt(children, side ^ 1, 0).slot, childAt(children, side ^ 1, 1).slot);
    } else if (coarse) {
      slots.link(slot, side, layout.COARSER, coarse.slot, cell.index(1 - (side >> 1)) % 2);
      level.coarseNeighbours.push(coarse.slot);
    } else this.linkBoundary(level, cell, side);
  }

  private linkBoundary(level: Level, cell: Cell, side: number): void {
    const { slots, layout } = this.engine;
    const condition = this.sides[side];
    if (condition.kind !== "prescribed") {
      slots.link(cell.slot, side, condition.kind === "wall" ? layout.WALL : layout.OUTFLOW, 0, 0);
      return;
    }
    const faces = this.boundaryFaces.get(cell) ?? [];
    if (slots.kind(cell.slot, side) !== layout.PRESCRIBED) {
      slots.link(cell.slot, side, layout.PRESCRIBED, 0, 0);
      faces[side] = { cell, side, condition, speedX: 0, speedY: 0 };
      this.boundaryFaces.set(cell, faces);
      if (condition.steady) this.boundary.write(faces[side], 0, 0);
    }
    level.prescribed.push(faces[side]);
  }
}
