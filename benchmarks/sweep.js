// Throughput of a sweep of small cases: its speed-up on two cores, its overhead a case, and its memory over many.
//
//   node benchmarks/sweep.js [--cases 200] [--many 2000] [--cells 200] [--repeats 3]

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { sweep } from "../dist/index.js";

const option = (value) => ({ type: "string", default: String(value) });
const { values } = parseArgs({
  options: { cases: option(200), many: option(2000), cells: option(200), repeats: option(3) },
});
const { cases, many, cells, repeats } = Object.fromEntries(Object.entries(values).map(([key, text]) => [key, +text]));

/** A sweep of shock tubes that differ a little in gamma. The time is all of it, from validation to the table. */
async function timeSweep(count, options) {
  const out = mkdtempSync(join(tmpdir(), "aderdg-sweep-"));
  const vary = { gamma: Array.from({ length: count }, (_, k) => 1.4 + (0.1 * k) / count) };
  try {
    const start = performance.now();
    const { rows } = await sweep("sod", { vary, degree: 4, levels: 0, threads: 1, out, ...options });
    const seconds = (performance.now() - start) / 1000;
    if (!rows.every(({ status }) => status === "finished")) throw new Error("a case did not finish");
    return { seconds, stepping: rows.reduce((sum, { wallSeconds }) => sum + wallSeconds, 0) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const milliseconds = (seconds) => `${((1000 * seconds) / cases).toFixed(1)} ms`;

const times = { 1: [], 2: [] };
for (let repeat = 0; repeat < repeats; repeat++) {
  for (const jobs of [1, 2]) times[jobs].push(await timeSweep(cases, { cells, jobs }));
}
const [one, two] = [1, 2].map((jobs) => median(times[jobs].map(({ seconds }) => seconds)));
const stepping = median(times[1].map((time) => time.stepping));
const overhead = median(times[1].map((time) => time.seconds - time.stepping));
console.log(`${cases} shock tubes of ${cells} cells at degree 4, the median of ${repeats} sweeps`);
console.log(`  one at a time     ${one.toFixed(2)} s`);
console.log(`  two at a time     ${two.toFixed(2)} s, ${(one / two).toFixed(2)} times as fast`);
console.log(`  stepping a case   ${milliseconds(stepping)}`);
console.log(`  overhead a case   ${milliseconds(overhead)} (validation, start-up, files, errors and the table)`);

const PARTS = 5;
const peaks = new Array(PARTS).fill(0);
await timeSweep(many, {
  cells: 20,
  jobs: 2,
  onProgress({ finished }) {
    const part = Math.min(PARTS - 1, Math.floor((PARTS * finished) / many));
    peaks[part] = Math.max(peaks[part], process.memoryUsage.rss());
  },
});
console.log(`${many} shock tubes of 20 cells, two at a time`);
console.log(`  peak memory in each fifth of them: ${peaks.map((bytes) => Math.round(bytes / 2 ** 20)).join(", ")} MB`);
