import type { Cell } from "../forest/forest.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { IN_TIME } from "../problem/expression/term.js";
import { type BoundaryFace, BoundarySide } from "./side.js";

interface Listed {
  side: BoundarySide;
  face: BoundaryFace;
  /** Whether its cell was a leaf when a steady face was last evaluated. */
  asLeaf: boolean | undefined;
}

/** The prescribed sides: what they give the kernels, and what they ask of the time step and of the mesh. */
export class Boundaries {
  /** Whether any side is prescribed. */
  readonly exist: boolean;
  /** Whether any depends on time. */
  readonly change: boolean;
  private readonly sides: BoundarySide[];
  /** By level, the faces of all its cells, whether they are leaves or not. */
  private readonly listed: Listed[][];
  private readonly known = new WeakMap<Cell, Listed[]>();

  constructor(private readonly mesh: Mesh) {
    this.sides = mesh.sides.flatMap((side, k) =>
      side.kind === "prescribed" ? new BoundarySide(mesh, k, side.patch) : [],
    );
    this.exist = this.sides.length > 0;
    this.change = mesh.sides.some((side) => side.kind === "prescribed" && side.patch.uses & IN_TIME);
    this.listed = mesh.levels.map(() => []);
  }

  /** Lists a level's faces once its leaves are linked, and evaluates the steady ones that are new. */
  relist({ index }: Level): void {
    const { forest } = this.mesh;
    const listed = this.listed[index];
    listed.length = 0;
    for (const cell of forest.levels[index]) {
      for (const side of this.sides) {
        if (cell.neighbours[side.side] || !forest.atEdge(cell, side.side)) continue;
        const faces = this.known.get(cell) ?? [];
        this.known.set(cell, faces);
        faces[side.side] ??= { side, face: side.faceOf(cell), asLeaf: undefined };
        const entry = faces[side.side];
        if (entry.face.steady && entry.asLeaf !== !cell.children) side.evaluate(entry.face, 0, 0);
        entry.asLeaf = !cell.children;
        listed.push(entry);
      }
    }
  }

  /** The first time after `from` at which a side jumps all at once, or else `to`. */
  nextEdge(from: number, to: number): number {
    let edge = to;
    for (const side of this.mesh.sides) if (side.kind === "prescribed") edge = side.edges.first(from, edge);
    return edge;
  }

  /** Raises `speeds` to the waves outside a level's steady faces, or outside its changing ones, which it evaluates for the step. */
  raiseSpeeds(level: Level, steady: boolean, speeds: Float64Array): void {
    for (const { side, face } of this.listed[level.index]) {
      if (face.steady !== steady) continue;
      if (!steady) side.evaluate(face, level.time, level.dt);
      this.mesh.engine.raiseSpeedsTo(face.speeds, speeds);
    }
  }

  /**
   * Marks the faces whose data are rough at some time within `memory` before the end of the level's step.
   * With `afresh`, earlier marks are dropped.
   * Returns whether a marked leaf can be refined.
   */
  markRough(level: Level, memory: number, afresh: boolean): boolean {
    const start = Math.max(0, level.time + level.dt - memory);
    let wanted = false;
    for (const { side, face } of this.listed[level.index]) {
      if (!face.steady && (afresh || !face.rough))
        face.rough = side.isRough(face, start, level.time + level.dt - start);
      wanted ||= face.rough && this.mesh.forest.canRefine(face.cell);
    }
    return wanted;
  }

  /** Selects the cells of the marked faces, with a buffer. */
  select(level: Level): void {
    for (const { face } of this.listed[level.index]) if (face.rough) this.mesh.selection.add(face.cell, 1);
  }
}
