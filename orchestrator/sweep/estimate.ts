import { centresOf, Geometry, gridOf } from "../forest/geometry.js";
import type { Conditions, Problem } from "../problem/types.js";
import { MOST_HEAP_BYTES } from "../runtime/address-space.js";
import { systemOf } from "../systems/index.js";
import { newState } from "../systems/state.js";

// Guesses at what a case will cost. They decide the order of the cases and how many run at once, never a result.

/** The typical thickness in cells of the refined bands around shocks and contacts, added together. */
const BAND_CELLS = 30;
/** The points along each axis at which the initial wave speeds are sampled, by dimension. */
const SPEED_SAMPLES = [16, 16, 8];

function cellsOnLevels({ mesh }: Problem): number[] {
  const dimension = mesh.cells.length;
  const base = mesh.cells.reduce((product, count) => product * count);
  return Array.from({ length: mesh.levels + 1 }, (_, level) => {
    const all = base * 2 ** (dimension * level);
    return level === 0 ? all : Math.min(all, BAND_CELLS * all ** (1 - 1 / dimension));
  });
}

/** The most base cells that a signal crosses in unit time, at the start. */
function crossingRate(problem: Problem, { initial }: Conditions): number {
  const geometry = new Geometry(problem);
  const system = systemOf(problem);
  const { cells } = problem.mesh;
  const samples = centresOf(SPEED_SAMPLES[cells.length - 1]);
  const lines = cells.map((count, axis) =>
    samples.map((share) => geometry.position(axis, 0, (count - 1) / 2, share * count)),
  );
  const state = newState(system);
  let fastest = 0;
  for (const [x, y = 0, z = 0] of gridOf(lines)) {
    initial(x, y, z, state);
    const rate = cells.reduce((sum, _, axis) => sum + system.fastestWave(state, axis) / geometry.width(axis, 0), 0);
    fastest = Math.max(fastest, rate);
  }
  return fastest;
}

/** The expected DOF updates, times the fluxes that each needs: one for each variable along each axis. */
export function estimateWork(problem: Problem, conditions: Conditions): number {
  const { degree, cfl } = problem.scheme;
  const dimension = problem.mesh.cells.length;
  const steps = (problem.t_end * crossingRate(problem, conditions) * (degree + 1) * (degree + 2)) / (2 * cfl);
  const cellsPerStep = cellsOnLevels(problem).reduce((sum, cells, level) => sum + cells * 2 ** level, 0);
  return dimension * systemOf(problem).indices.length * (degree + 1) ** dimension * cellsPerStep * Math.max(1, steps);
}

/** Bytes of the refined mesh, from those of the base mesh. */
export function estimateBytes(problem: Problem, baseBytes: number): number {
  const cells = cellsOnLevels(problem);
  return Math.min(MOST_HEAP_BYTES, (baseBytes * cells.reduce((sum, count) => sum + count)) / cells[0]);
}
