import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import type { Problem } from "../problem/types.js";
import { simulate } from "../run/simulate.js";
import { loadProblem } from "../setup/load.js";
import { addRunFlags, type RunFlags, runFlagsOf } from "./flags.js";
import { addReportFlags, attend, type ReportFlags } from "./invocation.js";
import { evaluate, splitList } from "./numbers.js";

interface Flags extends RunFlags, ReportFlags {
  snapshotTimes?: string[];
  out?: string;
  force?: boolean;
}

const EXAMPLES = `
Flags override the preset, which overrides the problem file.

Examples:
  aderdg run mine.toml --accuracy 1e-4
  aderdg run sod --degree 6 --cells 40 --levels 0 --plot
  aderdg run vortex-sheet --set p0=0.5 --snapshots 10 --out sheet
  aderdg run mine.toml --preset paper --json`;

/** A folder named for the problem and the local time, with a random tail for runs that start together. */
export function freshFolder(name: string): string {
  const word = name
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  const stamp = local.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  return join("results", `${word || "run"}-${stamp}-${Math.random().toString(36).slice(2, 6)}`);
}

async function run(nameOrPath: string, flags: Flags): Promise<void> {
  const label = basename(nameOrPath, ".toml");
  const { out = freshFolder(label), force, snapshotTimes } = flags;
  let problem: Problem | undefined;
  const loaded = () => (problem ??= loadProblem(nameOrPath, runFlagsOf(flags)));
  const snapshots = snapshotTimes?.map((time) => evaluate(time, "--snapshot-times", loaded)) ?? flags.snapshots;
  const settings = { ...runFlagsOf(flags), snapshots, out, force };
  await attend({ label, folder: out }, flags, (options) => simulate(nameOrPath, { ...settings, ...options }));
}

export function define(command: Command): void {
  command
    .summary("solve a problem and write its results")
    .description("Solve a problem, and write its solution, summary and checkpoint to a folder.")
    .argument("<problem>", "a built-in name (see aderdg problems) or a TOML file");
  const times = new Option("--snapshot-times <T1,T2,...>", "write snapshots at these times; 0 is the initial data");
  addRunFlags(command)
    .addOption(
      times
        .argParser((text) => splitList(text))
        .conflicts("snapshots")
        .helpGroup("Running:"),
    )
    .addOption(new Option("--out <dir>", "result folder (default: a fresh one under ./results)").helpGroup("Output:"))
    .addOption(new Option("--force", "replace the results that the folder holds").helpGroup("Output:"));
  addReportFlags(command).addHelpText("after", EXAMPLES).action(run);
}
