// The mesh's state, out of the kernels' memory and back in.

import { List } from "../engine/heap.js";
import { InputError } from "../errors.js";
import { CellAverager } from "./averages.js";
import type { Mesh } from "./mesh.js";
import { describeBytes } from "./messages.js";
import { LEAF_BOUNDS, type LeafState } from "./types.js";

export function* readLeaves(mesh: Mesh): Generator<LeafState> {
  const { slots, layout } = mesh.engine;
  const nodal = new Float64Array(layout.CELL_NODES * layout.VARIABLES);
  const averages = new Float64Array(layout.CELL_SUBCELLS * layout.VARIABLES);
  const leaf: LeafState = {
    level: 0,
    i: 0,
    j: 0,
    troubled: false,
    values: nodal,
    bounds: new Float64Array(LEAF_BOUNDS),
  };
  for (const cell of mesh.forest.leaves()) {
    leaf.level = cell.level;
    leaf.i = cell.i;
    leaf.j = cell.j;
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
  const troubledSlots = new List(engine.heap);
  for (const { level, i, j, troubled, values, bounds } of leaves) {
    if (!within(level, forest.levels.length) || !within(i, geometry.count(0, level))) throw misfit;
    if (!within(j, geometry.count(1, level)) || bounds.length !== LEAF_BOUNDS) throw misfit;
    if (values.length !== layout.VARIABLES * (troubled ? layout.CELL_SUBCELLS : layout.CELL_NODES)) throw misfit;
    if (!mesh.hasRoomFor(0)) {
      throw new InputError(`the saved mesh does not fit in ${describeBytes(mesh.memoryLimit)} of memory`);
    }
    const cell = forest.reach(level, i, j);
    if (cell.slot !== 0) throw misfit;
    cell.slot = slots.create();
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

/** The mass, x momentum, y momentum and energy in the domain. */
export function totalsOf(mesh: Mesh): number[] {
  const { VARIABLES } = mesh.engine.layout;
  const averager = new CellAverager(mesh.engine.layout);
  const totals = new Float64Array(VARIABLES);
  const errors = new Float64Array(VARIABLES);
  for (const { level, troubled, values } of readLeaves(mesh)) {
    const mean = averager.meanOf(values, troubled);
    for (let v = 0; v < VARIABLES; v++) {
      // Kahan's summation.
      const term = mean[v] * mesh.geometry.volume(level) + errors[v];
      const sum = totals[v] + term;
      errors[v] = term - (sum - totals[v]);
      totals[v] = sum;
    }
  }
  return VARIABLES === 4 ? [...totals] : [totals[0], totals[1], 0, totals[2]];
}
