// Throughput of a sweep of small cases: its speed-up on two cores, its overhead a case, and its memory over many.
//
//   node benchmarks/sweep.js [--cases 200] [--many 2000] [--cells 200] [--repeats 3]

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { sweep } from "../dist/index.js";

const BIN = fileURLToPath(new URL("../bin/aderdg.js", import.meta.url));
const PARTS = 5;

const option = (value) => ({ type: "string", default: String(value) });
const { values } = parseArgs({
  options: { cases: option(200), many: option(2000), cells: option(200), repeats: option(3) },
});
const { cases, many, cells, repeats } = Object.fromEntries(Object.entries(values).map(([key, text]) => [key, +text]));

const gammas = (count) => Array.from({ length: count }, (_, k) => 1.4 + (0.1 * k) / count);
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const milliseconds = (seconds) => `${((1000 * seconds) / cases).toFixed(1)} ms`;

/** The cores that this process may use, where `taskset` can hold a command to some of them. */
function allowedCores() {
  if (spawnSync("taskset", ["--version"]).status !== 0) return undefined;
  const ranges = /Cpus_allowed_list:\s*(.*)/.exec(readFileSync("/proc/self/status", "utf8"))[1].split(",");
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}

async function inScratch(work) {
  const out = mkdtempSync(join(tmpdir(), "aderdg-sweep-"));
  try {
    return await work(out);
  } finally {
    rmSync(out, { recursive: true });
  }
}

const cores = allowedCores();

/** The whole command, from start-up to the table. */
function timeCommand(jobs, out) {
  const pin = cores ? ["taskset", "--cpu-list", cores.slice(0, jobs).join()] : [];
  const flags = ["--vary", `gamma=${gammas(cases)}`, "--cells", cells, "--levels", 0, "--jobs", jobs, "--out", out];
  const [program, ...args] = [...pin, process.execPath, BIN, "sweep", "sod", ...flags, "--json"].map(String);
  const start = performance.now();
  const output = execFileSync(program, args, { stdio: "pipe", encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, stepping: JSON.parse(output).reduce((sum, { wallSeconds }) => sum + wallSeconds, 0) };
}

const times = { 1: [], 2: [] };
for (let repeat = 0; repeat < repeats; repeat++) {
  for (const jobs of [1, 2]) times[jobs].push(await inScratch((out) => timeCommand(jobs, out)));
}
const [one, two] = [1, 2].map((jobs) => median(times[jobs].map(({ seconds }) => seconds)));
const stepping = median(times[1].map((time) => time.stepping));
const overhead = median(times[1].map((time) => time.seconds - time.stepping));
console.log(`${cases} shock tubes of ${cells} cells at degree 4: the whole command, the median of ${repeats}`);
if (!cores) console.log("  without taskset, so one job may borrow a second core to compile and collect garbage");
console.log(`  one core          ${one.toFixed(2)} s`);
console.log(`  two cores         ${two.toFixed(2)} s, ${(one / two).toFixed(2)} times as fast`);
console.log(`  stepping a case   ${milliseconds(stepping)}`);
console.log(`  overhead a case   ${milliseconds(overhead)} (start-up, validation, files, errors and the table)`);

const peaks = new Array(PARTS).fill(0);
const onProgress = ({ finished }) => {
  const part = Math.min(PARTS - 1, Math.floor((PARTS * finished) / many));
  peaks[part] = Math.max(peaks[part], process.memoryUsage.rss());
};
const options = { vary: { gamma: gammas(many) }, cells: 20, levels: 0, jobs: 2, onProgress };
const { rows } = await inScratch((out) => sweep("sod", { ...options, out }));
const failed = rows.find(({ status }) => status !== "finished");
if (failed) throw new Error(`case ${failed.case} did not finish: ${failed.reason}`);
console.log(`${many} shock tubes of 20 cells, two at a time`);
console.log(`  peak memory in each fifth of them: ${peaks.map((bytes) => Math.round(bytes / 2 ** 20)).join(", ")} MB`);
