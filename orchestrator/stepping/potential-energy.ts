// The potential energy's part of the conservation budget. The kernels' budget counts gravity's work W as a gain of the gas.
// The potential energy U, the integral of rho phi, must fall by as much, and by what mass carries through the sides:
//
//     U(t) − U(0) + W + ∫∮ phi rho v · n dA dt = 0.
//
// The scheme keeps this only to its truncation error.

import { AXES, axisOf, highOf } from "../axes.js";
import { gaussLegendre } from "../basis/quadrature.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, gridOf } from "../forest/geometry.js";
import { CellIntegrator } from "../mesh/integrator.js";
import { readLeaves } from "../mesh/leaves.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { extentOf } from "../problem/conditions/state.js";
import type { Extent } from "../problem/expression/term.js";
import type { Potential } from "../sources/gravity/potential.js";
import { systemOf } from "../systems/index.js";
import { DENSITY, ENERGY } from "../systems/state.js";

/** A leaf's side on an open side of the domain, with the potential times the outward area at each of its nodes. */
interface OpenFace {
  cell: Cell;
  side: number;
  weights: number[];
}

export class PotentialEnergy {
  /** All the terms of the balance but U(t). */
  spent = 0;
  private readonly whole: Extent;
  private readonly energyIndex: number;
  private readonly openSides: number[];
  private readonly faces: OpenFace[][];
  private readonly known = new WeakMap<Cell, OpenFace[]>();

  constructor(
    private readonly mesh: Mesh,
    private readonly potential: Potential,
  ) {
    this.whole = extentOf(mesh.problem.domain);
    this.energyIndex = systemOf(mesh.problem).indices.indexOf(ENERGY);
    this.openSides = [...mesh.sides.keys()].filter((k) => ["outflow", "prescribed"].includes(mesh.sides[k].kind));
    this.faces = mesh.levels.map(() => []);
  }

  /** The potential at offsets from a cell's centre. Round-off must not carry the point out of the domain. */
  private at(level: number, index: number[], offsets: number[]): number {
    const { low, high } = this.whole;
    const [x, y, z] = AXES.map((_, axis) => {
      const position = this.mesh.geometry.position(axis, level, index[axis] ?? 0, offsets[axis] ?? 0);
      return Math.max(low[axis], Math.min(high[axis], position));
    });
    return this.potential(x, y, z);
  }

  /** U, with the potential taken at the nodes or at the centres of the subcells. */
  total(): number {
    const { engine, geometry } = this.mesh;
    const { NODES, SUBCELLS, VARIABLES } = engine.layout;
    const integrator = new CellIntegrator(engine.layout, geometry);
    const [nodes, subcells] = [gaussLegendre(NODES).offsets, centresOf(SUBCELLS)].map((line) =>
      gridOf(Array(geometry.dimension).fill(line)),
    );
    let total = 0;
    for (const { level, i, j, k, troubled, values } of readLeaves(this.mesh)) {
      for (const [point, offsets] of (troubled ? subcells : nodes).entries())
        values[point * VARIABLES + DENSITY] *= this.at(level, [i, j, k], offsets);
      total += integrator.totalOf(level, i, values, troubled)[DENSITY];
    }
    return total;
  }

  /** Lists a level's open faces, once its leaves have changed. */
  relist({ index }: Level): void {
    const { forest } = this.mesh;
    const faces = this.faces[index];
    faces.length = 0;
    for (const side of this.openSides) {
      for (const cell of forest.levels[index]) {
        if (cell.children || cell.neighbours[side] || !forest.atEdge(cell, side)) continue;
        const own = this.known.get(cell) ?? [];
        this.known.set(cell, own);
        own[side] ??= { cell, side, weights: this.weightsOf(cell, side) };
        faces.push(own[side]);
      }
    }
  }

  private weightsOf({ level, index }: Cell, side: number): number[] {
    const { geometry, engine } = this.mesh;
    const { offsets, weights } = gaussLegendre(engine.layout.NODES);
    const over = (line: ArrayLike<number>, normal: number): number[][] =>
      gridOf(index.map((_, axis) => (axis === axisOf(side) ? [normal] : line)));
    const shares = over(weights, 2 * highOf(side) - 1).map((factors) => factors.reduce((all, one) => all * one));
    return over(offsets, highOf(side) - 0.5).map((place, node) => {
      const area = geometry.area(axisOf(side), level) * geometry.measure(level, index[0] + 0.5 + place[0]);
      return shares[node] * area * this.at(level, index, place);
    });
  }

  /** Adds what a level's leaves lost through the sides in their step. Their traces must still hold its fluxes. */
  addOutflow(level: Level): void {
    const { heap, slots, layout } = this.mesh.engine;
    let rate = 0;
    for (const { cell, side, weights } of this.faces[level.index]) {
      const flux = (slots.trace(cell.slot, side) + layout.TRACE_RIEMANN) >>> 3;
      for (let node = 0; node < weights.length; node++) rate += weights[node] * heap.f64[flux + node];
    }
    this.spent += rate * level.dt;
  }

  /** Adds the work that gravity did on a level's leaves in their step. */
  addWork({ leaves, widths, areas }: Level): void {
    const { heap, slots, layout } = this.mesh.engine;
    const gain = layout.BODY_GAINS + 8 * this.energyIndex;
    let work = 0;
    for (let k = 0; k < leaves.length; k++) work += heap.f64[(slots.body(leaves.at(k)) + gain) >>> 3];
    this.spent += work * widths[0] * areas[0];
  }
}
