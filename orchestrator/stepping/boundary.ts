import { gaussLegendre } from "../basis/quadrature.js";
import type { Engine } from "../engine/engine.js";
import { AXES, axisOf, highOf } from "../equations/axes.js";
import { fastestWave } from "../equations/gas.js";
import { newState } from "../equations/state.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, type Geometry, gridOf } from "../forest/geometry.js";
import type { Side } from "../problem/types.js";

export type PrescribedSide = Extract<Side, { kind: "prescribed" }>;

/** A leaf's side on a prescribed boundary. */
export interface BoundaryFace {
  cell: Cell;
  side: number;
  condition: PrescribedSide;
  /** The fastest waves outside along each axis, when it was last evaluated. */
  speeds: Float64Array;
}

/** Evaluates prescribed boundaries at the points that the kernels read. */
export class BoundaryWriter {
  private readonly state = newState();
  private readonly point = new Float64Array(AXES.length);
  /** Places on a face, in widths from its centre along the other axes. */
  private readonly nodes: number[][];
  private readonly subcells: number[][];
  private readonly times: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly geometry: Geometry,
    private readonly gamma: number,
  ) {
    this.nodes = gridOf(Array(geometry.dimension - 1).fill(gaussLegendre(engine.layout.NODES).offsets));
    this.subcells = gridOf(Array(geometry.dimension - 1).fill(centresOf(engine.layout.SUBCELLS)));
    this.times = gaussLegendre(engine.layout.BOUNDARY_TIMES).nodes;
  }

  /** Writes the face's points for the step from `time` to `time + dt`. `looks` more times count for its speeds alone. */
  write(face: BoundaryFace, time: number, dt: number, looks = 0): void {
    const { slots, layout } = this.engine;
    const { nodes, times, state } = this;
    const block = slots.block(face.cell.slot, face.side);
    face.speeds.fill(0);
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
      const kind = this.evaluate(face, this.subcells[subcell], time + dt / 2);
      slots.writeBoundaryPoint(block, times.length * nodes.length + subcell, kind, state);
    }
  }

  private evaluate({ cell, side, condition, speeds }: BoundaryFace, place: number[], time: number): number {
    const { geometry, state, point } = this;
    for (let axis = 0, along = 0; axis < geometry.dimension; axis++) {
      const offset = axis === axisOf(side) ? highOf(side) - 0.5 : place[along++];
      point[axis] = geometry.position(axis, cell.level, cell.index[axis], offset);
    }
    const kind = condition.at(point[0], point[1], time, state);
    if (kind !== "state") return kind === "wall" ? this.engine.layout.WALL : this.engine.layout.OUTFLOW;
    for (let axis = 0; axis < speeds.length; axis++) {
      speeds[axis] = Math.max(speeds[axis], fastestWave(state, axis, this.gamma));
    }
    return this.engine.layout.PRESCRIBED;
  }
}
