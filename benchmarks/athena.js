// Error against time on the Woodward-Colella blast wave, beside Athena++. See docs/athena.md.
import { execFileSync } from "node:child_process";
import { accessSync, constants, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Command } from "commander";
import { parseNumber } from "../dist/cli/flags.js";
import { formatNumber, formatTable, note, print } from "../dist/cli/output.js";
import { builtIn, sample } from "../dist/index.js";
import { packagePath } from "../dist/paths.js";
import { readTable } from "../dist/problem/table.js";
import { densitiesAt, runPeer } from "./athena/peer.js";

const POINTS = Float64Array.from({ length: 100_000 }, (_, i) => (i + 0.5) / 100_000);
const TARGET_ERROR = 2.7e-3;

const table = readTable(packagePath("benchmarks", "reference", "woodward-colella.csv"));
const state = new Float64Array(4);
const REFERENCE = POINTS.map((x) => {
  table.at(x, 0, state);
  return state[0];
});

const errorOf = (rho) => rho.reduce((sum, value, i) => sum + Math.abs(value - REFERENCE[i]), 0) / POINTS.length;

function runOurs({ cells, levels }, folder) {
  const flags = ["--preset", "fast", "--cells", cells, "--levels", levels, "--threads", 1, "--out", folder, "--json"];
  const command = [packagePath("bin", "aderdg.js"), "run", "woodward-colella", ...flags.map(String)];
  const start = performance.now();
  execFileSync(process.execPath, command, { stdio: "pipe" });
  return { seconds: (performance.now() - start) / 1000, error: errorOf(sample(folder, POINTS.length).rho) };
}

const peerRunner = (executable, scheme) => (mesh, folder) => {
  const { reason, seconds, cells } = runPeer(executable, { ...mesh, ...scheme }, folder);
  return reason === undefined ? { seconds, error: errorOf(densitiesAt(cells, POINTS)) } : { reason };
};

const uniform = (cells) => Array.from({ length: 8 }, (_, k) => ({ cells: cells * 2 ** k, levels: 0 }));
const adaptive = (cells) => Array.from({ length: 9 }, (_, k) => ({ cells, levels: k + 2 }));

function seriesFor(executable) {
  const [cells] = builtIn("woodward-colella", { preset: "fast" }).mesh.cells;
  const ours = [
    { label: "aderdg, adaptive", meshes: adaptive(cells), run: runOurs },
    { label: "aderdg, uniform", meshes: uniform(cells), run: runOurs },
  ];
  if (!executable) return ours;
  const linear = peerRunner(executable, { integrator: "vl2", xorder: 2 });
  const parabolic = peerRunner(executable, { integrator: "rk3", xorder: 3 });
  return [
    ...ours,
    { label: "Athena++ PLM, adaptive", meshes: adaptive(320), run: linear },
    { label: "Athena++ PPM, adaptive", meshes: adaptive(320), run: parabolic },
    { label: "Athena++ PLM, uniform", meshes: uniform(1280), run: linear },
  ];
}

/** Refines until the next run, at the growth of the last, would take more than `longest` seconds. */
function measure({ label, meshes, run }, longest) {
  const runs = [];
  for (const mesh of meshes) {
    const [last, before] = [runs.at(-1)?.seconds, runs.at(-2)?.seconds];
    if (last && last * (before ? Math.max(2, last / before) : 4) > longest) break;
    const folder = mkdtempSync(join(tmpdir(), "aderdg-athena-"));
    try {
      const { reason, ...result } = run(mesh, folder);
      if (reason !== undefined) {
        note(`${label} stops: ${reason}`);
        return { label, runs, stopped: reason };
      }
      note(`${label}: ${mesh.cells} cells, ${mesh.levels} levels, ${formatNumber(result.seconds)} s`);
      runs.push({ ...mesh, ...result });
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
  return { label, runs };
}

/** Between the two runs on either side of the target, along a power law. */
function secondsToTarget(runs) {
  const k = runs.findIndex(({ error }) => error <= TARGET_ERROR);
  if (k < 1) return undefined;
  const [a, b] = [runs[k - 1], runs[k]];
  return a.seconds * (b.seconds / a.seconds) ** (Math.log(TARGET_ERROR / a.error) / Math.log(b.error / a.error));
}

function report(series) {
  const rows = series.flatMap(({ label, runs }) =>
    runs.map((run) => [label, run.cells, run.levels, run.seconds, run.error]),
  );
  print(formatTable(["code", "base cells", "levels", "seconds", "error"], rows));
  const times = series.map(({ label, runs }) => [label, secondsToTarget(runs) ?? "not reached"]);
  print(`\n${formatTable(["code", `seconds to an error of ${TARGET_ERROR}, interpolated`], times)}`);
}

async function draw(series, format) {
  const { plotChart } = await import("../dist/plot/chart.js");
  const lines = series.filter(({ runs }) => runs.length);
  const chart = {
    title: "Woodward-Colella blast wave, one thread",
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
  .description("Run the blast wave on ever finer meshes with both codes, and report error against time.")
  .argument("[executable]", "Athena++, built with its twoibw problem")
  .option("--longest <SECONDS>", "start no run that is expected to take longer", parseNumber, 45)
  .option("--out <FILE>", "write the figures as JSON")
  .option("--plot <FILE>", "draw error against time, as PNG or SVG")
  .parse();
const { longest, out, plot } = command.opts();
const executable = command.args[0] && resolve(command.args[0]);
try {
  if (executable) accessSync(executable, constants.X_OK);
  else note("No Athena++ executable was given, so aderdg runs alone.");
  for (const file of [out, plot]) if (file) mkdirSync(dirname(file), { recursive: true });
} catch (error) {
  command.error(`error: ${error.message}`, { exitCode: 2 });
}

const series = seriesFor(executable).map((entry) => measure(entry, longest));
report(series);
if (out) writeFileSync(out, `${JSON.stringify({ format: 1, processor: cpus()[0]?.model, series }, null, 2)}\n`);
if (plot) writeFileSync(plot, await draw(series, plot.endsWith(".svg") ? "svg" : "png"));
