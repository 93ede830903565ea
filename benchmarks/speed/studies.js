// The cost of a refinement study, compared with that of a preset that was tuned to reach the same error.

import { integrate } from "../../dist/index.js";
import { accuracyOf } from "./commands.js";
import { run } from "./run.js";
import { inTurn, median } from "./tools.js";

/** `error` is the mean absolute error that the preset promises. */
async function beside(report, repeats, problem, preset, error) {
  const inspect = (out) => ({ ...accuracyOf(out), mean: integrate(out, "rho") / integrate(out, () => 1) });
  const tuned = `${problem} --preset ${preset} --threads 1`;
  const { mean } = await run(`${tuned} --t-end 0`, { inspect });
  const lines = [tuned, `${problem} --accuracy ${(error / mean).toExponential(1)} --threads 1`];
  const results = await inTurn(lines, repeats, (line, repeat) => run(line, repeat === 0 ? { inspect } : {}));
  const costs = results.map((runs) => median(runs.map(({ seconds }) => seconds)));
  for (const [k, line] of lines.entries()) {
    report(line, costs[k], "s");
    report("  its error", results[k][0].error, "", { most: error });
  }
  report("  the whole study, over the preset", costs[1] / costs[0], "times", { most: 4 });
}

export async function studies(report, { repeats = 3 }) {
  await beside(report, repeats, "woodward-colella", "fast", 2.7e-3);
  await beside(report, repeats, "circular-sod", "fast", 8.5e-4);
}

export const slowStudies = (report, { repeats = 1 }) => beside(report, repeats, "woodward-colella", "accurate", 1e-4);
