import { AXES } from "../axes.js";
import type { Conditions, Problem } from "../problem/types.js";
import { fastestWave } from "../systems/euler/gas.js";
import { systemOf } from "../systems/index.js";
import { newState } from "../systems/state.js";

// Guesses at what a case will cost. They decide the order of the cases and how many run at once, never a result.

/** How many cells thick the refined band around shocks and contacts tends to be, all of them together. */
const BAND_CELLS = 30;
/** Along each axis, by dimension. */
const SPEED_SAMPLES = [16, 16, 8];
/** All that a WebAssembly memory can hold. */
const MOST_BYTES = 2 ** 32;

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
  const { domain, mesh, gamma } = problem;
  const spans = mesh.cells.map((_, axis) => domain[AXES[axis]] as [number, number]);
  const samples = SPEED_SAMPLES[spans.length - 1];
  const state = newState(systemOf(problem));
  let fastest = 0;
  for (let k = 0; k < samples ** spans.length; k++) {
    const along = (axis: number) => (Math.floor(k / samples ** axis) % samples) + 0.5;
    const [x, y = 0, z = 0] = spans.map(([from, to], axis) => from + (along(axis) * (to - from)) / samples);
    initial(x, y, z, state);
    const rates = spans.map(([from, to], axis) => (fastestWave(state, axis, gamma) * mesh.cells[axis]) / (to - from));
    fastest = Math.max(
      fastest,
      rates.reduce((sum, rate) => sum + rate),
    );
  }
  return fastest;
}

/** DOF updates, each weighted by its fluxes: one for each variable along each axis. */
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
  return Math.min(MOST_BYTES, (baseBytes * cells.reduce((sum, count) => sum + count)) / cells[0]);
}
