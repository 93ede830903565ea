import type { Command } from "commander";
import { openResult } from "../analysis/reference.js";
import { sampleRows } from "../analysis/sample.js";
import { addCutFlags, type CutFlags, collectNames, cutIn, RESULT_HELP } from "./analysis-flags.js";
import { printRows } from "./analysis-output.js";
import { parseGrid } from "./flags.js";

const EXAMPLES = `
Examples:
  aderdg sample results/blast/final.arrow --points 1000 > blast.csv
  aderdg sample cloud --line 0,0:1,0.5 --points 500 --field "T,log10(rho)"
  aderdg sample remnant --radial 0,0 --points 200`;

export function define(command: Command): void {
  command
    .summary("print a solution as CSV on a grid, along a line or over shells")
    .description(
      "Print a solution as CSV at the centres of a uniform grid, x running fastest: " +
        "the polynomial's value, or the subcell's average in a troubled cell.",
    )
    .argument("<result>", RESULT_HELP)
    .requiredOption(
      "--points <NX[xNY[xNZ]]>",
      "points along each axis or the line, or shells; one number serves all axes",
      parseGrid,
    );
  addCutFlags(command)
    .option("--field <names>", "derived quantities or expressions to add", collectNames)
    .addHelpText("after", EXAMPLES)
    .action((path: string, flags: CutFlags & { points: number[]; field?: string[] }) =>
      printRows(sampleRows(openResult(path), flags.points, { ...cutIn(path, flags), fields: flags.field })),
    );
}
