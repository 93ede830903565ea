import { gaussLegendre } from "../basis/quadrature.js";
import type { Engine } from "../engine/engine.js";
import type { Cell } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import type { Side } from "../problem/types.js";

export type PrescribedSide = Extract<Side, { kind: "prescribed" }>;

/** A leaf's side on a prescribed boundary. */
export interface BoundaryFace {
  cell: Cell;
  side: number;
  condition: PrescribedSide;
  /** The fastest waves outside, when it was last evaluated. */
  speedX: number;
  speedY: number;
}

/** Evaluates prescribed boundaries at the points that the kernels read. */
export class BoundaryWriter {
  private readonly state = new Float64Array(4);
  private readonly nodes: Float64Array;
  private readonly times: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly geometry: Geometry,
    private readonly gamma: number,
  ) {
    this.nodes = gaussLegendre(engine.layout.FACE_NODES).offsets;
    this.times = gaussLegendre(engine.layout.BOUNDARY_TIMES).nodes;
  }

  /** Writes the face's points for the step from `time` to `time + dt`. `looks` more times count for its speeds alone. */
  write(face: BoundaryFace, time: number, dt: number, looks = 0): void {
    const { slots, layout } = this.engine;
    const { nodes, times, state } = this;
    const block = slots.block(face.cell.slot, face.side);
    face.speedX = face.speedY = 0;
    for (let node = 0; node < nodes.length; node++) {
      for (let k = 0; k < times.length; k++) {
        const kind = this.evaluate(face, nodes[node], time + times[k] * dt);
        // A node that is a wall or an outflow for part of the step is one for all of it. Its first point says so.
        slots.writeBoundaryPoint(block, kind === layout.PRESCRIBED ? k * nodes.length + node : node, kind, state);
      }
      // For its speeds alone: a jet may switch on after the last of those times.
      if (dt > 0) this.evaluate(face, nodes[node], time + dt);
    }
    for (let k = 0; k < looks; k++) this.evaluate(face, nodes[k % nodes.length], time + ((k + 0.5) / looks) * dt);
    for (let subcell = 0; subcell < layout.FACE_SUBCELLS; subcell++) {
      const kind = this.evaluate(
        face,
        (subcell - (layout.FACE_SUBCELLS - 1) / 2) / layout.FACE_SUBCELLS,
        time + dt / 2,
      );
      slots.writeBoundaryPoint(block, times.length * nodes.length + subcell, kind, state);
    }
  }

  private evaluate(face: BoundaryFace, offset: number, time: number): number {
    const { geometry, state } = this;
    const { cell, side } = face;
    const edge = (side & 1) - 0.5;
    const x = geometry.position(0, cell.level, cell.i, side < 2 ? edge : offset);
    const y = geometry.position(1, cell.level, cell.j, side < 2 ? offset : edge);
    const kind = face.condition.at(x, y, time, state);
    if (kind !== "state") return kind === "wall" ? this.engine.layout.WALL : this.engine.layout.OUTFLOW;
    const sound = Math.sqrt((this.gamma * state[3]) / state[0]);
    face.speedX = Math.max(face.speedX, Math.abs(state[1]) + sound);
    if (geometry.dimension === 2) face.speedY = Math.max(face.speedY, Math.abs(state[2]) + sound);
    return this.engine.layout.PRESCRIBED;
  }
}
