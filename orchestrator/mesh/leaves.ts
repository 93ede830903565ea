// The mesh's state, out of the kernels' memory and back in.

import { InputError } from "../errors.js";
import { List } from "../runtime/heap.js";
import { CellIntegrator } from "./integrator.js";
import type { Mesh } from "./mesh.js";
import { describeBytes } from "./messages.js";

/** A leaf's whole state. The solver reuses the object and its arrays: copy what you keep. */
export interface LeafState {
  level: number;
  /** The cell's index along x, y and z among the cells of its level, or 0 for an absent axis. Up to 2^53. */
  i: number;
  j: number;
  k: number;
  troubled: boolean;
  /**
   * Density, momentum along each axis, energy and each tracer's density at each point in turn, x running fastest.
   * The points are the N+1 Gauss nodes an axis, or the 2N+1 subcells an axis of a troubled cell.
   */
  values: Float64Array;
  /** The numbers that the next step reads besides the values: ranges and wave speeds. */
  bounds: Float64Array;
}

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
    bounds: new Float64Array(slots.boundsLength),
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
  const troubledSlots = new List(engine.heap);
  for (const { level, i, j, k, troubled, values, bounds } of leaves) {
    const index = [i, j, k];
    if (!within(level, forest.levels.length) || bounds.length !== slots.boundsLength) throw misfit;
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
