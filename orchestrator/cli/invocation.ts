import { join } from "node:path";
import { type Command, Option } from "commander";
import { MeshMemoryError, RunError } from "../errors.js";
import { writeWhole } from "../results/files.js";
import { FINAL_FILE } from "../results/solution.js";
import type { Summary } from "../results/summary.js";
import { isResumable, PICTURE_FILE } from "../run/folder.js";
import type { Progress, RunOptions } from "../run/types.js";
import { EXIT, formatNumber, note, print, printAll, shellWord, warn } from "./output.js";
import { ProgressDisplay } from "./progress.js";
import { describeLast, describeNext, describeRun, entry } from "./report.js";
import { Interrupted, interruptible } from "./signals.js";

// What `run` and `resume` share: progress, signals and the closing report.

export interface ReportFlags {
  json?: boolean;
  quiet?: boolean;
  plot?: boolean;
}

export function addReportFlags(command: Command): Command {
  const add = (flag: string, help: string) => command.addOption(new Option(flag, help).helpGroup("Output:"));
  add("--plot", `draw the final density to ${PICTURE_FILE} in the result folder`);
  add("--json", "print the summary as JSON, and nothing else");
  return add("--quiet", "show no progress");
}

function show(display: ProgressDisplay, { time, tEnd, leaves, dofUpdates }: Progress): void {
  display.update(tEnd > 0 ? time / tEnd : 1, `t = ${formatNumber(time)}, ${leaves} cells`, dofUpdates);
}

/** Adds to a stopped run's message how to go on, if it can. */
function withAdvice(error: unknown, folder: string): unknown {
  if (!isResumable(folder)) return error;
  const advice = `continue from the last checkpoint: aderdg resume ${shellWord(folder)}`;
  if (error instanceof Interrupted) error.message += ` To ${advice}`;
  else if (error instanceof MeshMemoryError) error.message += ` With more memory, ${advice}`;
  // Only a failed write has a `cause`. A run that became unphysical would do so again, so it gets no advice.
  else if (error instanceof RunError && error.cause) error.message += ` Once that is mended, ${advice}`;
  return error;
}

/** Carries out a run that writes to `folder`, and reports on it. */
export async function attend(
  { label, folder }: { label: string; folder: string },
  { json, quiet, plot }: ReportFlags,
  start: (options: RunOptions) => Promise<{ summary: Summary }>,
): Promise<void> {
  let display = new ProgressDisplay(label);
  const onProgress = quiet ? undefined : (progress: Progress) => show(display, progress);
  const setUp = new ProgressDisplay(label);
  const onSetUp: RunOptions["onSetUp"] = ({ level, fraction, leaves }) =>
    quiet || setUp.update(fraction, `setting up level ${level}, ${leaves} cells`);
  const onLadder: RunOptions["onLadder"] = (study) => {
    if (quiet) return;
    display = new ProgressDisplay(label, true);
    if (study.runs.length > 0) note(describeLast(study));
    note(describeNext(study.runs.length + 1, study.next));
  };
  const options = { onProgress, onSetUp, onLadder, onWarning: warn, tables: false };
  const { summary } = await interruptible((signal) => start({ signal, ...options }))
    .catch((error) => Promise.reject(withAdvice(error, folder)))
    .finally(() => {
      setUp.finish();
      display.finish();
    });
  if (summary.accuracy?.met === false) process.exitCode = EXIT.failed;
  if (json) await printAll([`${JSON.stringify(summary, null, 2)}\n`]);
  else print(`${describeRun(summary)}\n${entry("solution", join(folder, FINAL_FILE))}`);
  if (!plot) return;
  const { plotSolutions } = await import("../plot/solutions.js");
  await writeWhole(join(folder, PICTURE_FILE), await plotSolutions(folder));
  if (!json) print(entry("picture", join(folder, PICTURE_FILE)));
}
