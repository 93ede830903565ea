import { statSync } from "node:fs";
import type { Command } from "commander";
import { openResult } from "../analysis/reference.js";
import { sampleRows } from "../analysis/sample.js";
import { InputError } from "../errors.js";
import { encodeNpz } from "../export/npz.js";
import { encodeArrowRows, encodeCsvRows } from "../export/rows.js";
import { formatOfName, writeInFolder } from "../results/export-target.js";
import { isPlainTable } from "../results/tables.js";
import { addCutFlags, type CutFlags, collectNames, cutIn, RESULT_HELP } from "./analysis-flags.js";
import { checkRowCount, printRows } from "./analysis-output.js";
import { parseGrid } from "./flags.js";
import { print } from "./output.js";

const EXAMPLES = `
Examples:
  aderdg sample results/blast/final.arrow --points 1000 > blast.csv
  aderdg sample cube --points 64x64x64 --out grid.npz
  aderdg sample cloud --line 0,0:1,0.5 --points 500 --field "T,log10(rho)"
  aderdg sample remnant --radial 0,0 --points 200`;

const ENCODERS = { csv: encodeCsvRows, npz: encodeNpz, arrow: encodeArrowRows };

interface Flags extends CutFlags {
  points: number[];
  field?: string[];
  out?: string;
}

async function run(path: string, flags: Flags): Promise<void> {
  const { out } = flags;
  const format = out === undefined ? "csv" : formatOfName(out, ["csv", "npz", "arrow"]);
  if (out !== undefined && format === "arrow") refuseToReplaceResult(out);
  const rows = sampleRows(openResult(path), flags.points, { ...cutIn(path, flags), fields: flags.field });
  if (out === undefined) return printRows(rows);
  checkRowCount(rows);
  await writeInFolder(out, ENCODERS[format](rows));
  print(out);
}

/** A run's own files end in .arrow too, and a sample cannot stand in for one. */
function refuseToReplaceResult(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.size || isPlainTable(path)) return;
  throw new InputError(`${path} holds results, which a sample may not replace. Give --out another name.`);
}

export function define(command: Command): void {
  command
    .summary("sample a solution on a grid, along a line or over shells")
    .description(
      "Sample a solution at the centres of a uniform grid, x running fastest: " +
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
    .option("--out <file>", "a .npz, .arrow or .csv file to write; without it, CSV is printed")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
