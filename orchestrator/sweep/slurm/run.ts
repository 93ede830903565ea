import { setTimeout } from "node:timers/promises";
import { RunError } from "../../errors.js";
import type { Lock } from "../../run/lock.js";
import { currentRows } from "../status.js";
import { reportProgress } from "../tally.js";
import type { Case, Job, RunnerOptions, SweepOptions, SweepResult, SweepRow } from "../types.js";
import { isUnderWay } from "./arrays.js";
import { requireOnPath } from "./commands.js";
import { Submitter } from "./submit.js";

/**
 * The least and the greatest pause between calls of squeue. Its manual asks programs to call it seldom, so the pause
 * grows with the time waited.
 */
const POLL_SECONDS = [0.5, 30];
/** A busy or restarting controller fails a call now and then. */
const MOST_FAILURES = 10;
/** Slurm's reasons for a task that is only waiting for its turn. */
const IN_TURN = /^Slurm: (Priority|Resources|Dependency|JobArrayTaskLimit|BeginTime|Prolog|Cleaning|SchedDefer)$/;
/** The reasons which mean that a task asks for too much. Waiting does not cure them. */
const UNFIT =
  /Partition(Config|TimeLimit|NodeLimit)|PerJob|PerNode|MaxMemPerLimit|QOSMin|BadConstraints|NotAllowed|Invalid/;

/** Says once, for each of Slurm's reasons, why a queued task does not start. */
function tellReasons(rows: SweepRow[], told: Set<string>, { onWarning, slurm }: SweepOptions): void {
  for (const { status, reason } of rows) {
    if (status !== "queued" || reason === null || IN_TURN.test(reason) || told.has(reason)) continue;
    // A sweep that returns at once shows the reason in its rows.
    if (slurm?.wait === false && !UNFIT.test(reason)) continue;
    told.add(reason);
    const advice = UNFIT.test(reason)
      ? " They ask for more than is allowed, and may never start: scancel them, and change --time, --mem, --cpus-per-task or --partition."
      : "";
    onWarning?.(`tasks are held in the queue (${reason}).${advice}`);
  }
}

/**
 * Submits the jobs that are not under way, and keeps the rows up to date until no task is left or the signal ends the
 * waiting. It releases the folder's lock once all are submitted, since a second command then finds them in the queue.
 */
export async function runOnSlurm(
  result: SweepResult,
  cases: Case[],
  jobs: Job[],
  options: RunnerOptions,
  lock: Lock,
): Promise<void> {
  const { signal, slurm } = options;
  const waits = slurm?.wait !== false;
  const fresh = jobs.filter(({ index }) => !isUnderWay(result.rows[index]));
  const submitter = new Submitter(result, cases, fresh, options);
  const told = new Set<string>();
  const start = performance.now();
  let failures = 0;
  await submitter.fill();
  requireOnPath("squeue");
  for (;;) {
    if (submitter.waiting.length === 0) lock.release();
    try {
      result.rows = await currentRows(result.folder, cases, result.rows, isUnderWay);
      failures = 0;
    } catch (error) {
      if (!(error instanceof RunError) || !waits || ++failures === MOST_FAILURES) throw error;
      options.onWarning?.(`${error.message} Trying again.`);
    }
    for (const row of result.rows) options.tellWarnings?.(row);
    tellReasons(result.rows, told, options);
    if (!waits) return;
    if (failures === 0) await submitter.fill();
    reportProgress(options, result.rows, jobs);
    if (submitter.waiting.length === 0 && !result.rows.some(isUnderWay)) return;
    const gap = Math.min(POLL_SECONDS[1], Math.max(POLL_SECONDS[0], failures, (performance.now() - start) / 20_000));
    await setTimeout(1000 * gap, undefined, { signal }).catch(() => {});
    if (signal?.aborted) return;
  }
}
