// The mesh's state, out of the kernels' memory and back in.

import { List } from "../engine/heap.js";
import { makeupOf } from "../equations/state.js";
import { InputError } from "../errors.js";
import { CellIntegrator } from "./averages.js";
import type { Mesh } from "./mesh.js";
import { describeBytes } from "./messages.js";
import { boundsLength, type LeafState } from "./types.js";

export function* readLeaves(mesh: Mesh): Generator<LeafState> {
  const { slots, layout } = mesh.engine;
  const nodal = new Float64Array(layout.CELL_NODES * layout.VARIABLES);
  const averages = new Float64Array(layout.CELL_SUBCELLS * layout.VARIABLES);
  const leaf: LeafState = {
    level: 0,
    i: 0,
    j: 0,
    k: 0,
    troubled: false,
    values: nodal,
    bounds: new Float64Array(boundsLength(makeupOf(mesh.problem))),
  };
  for (const cell of mesh.forest.leaves()) {
    leaf.level = cell.level;
    leaf.i = cell.index[0];
    leaf.j = cell.index[1] ?? 0;
    leaf.k = cell.index[2] ?? 0;
    leaf.troubled = slots.isTroubled(cell.slot);
    leaf.values = leaf.troubled ? averages : nodal;
    slots.read(cell.slot, leaf.values);
    slots.readBounds(cell.slot, leaf.bounds);
    yield leaf;
  }
}

/** Fills an empty mesh. Throws unless the leaves tile the domain, balanced, and fit in memory. */
export function writeLeaves(mesh: Mesh, leaves: Iterable<LeafState>): void {
  const { engine, forest, geometry } = mesh;
  const { slots, layout } = engine;
  const misfit = new InputError("the saved cells do not form a mesh of this problem");
  const within = (index: number, count: number): boolean => Number.isInteger(index) && index >= 0 && index < count;
  const length = boundsLength(makeupOf(mesh.problem));
  const troubledSlots = new List(engine.heap);
  for (const { level, i, j, k, troubled, values, bounds } of leaves) {
    const index = [i, j, k];
    if (!within(level, forest.levels.length) || bounds.length !== length) throw misfit;
    if (!index.every((at, axis) => within(at, geometry.count(axis, level)))) throw misfit;
    if (values.length !== layout.VARIABLES * (troubled ? layout.CELL_SUBCELLS : layout.CELL_NODES)) throw misfit;
    if (!mesh.hasRoomFor(0)) {
      throw new InputError(`the saved mesh does not fit in ${describeBytes(mesh.memoryLimit)} of memory`);
    }
    const cell = forest.reach(level, index.slice(0, geometry.dimension));
    if (cell.slot !== 0) throw misfit;
    mesh.occupy(cell);
    if (troubled) {
      slots.addSubcells(slots.current(cell.slot));
      troubledSlots.push(cell.slot);
    }
    slots.write(cell.slot, values);
    slots.writeBounds(cell.slot, bounds);
  }
  for (const [level, cells] of forest.levels.entries()) {
    if (level > 0) forest.relist(level);
    if (cells.some((cell) => (cell.children ? cell.slot !== 0 || !forest.isNested(cell) : cell.slot === 0)))
      throw misfit;
  }
  engine.run(engine.jobs.assessSubcells, troubledSlots);
  for (const level of mesh.levels) mesh.relink(level);
}

/** What the domain holds, as a packed conserved state. */
export function totalsOf(mesh: Mesh): Float64Array {
  const { VARIABLES } = mesh.engine.layout;
  const integrator = new CellIntegrator(mesh.engine.layout, mesh.geometry);
  const totals = new Float64Array(VARIABLES);
  const errors = new Float64Array(VARIABLES);
  for (const { level, i, troubled, values } of readLeaves(mesh)) {
    const own = integrator.totalOf(level, i, values, troubled);
    for (let v = 0; v < VARIABLES; v++) {
      // Kahan's summation.
      const term = own[v] + errors[v];
      const sum = totals[v] + term;
      errors[v] = term - (sum - totals[v]);
      totals[v] = sum;
    }
  }
  return totals;
}
