import { setTimeout } from "node:timers/promises";
import { RunError } from "../../errors.js";
import { survey } from "../survey.js";
import { reportProgress } from "../tally.js";
import type { Case, Job, ScheduleOptions, SweepResult } from "../types.js";
import { isUnderWay } from "./arrays.js";

/** squeue(1) asks programs to call it no more than they must, so the gap grows with the time waited. */
const POLL_SECONDS = [0.5, 30];
/** A busy or restarting controller fails a call now and then. */
const MOST_FAILURES = 10;

/** Keeps the rows up to date until no task is left in the queue, or the signal ends the waiting. */
export async function waitForTasks(
  result: SweepResult,
  cases: Case[],
  jobs: Job[],
  options: ScheduleOptions,
): Promise<void> {
  const { signal } = options;
  const start = performance.now();
  let failures = 0;
  reportProgress(options, result.rows, jobs);
  while (result.rows.some(isUnderWay)) {
    const gap = Math.min(POLL_SECONDS[1], Math.max(POLL_SECONDS[0], failures, (performance.now() - start) / 20_000));
    await setTimeout(1000 * gap, undefined, { signal }).catch(() => {});
    if (signal?.aborted) return;
    try {
      result.rows = await survey(result.folder, cases, result.rows, isUnderWay);
      failures = 0;
    } catch (error) {
      if (!(error instanceof RunError) || ++failures === MOST_FAILURES) throw error;
      options.onWarning?.(`${error.message} Trying again.`);
    }
    reportProgress(options, result.rows, jobs);
  }
}
