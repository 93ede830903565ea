import type { Command } from "commander";
import { boxOf } from "../analysis/flow.js";
import { Field } from "../results/field.js";
import { gridOf } from "../results/sample.js";
import { printStates } from "./analysis-output.js";
import { parseGrid } from "./flags.js";

export function define(command: Command): void {
  command
    .summary("print a solution as CSV on a uniform grid")
    .description(
      "Print a solution as CSV at the centres of a uniform grid, x running fastest: " +
        "the polynomial's value, or the subcell's average in a troubled cell.",
    )
    .argument("<result>", "a solution's Arrow file, or a result folder")
    .requiredOption("--points <NX[xNY]>", "points along each axis; in 2D one number serves both", parseGrid)
    .addHelpText("after", "\nExample:\n  aderdg sample results/blast/final.arrow --points 1000 > blast.csv")
    .action(async (path: string, { points }: { points: number[] }) => {
      const field = new Field(path);
      await printStates(boxOf(field.problem.domain), gridOf(field, points), (x, y, out) => field.at(x, y, out));
    });
}
