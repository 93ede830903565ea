import { join } from "node:path";
import { type Command, Option } from "commander";
import { writeInFolder } from "../results/export-target.js";
import { type Convergence, convergence } from "../sweep/convergence.js";
import { convergenceChart } from "../sweep/orders.js";
import { pictureFormat } from "./analysis-output.js";
import { addRunFlags, listOf, type RunFlags, runFlagsOf, wholeNumber } from "./flags.js";
import { formatTable, print } from "./output.js";
import { freshFolder } from "./run.js";
import { addScheduleFlags, attendCases, concludeCases, type ScheduleFlags } from "./schedule.js";

interface Flags extends Omit<RunFlags, "degree" | "cells" | "levels">, ScheduleFlags {
  degree?: number[];
  cells?: string[];
  levels?: number[];
  field?: string;
  against?: string;
  out?: string;
  plot?: string | true;
  json?: boolean;
}

const PICTURE_FILE = "convergence.png";

const EXAMPLES = `
Examples:
  aderdg convergence isentropic-vortex --degrees 2,3,4 --cells 20,40,80
  aderdg convergence woodward-colella --degrees 4 --levels 2,3,4,5`;

function formatRows({ field, against, rows }: Convergence): string {
  const reasons = rows.some(({ reason }) => reason);
  const header = ["degree", "cells", "levels", "L1", "order", "L2", "order", "max", "order", "seconds"];
  const lines = rows.map((row) => [
    row.degree,
    [row.cells, row.cellsY, row.cellsZ].filter(Boolean).join("x"),
    row.levels,
    ...(["L1", "L2", "Max"] as const).flatMap((norm) => [
      row[`error${norm}`]?.toExponential(3),
      row[`order${norm}`]?.toFixed(2),
    ]),
    row.wallSeconds,
    row.reason ?? "",
  ]);
  const table = formatTable(reasons ? [...header, "reason"] : header, lines);
  return `Errors of ${field} against ${against}\n${table}`;
}

async function run(problem: string, flags: Flags): Promise<void> {
  const {
    degree: degrees,
    cells,
    levels,
    field,
    against,
    json,
    plot,
    out = freshFolder(`${problem} convergence`),
    ...rest
  } = flags;
  const picture = typeof plot === "string" ? plot : join(out, PICTURE_FILE);
  const format = pictureFormat(picture);
  const study = { ...runFlagsOf(rest), degrees, cells, levels, field, against, out };
  const result = await attendCases("convergence", flags, (options) => convergence(problem, { ...study, ...options }));
  print(json ? JSON.stringify(result, null, 2) : formatRows(result));
  const chart = convergenceChart(result.rows, result.field, result.problem);
  if (chart.series.length === 0)
    return concludeCases(result.rows, `The runs are in ${out}, with no error to plot.`, flags);
  const { plotChart } = await import("../plot/chart.js");
  await writeInFolder(picture, await plotChart(chart, { format }));
  concludeCases(result.rows, `The runs are in ${out}, and the plot is ${picture}.`, flags);
}

export function define(command: Command): void {
  const degrees = new Option("--degrees, --degree <N,N,...>", "degrees to run (default: 1,2,3,4)");
  command
    .summary("measure errors and observed orders over meshes and degrees")
    .description(
      "Run a problem on several meshes at several degrees, and print and plot the errors and the observed orders. " +
        "Where the problem has no solution, errors are measured against the finest run.",
    )
    .argument("<problem>", "a built-in name or a TOML file")
    .optionsGroup("Study:")
    .addOption(degrees.argParser(listOf(wholeNumber(1))))
    .option(
      "--cells <NX[xNY[xNZ]],...>",
      "base meshes (default: half the problem's, doubled again and again)",
      listOf(String),
    )
    .option("--levels <L,L,...>", "levels of refinement (default: 0)", listOf(wholeNumber(0)))
    .option("--field <name>", "variable to measure: rho (default), u, v, w, p or a tracer")
    .option("--against <file>", "a CSV table or a result to measure against");
  addRunFlags(command, { omit: ["degree", "cells", "levels", "snapshots", "accuracy", "budget"] })
    .optionsGroup("Output:")
    .option("--out <dir>", "folder of the runs, which are reused (default: a fresh one under ./results)")
    .option("--plot [file]", `a .png or .svg file (default: ${PICTURE_FILE} in the folder)`)
    .option("--json", "print the table as JSON");
  addScheduleFlags(command).addHelpText("after", EXAMPLES).action(run);
}
