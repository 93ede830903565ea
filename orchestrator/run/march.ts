import { setImmediate } from "node:timers/promises";
import { stepsToGrowTenfold } from "../basis/stability.js";
import { MeshMemoryError } from "../errors.js";
import type { Problem } from "../problem/types.js";
import { versionFor } from "../results/format.js";
import { historyTable } from "../results/history.js";
import { FINAL_FILE, type Solution } from "../results/solution.js";
import type { Summary } from "../results/summary.js";
import { snapshotFile } from "./folder.js";
import { errorOf } from "./measure.js";
import { type Invocation, recordCheckpoint, recordSolution, recordSummary } from "./recorder.js";
import { sideWarnings } from "./side-warnings.js";
import { snapshotTime } from "./snapshots.js";
import type { Result, RunOptions } from "./types.js";

/** How long the solver may keep the event loop waiting. */
const TURN_MILLISECONDS = 50;

/** Cold gas that the mesh resolves changes the energy by less than this. */
const NOTABLE_DRIFT = 0.01;

function driftWarning(drift: number): string {
  return (
    `the total energy drifted by ${(100 * drift).toFixed(1)}%. Cold hypersonic gas takes its pressure from its entropy, so the ` +
    "motion that the mesh damps in it, as in a thin shear layer, is not turned into heat. Compare with a finer mesh."
  );
}

export interface MarchOptions extends RunOptions {
  /** Set for a run of a refinement study. Its error is not measured, and nothing is kept if it runs out of memory. */
  isPartOfStudy?: boolean;
}

function summarise(
  { problem, solver, threads, record, history }: Invocation,
  status: Summary["status"],
  reason?: string,
): Summary {
  const { levels, troubledHistory, ...totals } = solver.statistics();
  const { kernel, wallSeconds, snapshots } = record;
  const head = { version: versionFor([problem]), status, ...(reason && { reason }), problem: problem.name };
  return {
    ...head,
    ...totals,
    wallSeconds,
    kernel,
    threads,
    settings: problem,
    snapshots,
    ...(history && { history: history.lastRow() }),
    levels,
    troubledHistory,
  };
}

function report({ problem, solver, record }: Invocation, { onProgress }: RunOptions): void {
  const { time, steps, dofUpdates, leafCount: leaves } = solver;
  onProgress?.({ time, tEnd: problem.t_end, steps, dofUpdates, leaves, wallSeconds: record.wallSeconds });
}

function growthWarning({ scheme, domain }: Problem, steps: number): string {
  const remedy = domain.y
    ? `${scheme.degree > 3 && scheme.sweeps > 2 ? "scheme.sweeps = 2 slows that tenfold, and " : ""}a lower scheme.cfl slows it in proportion`
    : "scheme.sweeps = 2, or a degree of 3 or less, is stable";
  return `after ${Math.ceil(steps)} steps, a weak instability of degree ${scheme.degree} can have grown small errors tenfold, and it goes on. For a long run, ${remedy}.`;
}

/** Steps to the end, with snapshots and checkpoints on the way. False if the signal stopped it first. */
async function stepToEnd(invocation: Invocation, options: RunOptions, tables: Solution[]): Promise<boolean> {
  const { problem, solver, record, folder, history } = invocation;
  const nextCheckpoint = () => (folder ? performance.now() + 1000 * record.checkpointEvery : Number.POSITIVE_INFINITY);
  let checkpointDue = nextCheckpoint();
  let safeSteps = stepsToGrowTenfold(problem.scheme, problem.mesh.cells.length);
  history?.observe(solver);
  report(invocation, options);
  for (;;) {
    const snapshotDue = snapshotTime(record.snapshotPlan, record.snapshots.length, problem.t_end);
    const stopping = options.signal?.aborted;
    if (solver.atRest && solver.time >= snapshotDue) {
      const table = await recordSolution(invocation, snapshotFile(record.snapshots.length), options.tables !== false);
      if (table) tables.push(table);
      record.snapshots.push(solver.time);
      continue;
    }
    if (solver.atRest && solver.time >= problem.t_end) return true;
    // A run with a folder finishes its base step before it stops, since a checkpoint needs all levels at one time.
    if (stopping && (solver.atRest || !folder)) return false;
    if (solver.atRest && performance.now() >= checkpointDue) {
      await recordCheckpoint(invocation);
      checkpointDue = nextCheckpoint();
    }

    const start = performance.now();
    const turn = stopping ? 0 : Math.max(0, Math.min(TURN_MILLISECONDS, checkpointDue - start));
    try {
      const until = Math.min(snapshotDue, problem.t_end);
      if (history) history.advance(solver, until, turn);
      else solver.advance(until, turn);
    } finally {
      record.wallSeconds += (performance.now() - start) / 1000;
    }
    if (solver.mostSteps >= safeSteps) {
      options.onWarning?.(growthWarning(problem, safeSteps));
      safeSteps = Infinity;
    }
    report(invocation, options);
    await setImmediate();
  }
}

/** Keeps what a run had when its mesh outgrew the memory, and says where. */
async function salvage(invocation: Invocation, error: MeshMemoryError): Promise<void> {
  if (!invocation.folder) return;
  await recordCheckpoint(invocation);
  await recordSolution(invocation, FINAL_FILE, false);
  await recordSummary(invocation, summarise(invocation, "failed", error.message));
  error.message += ` The solution at t = ${invocation.solver.time} and a checkpoint are in ${invocation.folder.path}.`;
}

/** Takes a solver to the problem's end time and records the outcome. The summary is always the last file written. */
export async function march(invocation: Invocation, options: MarchOptions): Promise<Partial<Result>> {
  const { problem, solver, folder, history } = invocation;
  const snapshots: Solution[] = [];
  const finished = await stepToEnd(invocation, options, snapshots).catch(async (error) => {
    if (error instanceof MeshMemoryError && !options.isPartOfStudy) await salvage(invocation, error);
    throw error;
  });
  await recordCheckpoint(invocation);
  const { shortfall } = solver.mesh.engine.team;
  if (shortfall) options.onWarning?.(shortfall);
  if (!finished) {
    if (folder) await recordSummary(invocation, summarise(invocation, "interrupted"));
    throw options.signal?.reason;
  }

  for (const warning of sideWarnings(solver)) options.onWarning?.(warning);
  const wanted = options.tables !== false;
  const solution = await recordSolution(invocation, FINAL_FILE, wanted || (!folder && problem.solution !== undefined));
  const summary = summarise(invocation, "finished");
  if (summary.hypersonic && summary.drift.energy > NOTABLE_DRIFT)
    options.onWarning?.(driftWarning(summary.drift.energy));
  await solver.close();
  const error = options.isPartOfStudy
    ? undefined
    : await errorOf(summary, solution ?? folder?.file(FINAL_FILE), options);
  if (error) summary.error = error;
  await recordSummary(invocation, summary);
  if (!wanted) return { summary };
  return { solution, snapshots, summary, ...(history && { history: await historyTable(problem, history.columns()) }) };
}
