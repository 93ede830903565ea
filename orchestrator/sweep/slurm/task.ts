// The program of one array task: node task.js FOLDER OPTIONS CASE. What it prints goes to the task's log.

import { relaunchIfCramped } from "../../runtime/relaunch.js";
import { runCase } from "../case.js";
import { readManifest } from "../folder.js";
import { readRow } from "../rows.js";
import { allocationIn } from "./allocation.js";

const EXIT: Record<string, number> = { finished: 0, failed: 1 };
const STOPPED = 130;

async function runTask([folder, options, index]: string[]): Promise<void> {
  // Slurm sends SIGTERM at the time limit, at pre-emption and on scancel, and SIGKILL after KillWait. It may send
  // SIGTERM more than once, so a second signal does not cancel the checkpoint here, as it does at a terminal.
  const controller = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => controller.abort());

  const entry = readManifest(folder).cases[Number(index)];
  let row = readRow(folder, entry);
  // Slurm may run a task again after its node failed, when the case had already finished.
  if (row.status !== "finished") {
    row = await runCase(folder, entry, {
      ...allocationIn(process.env),
      ...JSON.parse(options),
      signal: controller.signal,
      onWarning: (message) => console.log(`warning: ${message}`),
    });
  }
  console.log([entry.name, row.status, row.reason].filter(Boolean).join(": "));
  process.exitCode = EXIT[row.status] ?? STOPPED;
}

// Slurm gives a task the limits of the shell that submitted it.
if (!(await relaunchIfCramped(() => 1))) await runTask(process.argv.slice(2));
