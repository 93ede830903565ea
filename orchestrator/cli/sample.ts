import type { Command } from "commander";
import { Field } from "../results/field.js";
import { gridOf, sampleRange } from "../results/sample.js";
import { parseGrid } from "./flags.js";
import { printAll } from "./output.js";

const ROWS_AT_ONCE = 4096;

function* csvOf(field: Field, grid: [number, number]): Generator<string> {
  const total = grid[0] * grid[1];
  for (let first = 0; first < total; first += ROWS_AT_ONCE) {
    const samples = sampleRange(field, grid, first, Math.min(ROWS_AT_ONCE, total - first));
    if (first === 0) yield `${Object.keys(samples).join(",")}\n`;
    const columns: Float64Array[] = Object.values(samples);
    yield Array.from(samples.x, (_, row) => `${columns.map((column) => column[row]).join(",")}\n`).join("");
  }
}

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
      await printAll(csvOf(field, gridOf(field, points)));
    });
}
