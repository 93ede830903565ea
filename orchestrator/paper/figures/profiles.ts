import { plotSolutions } from "../../plot/solutions.js";
import type { SolutionPlotOptions } from "../../plot/types.js";
import type { Field } from "../../results/field.js";
import { type Content, type Html, image, percent, scientific, seconds, table } from "../html.js";
import { finished, type Run } from "../runs.js";

/** Density, velocity and pressure side by side. */
export const ALL_VARIABLES = { columns: 3, width: 290, height: 240 };

/** A picture of results. Nothing, where no run has finished. */
export async function picture(
  results: { result: Field | string; label: string }[],
  description: string,
  options: SolutionPlotOptions<"png">,
): Promise<Content> {
  return results.length > 0 && image(await plotSolutions(results, options), description);
}

/** The density's errors and the cost at each degree, then any further columns. */
export function errorTable(runs: Run[], more: Record<string, (run: Run) => Content> = {}): Html {
  const rows = finished(runs).map((run) => {
    const { degree, errorL1, errorL2, troubledFraction, wallSeconds } = run.row;
    const further = Object.values(more).map((of) => of(run));
    return [
      degree,
      scientific(errorL1),
      scientific(errorL2),
      ...further,
      percent(troubledFraction),
      seconds(wallSeconds),
    ];
  });
  return table(["degree N", "L1 error", "L2 error", ...Object.keys(more), "troubled", "seconds"], rows);
}
