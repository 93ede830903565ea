// The last resort for positivity. A cell's fluxes are fixed by its neighbours, finer ones above all, and can take more than
// it holds. Scaling its subcells towards their mean cannot help then. What was overdrawn lies next door, so the cell is
// mixed with its neighbours, which conserves exactly.

import { opposite } from "../axes.js";
import { type Cell, childAt } from "../forest/forest.js";
import { CellIntegrator } from "../mesh/integrator.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { List } from "../runtime/heap.js";

/** How many rings of neighbours may be drawn on. */
const MOST_RINGS = 3;

function mix(state: Float64Array, target: Float64Array, share: number): Float64Array {
  return state.map((value, k) => value + share * (target[k % target.length] - value));
}

export class Rescuer {
  private readonly list: List;
  private readonly integrator: CellIntegrator;

  constructor(private readonly mesh: Mesh) {
    this.list = new List(mesh.engine.heap);
    this.integrator = new CellIntegrator(mesh.engine.layout, mesh.geometry);
  }

  /** The unphysical cells of a level that has just committed its step. */
  lostCells(level: Level): Cell[] {
    const { engine, forest } = this.mesh;
    engine.run(engine.jobs.assessSubcells, level.troubled);
    return forest.levels[level.index].filter(({ slot }) => slot !== 0 && engine.slots.hasFailed(slot));
  }

  /** Whether it made the cell physical. */
  rescue(cell: Cell): boolean {
    const { engine } = this.mesh;
    const own = this.meanOf(cell);
    const group = new Set([cell]);
    for (let ring = 0; ring < MOST_RINGS; ring++) {
      for (const member of [...group])
        for (const other of this.touching(member)) if (other.level >= cell.level) group.add(other);
      const target = this.meanOver([...group]);
      if (!engine.isPhysical(target)) continue;

      // The share is two to four times the least that makes the cell physical, so that it is not left barely so.
      let share = 1;
      while (share > 1e-6 && engine.isPhysical(mix(own, target, share / 4))) share /= 2;
      this.put(
        cell,
        this.valuesOf(cell).map((_, k) => own[k % own.length]),
      );
      for (const member of group) this.put(member, mix(this.valuesOf(member), target, share));
      return !engine.slots.hasFailed(cell.slot);
    }
    return false;
  }

  /** The leaves across a leaf's sides. Only those of the rescued cell's level or finer are at its time. */
  private touching(cell: Cell): Cell[] {
    return cell.neighbours.flatMap((neighbour, side) => {
      const children = neighbour?.children;
      if (children)
        return Array.from({ length: children.length / 2 }, (_, part) => childAt(children, opposite(side), part));
      return neighbour ?? cell.parent?.neighbours[side] ?? [];
    });
  }

  private valuesOf({ slot }: Cell): Float64Array {
    const { slots, layout } = this.mesh.engine;
    const values = new Float64Array(
      layout.VARIABLES * (slots.isTroubled(slot) ? layout.CELL_SUBCELLS : layout.CELL_NODES),
    );
    slots.read(slot, values);
    return values;
  }

  private meanOf(cell: Cell): Float64Array {
    const troubled = this.mesh.engine.slots.isTroubled(cell.slot);
    const totals = this.integrator.totalOf(cell.level, cell.index[0], this.valuesOf(cell), troubled).slice();
    return this.weightsOf(cell).map((weight, v) => totals[v] / weight);
  }

  private meanOver(cells: Cell[]): Float64Array {
    const [means, weights] = [cells.map((cell) => this.meanOf(cell)), cells.map((cell) => this.weightsOf(cell))];
    return means[0].map((_, v) => {
      const whole = weights.reduce((sum, weight) => sum + weight[v], 0);
      return means.reduce((sum, mean, k) => sum + (mean[v] * weights[k][v]) / whole, 0);
    });
  }

  private weightsOf({ level, index, slot }: Cell): Float64Array {
    return this.integrator.weightsOf(level, index[0], this.mesh.engine.slots.isTroubled(slot));
  }

  private put({ slot }: Cell, values: Float64Array): void {
    const { engine } = this.mesh;
    engine.slots.write(slot, values);
    this.list.length = 0;
    this.list.push(slot);
    engine.run(engine.slots.isTroubled(slot) ? engine.jobs.assessSubcells : engine.jobs.assessPolynomials, this.list);
  }
}
