// Whole commands, start-up included: their times beside another build's, and their errors.

import { builtIn, Field, readSummary } from "../../dist/index.js";
import { densityError } from "./error.js";
import { run } from "./run.js";
import { inTurn, median } from "./tools.js";

/** Of the reference solution: see ../reference/README.md. */
const JUMPS = [0.5938962, 0.6470207, 0.7648036, 0.7981477, 0.8655759];

/** Where the density crosses the mean of its values on the two sides of the jump near x. */
function jumpNear(field, x) {
  const [left, right] = [x - 3e-4, x + 3e-4].map((side) => field.at(side, 0)[0]);
  let at = x - 3e-4;
  while ((field.at(at, 0)[0] - (left + right) / 2) * (left - right) > 0) at += 1e-8;
  return at;
}

export function accuracyOf(out) {
  const { problem, error } = readSummary(out);
  const field = new Field(out);
  return {
    field,
    error: problem === "circular-sod" ? densityError(problem, (x, y) => field.at(x, y)[0]) : error?.rho.l1,
  };
}

/**
 * Times each of our `rows` in turn with the other build's `theirs`, and returns our first runs.
 * A row has its command `line`, its greatest `error`, and how many `times` as fast it should be.
 */
export async function compare(report, { against, repeats = 3 }, { rows, theirs, perUpdate = false }) {
  const entries = against ? [...rows, { line: theirs, build: against }] : rows;
  const results = await inTurn(entries, repeats, ({ line, build }, repeat) =>
    run(line, { build, inspect: repeat === 0 ? accuracyOf : undefined }),
  );
  const costOf = ({ seconds, summary }) => (perUpdate ? (1e9 * seconds) / summary.dofUpdates : seconds);
  const costs = results.map((runs) => median(runs.map(costOf)));
  for (const [k, { line, build, error, times }] of entries.entries()) {
    report(`${build ? "other: " : ""}${line}`, costs[k], perUpdate ? "ns/update" : "s");
    if (results[k][0].error !== undefined) report("  its error", results[k][0].error, "", { most: error });
    report("  to the first step", median(results[k].map(({ firstStep }) => firstStep)), "s");
    if (against && !build) report("  faster than the other", costs.at(-1) / costs[k], "times", { least: times });
  }
  return results.map(([first]) => first);
}

export async function ratios(report, options) {
  const blast = "woodward-colella --preset fast --threads 1";
  await compare(report, options, { rows: [{ line: blast, error: 2.7e-3, times: 2.5 }], theirs: blast });
  await compare(report, options, {
    rows: [{ line: "circular-sod --preset fast --threads 1", error: 8.5e-4, times: 3 }],
    theirs: "circular-sod --cells 12 --levels 4 --degree 2 --flux hllc --slope mc --threads 1",
  });
  await compare(report, options, {
    rows: [{ line: "spherical-sod --preset fast --threads 1", error: 1.15e-3, times: 1 }],
    theirs: "circular-sod --cells 16 --levels 4 --degree 2 --flux hllc --slope mc --threads 1",
  });
  const smooth = "smooth-waves --degree 4 --threads 1";
  await compare(report, options, { rows: [{ line: smooth, times: 1.15 }], theirs: smooth, perUpdate: true });
}

export async function slowRatios(report, { against, repeats = 1 }) {
  const reference = "woodward-colella --preset reference";
  const rows = [
    { line: "woodward-colella --preset accurate", error: 1e-4, times: 10 },
    { line: reference, error: 5e-5, times: 2 },
  ];
  const [, { field, megabytes }] = await compare(report, { against, repeats }, { rows, theirs: reference });
  const misplacement = Math.max(...JUMPS.map((x) => Math.abs(jumpNear(field, x) - x)));
  report("our reference run: its worst-placed jump is off by", misplacement, "", { most: 2e-5 });
  report("  its peak memory", megabytes, "MB", { most: 300 });
}

/** A sound preset does not owe its error to where the cells' faces happen to fall. */
export async function varyCells(report, problem, preset) {
  const [base] = builtIn(problem, { preset }).mesh.cells;
  const line = `${problem} --preset ${preset}`;
  const errorOn = async (cells) => (await run(`${line} --cells ${cells}`, { inspect: accuracyOf })).error;
  const own = await errorOn(base);
  report(`${line}: the error on its ${base} base cells`, own, "");
  const change = Math.max(1, Math.round(base / 10));
  for (const cells of [base - change, base + change]) {
    const error = await errorOn(cells);
    report(`  on ${cells} it is ${error.toExponential(2)}, a change of`, 100 * Math.abs(error / own - 1), "%", {
      most: 25,
    });
  }
}

export async function presets(report) {
  await varyCells(report, "woodward-colella", "fast");
  await varyCells(report, "woodward-colella", "accurate");
  await varyCells(report, "circular-sod", "fast");
  await varyCells(report, "spherical-sod", "fast");
}

export const slowPresets = (report) => varyCells(report, "woodward-colella", "reference");

export async function large(report) {
  for (const line of ["smooth-waves --cells 1000x1000 --t-end 7e-5", "taylor-green --cells 48 --t-end 5e-4"]) {
    const { megabytes, summary } = await run(line);
    report(`${line}, ${summary.steps} steps: peak memory`, (megabytes * 1e6) / 2 ** 30, "GiB", { most: 4 });
  }
}
