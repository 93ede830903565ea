import { join, resolve } from "node:path";
import { writeWhole } from "../results/files.js";
import { checkSweepOptions, SCHEDULE_RULES, SWEEP_RULES } from "../sweep/options.js";
import { sweep } from "../sweep/sweep.js";
import type { FixedOptions, ScheduleOptions, SweepRow } from "../sweep/types.js";
import { experimentsAt, METHODS, SCALES, type Scale } from "./experiments.js";

export interface PaperOptions extends ScheduleOptions, Pick<FixedOptions, "threads" | "kernel" | "checkpointEvery"> {
  /** "full" has the paper's meshes, "default" coarser ones in 2D, and "draft" the coarsest that give a page. */
  scale?: Scale;
}

export interface PaperReport {
  /** The path of index.html. */
  page: string;
  rows: SweepRow[];
  /** The runs that did not finish. One that failed with the paper's unstable time step is a finding, and is not listed. */
  missing: SweepRow[];
}

const { threads, kernel, checkpointEvery } = SWEEP_RULES;
const scale: typeof kernel = [`one of ${SCALES.join(", ")}`, (name) => SCALES.includes(name)];
const RULES = { ...SCHEDULE_RULES, threads, kernel, checkpointEvery, scale };

/** Runs the paper's experiments as one sweep, reusing those that have finished, and writes them up as one page. */
export async function reproducePaper(options: PaperOptions): Promise<PaperReport> {
  checkSweepOptions(options, RULES);
  const { scale = "default", out, onWarning, ...rest } = options;
  const experiments = experimentsAt(scale);
  const runsFolder = `runs/${scale}`;
  const result = await sweep(undefined, {
    ...rest,
    out: join(out, runsFolder),
    flux: "rusanov",
    slope: "minmod",
    cases: experiments.map(({ settings }) => settings),
    // The unstable step is run on purpose.
    onWarning: (message) => message.startsWith("scheme.cfl") || onWarning?.(message),
  });

  const [{ renderPage }, { runsOf }] = await Promise.all([import("./page.js"), import("./runs.js")]);
  const page = resolve(out, "index.html");
  await writeWhole(page, await renderPage(runsOf(result, experiments), scale, runsFolder));
  const isFinding = ({ status }: SweepRow, k: number) => status === "failed" && METHODS[experiments[k].method].step;
  const missing = result.rows.filter((row, k) => row.status !== "finished" && !isFinding(row, k));
  return { page, rows: result.rows, missing };
}
