import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { holderOf, outlastLock } from "../run/lock.js";
import { stopWorkers } from "../runtime/pool.js";
import { compileStudy } from "./accuracy.js";
import {
  checkSweepFolder,
  discardCases,
  lockSweepFolder,
  readManifest,
  SLURM_FOLDER,
  storedManifest,
  writeManifest,
} from "./folder.js";
import { checkSweepOptions, SWEEP_RULES } from "./options.js";
import { type Plan, planSweep } from "./plan.js";
import { runOnPool, startEarly } from "./pool.js";
import type { Source } from "./request.js";
import { lostVelocities, rowOf } from "./rows.js";
import { meshBytes } from "./slurm/allocation.js";
import { isActive, isUnderWay, placementsOf } from "./slurm/arrays.js";
import { onCluster, requireOnPath } from "./slurm/commands.js";
import { runOnSlurm } from "./slurm/run.js";
import { currentRows, rowsOnceUnlocked } from "./status.js";
import { writeTable } from "./table.js";
import type { Job, Manifest, RunnerOptions, SweepOptions, SweepResult, SweepRow } from "./types.js";
import { plannedWarnings, warningTeller } from "./warnings.js";

/** The most that one case's mesh may take. */
function memoryLimitOf({ memoryLimit, memory }: Partial<SweepOptions>): number | undefined {
  return memoryLimit ?? (memory && meshBytes(memory));
}

async function refuseIfQueued(folder: string): Promise<void> {
  const active = [...(await placementsOf(folder, () => true)).values()].filter(isActive);
  if (active.length === 0) return;
  const commands = [...new Set(active.map(({ cluster }) => cluster))].map((cluster) => {
    const jobs = active
      .filter((one) => one.cluster === cluster)
      .map(({ job, task }) => job ?? `--name=${task?.jobName}`);
    return ["scancel", ...onCluster(cluster), ...new Set(jobs)].join(" ");
  });
  throw new InputError(
    `Slurm still holds tasks of the sweep in ${folder}. Wait for them, or run: ${commands.join("; ")}`,
  );
}

/** Plans a sweep, and refuses it if `out` holds another. */
async function planFor(source: Source | undefined, options: SweepOptions): Promise<{ plan: Plan; stored?: Manifest }> {
  const { out, force, onWarning } = options;
  const stored = out && !force ? storedManifest(resolve(out)) : undefined;
  const plan = await planSweep(source, options, stored);
  if (out) checkSweepFolder(resolve(out), plan, force);
  if (plan.outdated) {
    const cause = `a default or the built-in problem has changed since this sweep began: ${plan.outdated}`;
    onWarning?.(`${cause}. The sweep keeps the settings that it stored. For today's, choose another folder.`);
  }
  return { plan, stored };
}

/** Prepares the locked folder for the plan. Returns the cases, under the names that they have in the folder. */
async function claim(folder: string, plan: Plan, force = false): Promise<Manifest> {
  const stored = checkSweepFolder(folder, plan, force);
  if (stored && !force) {
    // The warnings are brought up to date, since the folder may come from a release that had fewer of them.
    const cases = stored.cases.map((entry, index) => ({ ...entry, warnings: plan.cases[index].warnings }));
    const isNew = cases.some(({ warnings }, index) => String(warnings) !== String(stored.cases[index].warnings));
    if (isNew) await writeManifest(folder, { ...stored, cases });
    return { ...stored, cases };
  }
  if (force) {
    await refuseIfQueued(folder);
    discardCases(folder, [...(stored?.cases ?? []), ...plan.cases]);
    if (stored) rmSync(join(folder, SLURM_FOLDER), { recursive: true, force: true });
  }
  await writeManifest(folder, plan);
  return plan;
}

function markQueued(rows: SweepRow[], jobs: Job[]): void {
  for (const { index } of jobs) rows[index] = { ...rows[index], status: "queued", reason: null };
}

/**
 * Runs a family of cases, each into a result folder of its own, and writes their table to `results.arrow`.
 * Called again, it skips the finished cases and continues the others. A case that fails is a row with its reason.
 * Rejects with an `InputError` before any case starts, or with the signal's reason.
 */
export async function sweep(problem: Source | undefined, given: SweepOptions): Promise<SweepResult> {
  checkSweepOptions(given, SWEEP_RULES);
  const started = startEarly(given);
  return runSweep(problem, { ...given, memoryLimit: memoryLimitOf(given), started }).finally(() =>
    stopWorkers(started),
  );
}

async function runSweep(problem: Source | undefined, options: RunnerOptions): Promise<SweepResult> {
  const { slurm, signal } = options;
  const folder = resolve(options.out);
  const { plan } = await planFor(problem, options);
  if (slurm) requireOnPath("sbatch");

  await outlastLock(folder, options);
  const lock = lockSweepFolder(folder);
  try {
    const { varied, cases } = await claim(folder, plan, options.force);
    const result = { folder, varied, rows: await rowsOnceUnlocked(folder, cases, options) };
    const left = plan.jobs
      .filter(({ index }) => result.rows[index].status !== "finished")
      .sort((a, b) => b.work - a.work);
    const jobs = left.filter(({ index }) => !isUnderWay(result.rows[index]));
    const tellWarnings = warningTeller(options.onWarning, plannedWarnings(plan));
    result.rows.forEach(tellWarnings);
    for (const warning of lostVelocities(folder, cases, plan.jobs)) options.onWarning?.(warning);
    if (!slurm && jobs.length < left.length) await refuseIfQueued(folder);
    await writeTable(result);
    if (left.length === 0) return result;

    if (jobs.length > 1) for (const job of jobs) await compileStudy(cases[job.index], job);
    const run = { ...options, tellWarnings };
    if (slurm) await runOnSlurm(result, cases, left, run, lock);
    else if (jobs.length > 0) {
      const before = [...result.rows];
      markQueued(result.rows, jobs);
      await runOnPool(result, cases, jobs, run);
      result.rows = result.rows.map((row, index) => (row.status === "queued" ? before[index] : row));
    }
    await writeTable(result);
    signal?.throwIfAborted();
    return result;
  } finally {
    lock.release();
  }
}

/** Validates the cases as `sweep` does, and lists them as they stand in `out`, if that is given. Writes nothing. */
export async function listCases(
  problem: Source | undefined,
  options: Partial<SweepOptions>,
): Promise<Omit<SweepResult, "folder">> {
  checkSweepOptions(options, SWEEP_RULES, false);
  const { out = "" } = options;
  const { plan, stored } = await planFor(problem, { ...options, out, memoryLimit: memoryLimitOf(options) });
  if (stored) return { varied: stored.varied, rows: await currentRows(resolve(out), stored.cases) };
  return { varied: plan.varied, rows: plan.cases.map((entry) => rowOf(entry, "pending")) };
}

/** The table of a sweep as it stands now, which it also writes to `results.arrow`. Starts nothing. */
export async function gatherSweep(path: string): Promise<SweepResult> {
  const folder = resolve(path);
  const { varied, cases } = readManifest(folder);
  const result = { folder, varied, rows: await currentRows(folder, cases) };
  // A sweep that is running writes its own table.
  if (!holderOf(folder)) await writeTable(result);
  return result;
}
