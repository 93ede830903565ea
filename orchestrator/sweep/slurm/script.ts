import { join } from "node:path";
import { packagePath } from "../../paths.js";
import type { CaseOptions } from "../types.js";

/** One shell word that means exactly `text`. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * The batch script of an array whose task k runs case `cases[k]`. It holds no #SBATCH line, since Slurm parses those
 * by rules of its own: every option goes to sbatch as an argument.
 */
export function batchScript(folder: string, cases: number[], options: CaseOptions): string {
  const command = [process.execPath, packagePath("dist", "sweep", "slurm", "task.js"), folder, JSON.stringify(options)];
  return [
    "#!/bin/sh",
    `set -- ${cases.join(" ")}`,
    'shift "$SLURM_ARRAY_TASK_ID"',
    "# With exec, the solver itself receives the signal that ends the job, and writes a checkpoint.",
    `exec ${command.map(quoted).join(" ")} "$1"`,
    "",
  ].join("\n");
}

/**
 * The `--output` pattern for logs in `folder`. Slurm expands % in the whole path. A backslash anywhere turns that
 * off, so the tasks of such a folder share one log.
 */
export function logPattern(folder: string): string {
  if (folder.includes("\\")) return join(folder.replaceAll("\\", "\\\\"), "tasks.log");
  return join(folder.replaceAll("%", "%%"), "%A_%a.log");
}

/** The file that `logPattern` gives a task. */
export function logPath(folder: string, job: string, index: number): string {
  return join(folder, folder.includes("\\") ? "tasks.log" : `${job}_${index}.log`);
}
