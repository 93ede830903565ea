import type { Command } from "commander";
import { measureError } from "../analysis/error.js";
import { numbersIn, parsePoint, parseRegion, RESULT_HELP, regionIn } from "./analysis-flags.js";
import { printJson } from "./analysis-output.js";
import { formatTable, print, warn } from "./output.js";

const EXAMPLES = `
L1 is the mean absolute error, L2 the root mean square, both by true volume. A table without a first column t is taken
to be at the result's time.

Examples:
  aderdg error results/sod
  aderdg error coarse --against fine/final.arrow --window 0.6,0.9
  aderdg error octant --against spherical-sod.csv --radial 0,0,0`;

interface Flags {
  against?: string;
  window?: string[];
  radial?: string[];
  plain?: boolean;
  anyTime?: boolean;
  json?: boolean;
}

async function run(result: string, { against, window, radial, plain, anyTime, json }: Flags) {
  const report = measureError(result, against, {
    window: regionIn(result, window, "--window"),
    radial: radial && numbersIn(result, radial, "--radial"),
    plain,
    anyTime,
    onWarning: warn,
  });
  if (json) return printJson(report);
  const { against: name, tracers, ...gas } = report;
  const rows = [...Object.entries(gas), ...Object.entries(tracers ?? {})].map(([variable, { l1, l2, max }]) => [
    variable,
    ...[l1, l2, max].map((value) => value.toExponential(3)),
  ]);
  print(`Errors against ${name}\n${formatTable(["variable", "L1", "L2", "max"], rows)}`);
}

export function define(command: Command): void {
  command
    .summary("measure a result's errors")
    .description("Print the L1, L2 and maximum errors against the problem's solution, a table or another result.")
    .argument("<result>", RESULT_HELP)
    .option("--against <file>", "a CSV table or another result (default: the problem's [solution])")
    .option("--window <X0,X1[,Y0,Y1[,Z0,Z1]]>", "measure over this part of the domain", parseRegion)
    .option("--radial <X0,Y0>", "the centre about which a 1D reference lies, with a number for each axis", parsePoint)
    .option("--plain", "in a radial geometry, do not weight the means by radius")
    .option("--any-time", "allow the other result to be at another time")
    .option("--json", "print JSON, with all digits")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
