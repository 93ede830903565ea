import type { Job, ScheduleOptions, SweepRow } from "./types.js";

/** Reports the sweep's progress to the caller. `reached` gives the fraction of a running job that is done. */
export function reportProgress(
  { onProgress }: ScheduleOptions,
  rows: SweepRow[],
  jobs: Job[],
  reached: (job: Job) => number = () => 0,
): void {
  if (!onProgress) return;
  const count = (status: string) => rows.reduce((sum, row) => sum + Number(row.status === status), 0);
  let [done, all] = [0, 0];
  for (const job of jobs) {
    const { status } = rows[job.index];
    done += job.work * (status === "finished" || status === "failed" ? 1 : reached(job));
    all += job.work;
  }
  const fraction = all > 0 ? done / all : 1;
  onProgress({
    fraction,
    cases: rows.length,
    finished: count("finished"),
    failed: count("failed"),
    running: count("running"),
  });
}
