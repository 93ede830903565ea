import type { Command } from "commander";
import { type ExportOptions, exportSolution } from "../analysis/export.js";
import { seriesOf } from "../results/export-series.js";
import { collectNames, RESULT_HELP, warnOfHiddenFields } from "./analysis-flags.js";
import { wholeNumber } from "./flags.js";
import { note, print } from "./output.js";

const EXAMPLES = `
The ending of --out chooses the format:
  .csv  a row for each node, or for each subcell of a troubled cell
  .vtu  a VTK unstructured grid
  .pvd  ParaView's time series, with a .vtu beside it for each snapshot
With --format amrex, --out is a folder: a plotfile that yt.load opens, or
plt00000, plt00001, ... within it if the result has snapshots.

Examples:
  aderdg export results/sod --out sod.csv
  aderdg export cloud/history.arrow --out history.csv
  aderdg export sheet --out paraview/sheet.pvd --field vorticity
  aderdg export cloud --format amrex --out plots`;

interface Flags extends Omit<ExportOptions, "fields"> {
  out: string;
  field?: string[];
}

async function run(results: string[], { out, field, format, blockSize }: Flags): Promise<void> {
  const files = await exportSolution(results, out, { fields: field, format, blockSize });
  for (const file of files) print(file);
  if (files.length === 1 && results.length === 1 && seriesOf(results[0]).length > 1) {
    note("This is the final solution. For the snapshots too, end --out in .pvd, or name their files.");
  }
}

export function define(command: Command): void {
  command
    .summary("write a result as CSV, or for ParaView or yt")
    .description("Write results on their own mesh as CSV, as VTK files or as AMReX plotfiles, and print their names.")
    .argument("<result...>", RESULT_HELP)
    .requiredOption("--out <path>", "a .csv, .vtu or .pvd file, or the folder for a plotfile")
    .option("--format <name>", "amrex, for a plotfile")
    .option(
      "--block-size <zones>",
      "a plotfile's zones along each axis of a cell: even (default: 2 * degree + 2)",
      wholeNumber(2),
    )
    .option("--field <names>", "derived quantities or expressions to add, such as vorticity,T", collectNames)
    .hook("preAction", warnOfHiddenFields)
    .addHelpText("after", EXAMPLES)
    .action(run);
}
