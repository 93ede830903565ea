import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import { TABLE_FILE } from "../sweep/folder.js";
import { parseVary } from "../sweep/settings.js";
import { gatherSweep, listCases, sweep } from "../sweep/sweep.js";
import type { SweepResult } from "../sweep/types.js";
import { warningTeller } from "../sweep/warnings.js";
import { addRunFlags, collect, type RunFlags, runFlagsOf } from "./flags.js";
import { formatTable, note, print, warn } from "./output.js";
import { addScheduleFlags, attendCases, concludeCases, type ScheduleFlags, scheduleOptionsOf } from "./schedule.js";

interface Flags extends RunFlags, ScheduleFlags {
  vary?: string[];
  cases?: string;
  out?: string;
  dryRun?: boolean;
  gather?: boolean;
  json?: boolean;
}

const TOTALS = ["wallSeconds", "dofUpdates", "troubledFraction", "driftMass", "driftEnergy"];
/** What a refinement study chose, and how near it came to the accuracy. */
const STUDY = ["degree", "cells", "levels", "accuracyOf", "estimate", "met"];
const ERRORS = ["errorL1", "errorL2", "errorMax"];

const EXAMPLES = `
The same command again skips finished cases and continues the others.

Examples:
  aderdg sweep sod --vary degree=2,4,6 --vary cells=20,40,80 --levels 0 --out tubes
  aderdg plot tubes/results.arrow --x wallSeconds --y errorL1 --by degree
  aderdg sweep mine.toml --vary p0=1,10,100 --accuracy 1e-4 --out references
  aderdg sweep vortex-sheet --vary p0=1,0.5 --out sheets --slurm --time 4:00:00 --cpus-per-task 16 --no-wait
  aderdg sweep --gather --out sheets`;

function formatRows({ varied, rows }: Omit<SweepResult, "folder">, { json }: Flags): string {
  if (json) return JSON.stringify(rows, null, 2);
  const study = rows.some((row) => "met" in row && !varied.includes("met")) ? STUDY : [];
  const filled = [...study, ...TOTALS, ...ERRORS, "warnings", "reason"].filter(
    (column) => !varied.includes(column) && rows.some((row) => (row[column] ?? null) !== null),
  );
  const columns = [...varied, "status", ...filled];
  const cellOf = (value: string | number | null, column: string) => {
    if (value === null) return value;
    // A setting is shown in full: rounded, two cases could look the same.
    if (varied.includes(column)) return String(value);
    return column === "warnings" ? String(value).split("\n").length : value;
  };
  const cells = rows.map((row, index) => [index, ...columns.map((column) => cellOf(row[column] ?? null, column))]);
  return formatTable(["case", ...columns], cells);
}

async function run(problem: string | undefined, flags: Flags): Promise<void> {
  const family = { ...runFlagsOf(flags), vary: parseVary(flags.vary ?? []), cases: flags.cases };
  if (flags.dryRun) {
    const list = await listCases(problem, { ...family, ...scheduleOptionsOf(flags), out: flags.out });
    print(formatRows(list, flags));
    return note(`${list.rows.length} valid ${list.rows.length === 1 ? "case" : "cases"}. Nothing was run.`);
  }
  const out = flags.out ?? (flags.gather ? problem : undefined);
  if (out === undefined) throw new InputError("--out is missing. Name a folder for the sweep's results.");
  const result = flags.gather
    ? await gatherSweep(out)
    : await attendCases("sweep", flags, (options) => sweep(problem, { ...family, ...options, out }));
  print(formatRows(result, flags));
  if (flags.gather) result.rows.forEach(warningTeller(warn));
  const warned = result.rows.filter(({ warnings }) => typeof warnings === "string").length;
  if (warned > 0)
    warn(
      `${warned} of ${result.rows.length} cases ${warned === 1 ? "has" : "have"} warnings, in the column "warnings" of --json and ${TABLE_FILE}.`,
    );
  const later = result.rows.some(({ status }) => status === "queued" || status === "running");
  concludeCases(
    result.rows,
    `The table is in ${join(out, TABLE_FILE)}.${later ? " Add --gather to update it." : ""}`,
    flags,
  );
}

export function define(command: Command): void {
  command
    .summary("run a family of cases on every core, or on a Slurm cluster")
    .description("Run a family of cases, each into a result folder of its own, and print and write their table.")
    .argument("[problem]", "a built-in name or a TOML file; optional where the cases name their own")
    .optionsGroup("Cases:")
    .option("--vary <key=A,B,C>", "vary a flag (degree), a parameter (p0) or a dotted key; repeatable", collect)
    .option("--cases <file>", "a TOML file that lists the cases")
    .option("--dry-run", "validate and list the cases, and run none");
  addRunFlags(command)
    .optionsGroup("Output:")
    .option("--out <dir>", "the sweep's folder")
    .option("--json", "print the rows as JSON")
    .addOption(
      new Option("--gather", "print and write the table as it stands, and start nothing").conflicts([
        "dryRun",
        "force",
      ]),
    );
  addScheduleFlags(command)
    .optionsGroup("Slurm:")
    .option("--no-wait", "return once the cases are queued")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
