// Error against time, beside Athena++. See docs/athena.md.
import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, resolve } from "node:path";
import { Command, Option } from "commander";
import { parseNumber } from "../dist/cli/flags.js";
import { formatNumber, formatTable, note, print } from "../dist/cli/output.js";
import { builtIn, Field } from "../dist/index.js";
import { runPeer } from "./athena/peer.js";
import { densityError } from "./speed/error.js";
import { inScratch, run } from "./speed/run.js";

const PLM = { integrator: "vl2", xorder: 2 };
const PPM = { integrator: "rk3", xorder: 3 };
const uniform = (cells) => Array.from({ length: 8 }, (_, k) => ({ cells: cells * 2 ** k, levels: 0 }));
const adaptive = (cells, first = 2) => Array.from({ length: 9 }, (_, k) => ({ cells, levels: first + k }));

/** The series of each problem, given the base cells of our preset. Those with a `scheme` are Athena++'s. */
const PROBLEMS = {
  "woodward-colella": {
    title: "Woodward-Colella blast wave",
    target: 2.7e-3,
    seriesFor: (cells) => [
      { label: "aderdg, adaptive", meshes: adaptive(cells) },
      { label: "aderdg, uniform", meshes: uniform(cells) },
      { label: "Athena++ PLM, adaptive", meshes: adaptive(320), scheme: PLM },
      { label: "Athena++ PPM, adaptive", meshes: adaptive(320), scheme: PPM },
      { label: "Athena++ PLM, uniform", meshes: uniform(1280), scheme: PLM },
    ],
  },
  "circular-sod": {
    title: "Circular Sod problem",
    target: 8.5e-4,
    seriesFor: (cells) => [
      { label: "aderdg, adaptive", meshes: adaptive(cells, 0) },
      { label: "Athena++ PLM, uniform", meshes: uniform(64), scheme: PLM },
    ],
  },
};

async function runOurs({ cells, levels }) {
  const line = `${problem} --preset fast --cells ${cells} --levels ${levels} --threads 1`;
  const { seconds, field } = await run(line, { inspect: (folder) => ({ field: new Field(folder) }) });
  return { seconds, densityAt: (x, y) => field.at(x, y)[0] };
}

/** Refines until the next run, at the growth of the last, would take more than `longest` seconds. */
async function measure({ label, meshes, scheme }) {
  const runs = [];
  for (const mesh of meshes) {
    const [last, before] = [runs.at(-1)?.seconds, runs.at(-2)?.seconds];
    if (last && last * (before ? Math.max(2, last / before) : 4) > longest) break;
    const { reason, seconds, densityAt } = await (scheme
      ? inScratch((folder) => runPeer(executable, problem, { ...mesh, ...scheme }, folder))
      : runOurs(mesh));
    if (reason !== undefined) {
      note(`${label} stops: ${reason}`);
      return { label, runs, stopped: reason };
    }
    note(`${label}: ${mesh.cells} cells, ${mesh.levels} levels, ${formatNumber(seconds)} s`);
    runs.push({ ...mesh, seconds, error: densityError(problem, densityAt) });
  }
  return { label, runs };
}

/** Between the two runs on either side of the target, along a power law. */
function secondsToTarget(runs) {
  const k = runs.findIndex(({ error }) => error <= target);
  if (k < 1) return undefined;
  const [a, b] = [runs[k - 1], runs[k]];
  return a.seconds * (b.seconds / a.seconds) ** (Math.log(target / a.error) / Math.log(b.error / a.error));
}

function report(series) {
  const rows = series.flatMap(({ label, runs }) =>
    runs.map((run) => [label, run.cells, run.levels, run.seconds, run.error]),
  );
  print(formatTable(["code", "base cells", "levels", "seconds", "error"], rows));
  const times = series.map(({ label, runs }) => [label, secondsToTarget(runs) ?? "not reached"]);
  print(`\n${formatTable(["code", `seconds to an error of ${target}, interpolated`], times)}`);
}

async function draw(series, format) {
  const { plotChart } = await import("../dist/plot/chart.js");
  const lines = series.filter(({ runs }) => runs.length);
  const chart = {
    title: `${title}, one thread`,
    x: { label: "seconds, start-up included", log: true },
    y: { label: "mean density error", log: true },
    series: lines.map(({ label, runs }) => ({
      label,
      x: runs.map((run) => run.seconds),
      y: runs.map((run) => run.error),
      style: "line-points",
    })),
  };
  return plotChart(chart, { format });
}

const command = new Command("node benchmarks/athena.js")
  .description("Run a problem on ever finer meshes with both codes, and report error against time.")
  .argument("[executable]", "Athena++, built with its twoibw problem, or with blast for circular-sod")
  .addOption(new Option("--problem <NAME>", "what to run").choices(Object.keys(PROBLEMS)).default("woodward-colella"))
  .option("--longest <SECONDS>", "start no run that is expected to take longer", parseNumber, 45)
  .option("--out <FILE>", "write the figures as JSON")
  .option("--plot <FILE>", "draw error against time, as PNG or SVG")
  .parse();
const { problem, longest, out, plot } = command.opts();
const { title, target, seriesFor } = PROBLEMS[problem];
const executable = command.args[0] && resolve(command.args[0]);
try {
  if (executable) accessSync(executable, constants.X_OK);
  else note("No Athena++ executable was given, so aderdg runs alone.");
  for (const file of [out, plot]) if (file) mkdirSync(dirname(file), { recursive: true });
} catch (error) {
  command.error(`error: ${error.message}`, { exitCode: 2 });
}

const series = [];
for (const entry of seriesFor(builtIn(problem, { preset: "fast" }).mesh.cells[0])) {
  if (executable || !entry.scheme) series.push(await measure(entry));
}
report(series);
if (out)
  writeFileSync(out, `${JSON.stringify({ format: 1, problem, processor: cpus()[0]?.model, series }, null, 2)}\n`);
if (plot) writeFileSync(plot, await draw(series, plot.endsWith(".svg") ? "svg" : "png"));
