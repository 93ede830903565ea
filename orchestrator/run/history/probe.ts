import { AXES } from "../../axes.js";
import { lagrangeValues } from "../../basis/lagrange.js";
import { Geometry, gridOf } from "../../forest/geometry.js";
import type { Problem } from "../../problem/types.js";
import { pointsOf } from "../../results/points.js";
import type { Leaf } from "../../results/solution.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, newState, unpack } from "../../systems/state.js";
import type { System } from "../../systems/system.js";

/** The state at a fixed point, from the one leaf that holds it. It equals what `Field.stateAt` gives there. */
export class Probe {
  readonly state: Float64Array;
  private readonly system: System;
  private readonly geometry: Geometry;
  /** By level, the index along each axis of the cell that holds the point. On a face, that is the upper cell. */
  private readonly cells: number[][];
  private readonly nodes: Float64Array;

  constructor(
    problem: Problem,
    private readonly point: number[],
  ) {
    const { domain, mesh, scheme } = problem;
    const geometry = new Geometry(problem);
    this.geometry = geometry;
    this.system = systemOf(problem);
    this.state = newState(this.system);
    this.nodes = pointsOf(scheme.degree)[0].offsets;
    const inBaseCells = point.map((at, axis) => (at - (domain[AXES[axis]]?.[0] as number)) / geometry.width(axis, 0));
    this.cells = Array.from({ length: mesh.levels + 1 }, (_, level) =>
      AXES.map((_, axis) =>
        Math.min(Math.floor((inBaseCells[axis] ?? 0) * 2 ** level), geometry.count(axis, level) - 1),
      ),
    );
  }

  /** Takes the state from a leaf, if the point lies in it. */
  visit({ level, i, j, k, troubled, values }: Leaf): void {
    const cell = this.cells[level];
    if (cell[0] !== i || cell[1] !== j || cell[2] !== k) return;
    const { geometry, nodes } = this;
    const offsets = this.point.map((at, axis) => {
      const offset = (at - geometry.position(axis, level, cell[axis], 0)) / geometry.width(axis, level);
      return Math.max(-0.5, Math.min(0.5, offset));
    });
    if (troubled) {
      const count = 2 * nodes.length - 1;
      this.takeRow(
        values,
        count,
        offsets.map((offset) => Math.min(Math.floor((offset + 0.5) * count), count - 1)),
      );
    } else if (!this.interpolate(values, offsets)) {
      // Beside a vacuum a polynomial can dip below zero between its nodes, which are all physical.
      const nearest = (offset: number) =>
        nodes.reduce((best, node, n) => (Math.abs(node - offset) < Math.abs(nodes[best] - offset) ? n : best), 0);
      this.takeRow(values, nodes.length, offsets.map(nearest));
    }
  }

  private takeRow(values: Float64Array, side: number, place: number[]): void {
    const { state, system } = this;
    const row = place.reduceRight((rest, along) => along + side * rest);
    system.toPrimitive(unpack(values, row * system.indices.length, system.indices, state.fill(0)), state);
  }

  /** False if the polynomials are not physical there. */
  private interpolate(values: Float64Array, offsets: number[]): boolean {
    const { state, system } = this;
    const { indices } = system;
    const [node, least, greatest] = [newState(system), newState(system), newState(system).fill(1)];
    state.fill(0);
    for (const [row, factors] of gridOf(offsets.map((offset) => lagrangeValues(this.nodes, offset))).entries()) {
      const weight = factors.reduce((product, factor) => product * factor);
      unpack(values, row * indices.length, indices, node);
      for (const v of indices) state[v] += weight * node[v];
      for (let v = system.firstTracer; v < node.length; v++) {
        least[v] = Math.min(least[v], node[v] / node[DENSITY]);
        greatest[v] = Math.max(greatest[v], node[v] / node[DENSITY]);
      }
    }
    system.toPrimitive(state, state);
    // The solver bounds a tracer at the nodes only, and its polynomial can overshoot between them.
    for (let v = system.firstTracer; v < state.length; v++)
      state[v] = Math.max(least[v], Math.min(greatest[v], state[v]));
    return system.unphysicalVariable(state) < 0;
  }
}
