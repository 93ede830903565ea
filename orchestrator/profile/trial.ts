import { setImmediate as yieldToEvents } from "node:timers/promises";
import type { Problem } from "../problem/types.js";
import { prepareProblem } from "../run/prepare.js";
import { Solver } from "../stepping/solver.js";
import type { ProfileRow } from "./types.js";

const TURN_MILLISECONDS = 50;

/** One kernel and thread count on one problem, which ends at the time to measure to. */
export interface Trial {
  problem: Problem;
  kernel: string;
  threads: number;
  signal?: AbortSignal;
}

/** Runs `measure` on a fresh solver once all its worker threads have started. */
async function withSolver<T>(trial: Trial, measure: (solver: Solver) => Promise<T>): Promise<T> {
  const { problem, conditions } = await prepareProblem(trial.problem);
  const solver = await Solver.start(problem, conditions, trial);
  try {
    await solver.mesh.engine.team.gather();
    // The first step is left out of the timing: it touches fresh memory pages, which a long run does only once.
    solver.advance(problem.t_end / 1e6, 0);
    return await measure(solver);
  } finally {
    await solver.close();
  }
}

/** Steps to the end time, or to the first end of a base step after `most` milliseconds. */
async function step(
  solver: Solver,
  trial: Trial,
  most = Infinity,
): Promise<{ milliseconds: number; dofUpdates: number }> {
  const before = solver.dofUpdates;
  let milliseconds = 0;
  while (!solver.atRest || (solver.time < trial.problem.t_end && milliseconds < most)) {
    trial.signal?.throwIfAborted();
    const start = performance.now();
    solver.advance(trial.problem.t_end, Math.min(TURN_MILLISECONDS, most - milliseconds));
    milliseconds += performance.now() - start;
    await yieldToEvents();
  }
  return { milliseconds, dofUpdates: solver.dofUpdates - before };
}

/** The problem's time that this many seconds of stepping reach. */
export function timeReached(trial: Trial, seconds: number): Promise<number> {
  return withSolver(trial, async (solver) => {
    await step(solver, trial, 1000 * seconds);
    return solver.time;
  });
}

export function nanosecondsPerUpdate(trial: Trial): Promise<number> {
  return withSolver(trial, async (solver) => {
    const { milliseconds, dofUpdates } = await step(solver, trial);
    return (1e6 * milliseconds) / dofUpdates;
  });
}

/** Reading the clocks slows small levels, so this run is kept apart from the timed ones. */
export function breakDown(trial: Trial): Promise<Pick<ProfileRow, "dofUpdates" | "shares" | "predictorGflops">> {
  return withSolver(trial, async (solver) => {
    const { engine } = solver.mesh;
    const clocks = engine.startClocks();
    const { milliseconds, dofUpdates } = await step(solver, trial);
    const clocked = Object.values(clocks.milliseconds).reduce((sum, value) => sum + value);
    const parts = Object.entries({ ...clocks.milliseconds, orchestration: milliseconds - clocked });
    const flops = clocks.items.predictor * engine.layout.CELL_NODES * engine.kernels.predictorFlops();
    return {
      dofUpdates,
      shares: Object.fromEntries(parts.map(([part, value]) => [part, value / milliseconds])) as ProfileRow["shares"],
      predictorGflops: flops === 0 ? 0 : flops / clocks.milliseconds.predictor / 1e6,
    };
  });
}
