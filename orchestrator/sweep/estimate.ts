import { makeupOf, newState } from "../equations/state.js";
import type { Conditions, Problem } from "../problem/types.js";

// Guesses at what a case will cost. They decide the order of the cases and how many run at once, never a result.

/** How many cells thick the refined band around shocks and contacts tends to be, all of them together. */
const BAND_CELLS = 30;
const SPEED_SAMPLES = 16;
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
function crossingRate({ domain, mesh, gamma, tracers }: Problem, { initial }: Conditions): number {
  const spans = domain.y ? [domain.x, domain.y] : [domain.x];
  const state = newState(makeupOf({ domain, tracers }));
  let fastest = 0;
  for (let k = 0; k < SPEED_SAMPLES ** spans.length; k++) {
    const along = [k % SPEED_SAMPLES, Math.floor(k / SPEED_SAMPLES)];
    const [x, y = 0] = spans.map(([from, to], axis) => from + ((along[axis] + 0.5) * (to - from)) / SPEED_SAMPLES);
    initial(x, y, 0, state);
    const sound = Math.sqrt((gamma * state[3]) / state[0]);
    const rates = spans.map(
      ([from, to], axis) => ((Math.abs(state[1 + axis]) + sound) * mesh.cells[axis]) / (to - from),
    );
    fastest = Math.max(fastest, rates[0] + (rates[1] ?? 0));
  }
  return fastest;
}

/** DOF updates, each weighted by the dimension. */
export function estimateWork(problem: Problem, conditions: Conditions): number {
  const { degree, cfl } = problem.scheme;
  const dimension = problem.mesh.cells.length;
  const steps = (problem.t_end * crossingRate(problem, conditions) * (degree + 1) * (degree + 2)) / (2 * cfl);
  const cellsPerStep = cellsOnLevels(problem).reduce((sum, cells, level) => sum + cells * 2 ** level, 0);
  return dimension * (degree + 1) ** dimension * cellsPerStep * Math.max(1, steps);
}

/** Bytes of the refined mesh, from those of the base mesh. */
export function estimateBytes(problem: Problem, baseBytes: number): number {
  const cells = cellsOnLevels(problem);
  return Math.min(MOST_BYTES, (baseBytes * cells.reduce((sum, count) => sum + count)) / cells[0]);
}
