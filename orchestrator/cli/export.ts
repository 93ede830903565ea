import type { Command } from "commander";
import { exportSolution } from "../analysis/export.js";
import { seriesOf } from "../results/export-series.js";
import { collectNames, RESULT_HELP } from "./analysis-flags.js";
import { note, print } from "./output.js";

const EXAMPLES = `
The ending of --out chooses the format:
  .csv  a row for each node, or for each subcell of a troubled cell
  .vtu  a VTK unstructured grid
  .pvd  ParaView's time series, with a .vtu beside it for each snapshot

Examples:
  aderdg export results/sod --out sod.csv
  aderdg export cloud/history.arrow --out history.csv
  aderdg export sheet --out paraview/sheet.pvd --field vorticity`;

async function run(results: string[], { out, field }: { out: string; field?: string[] }): Promise<void> {
  const files = await exportSolution(results, out, { fields: field });
  for (const file of files) print(file);
  if (files.length === 1 && results.length === 1 && seriesOf(results[0]).length > 1) {
    note("This is the final solution. For the snapshots too, end --out in .pvd, or name their files.");
  }
}

export function define(command: Command): void {
  command
    .summary("write a result as CSV, or as VTK files for ParaView")
    .description("Write results on their own mesh as CSV, or as VTK files for ParaView, and print the files' names.")
    .argument("<result...>", RESULT_HELP)
    .requiredOption("--out <file>", "a .csv, .vtu or .pvd file")
    .option("--field <names>", "derived quantities or expressions to add, such as vorticity,T", collectNames)
    .addHelpText("after", EXAMPLES)
    .action(run);
}
