// Whole commands, as a user runs them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Field, readSummary } from "../../dist/index.js";
import { median } from "./tools.js";

const BIN = fileURLToPath(new URL("../../bin/aderdg.js", import.meta.url));
/** Of the reference solution: see ../reference/README.md. */
const JUMPS = [0.5938962, 0.6470207, 0.7648036, 0.7981477, 0.8655759];

/** The most memory that a process has held so far, in MB, where /proc tells. */
function peakMemory(pid) {
  try {
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024) / 1e6;
  } catch {
    return 0;
  }
}

/** Runs `aderdg run`, and lets `inspect` read the result folder. The first progress line comes before the first step. */
async function run(args, inspect = () => ({})) {
  const out = mkdtempSync(join(tmpdir(), "aderdg-bench-"));
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const child = spawn(process.execPath, [BIN, "run", ...args, "--out", out], { stdio: ["ignore", "ignore", "pipe"] });
  const measured = { megabytes: 0, log: "" };
  child.stderr.on("data", (text) => {
    measured.firstStep ??= elapsed();
    measured.log += text;
  });
  const watch = setInterval(() => {
    measured.megabytes = Math.max(measured.megabytes, peakMemory(child.pid));
  }, 100);
  try {
    const [status] = await once(child, "close");
    if (status !== 0) throw new Error(`aderdg run ${args.join(" ")} failed:\n${measured.log}`);
    return { ...measured, seconds: elapsed(), summary: readSummary(out), ...inspect(out) };
  } finally {
    clearInterval(watch);
    rmSync(out, { recursive: true });
  }
}

export async function startUp(report) {
  const runs = [];
  for (let repeat = 0; repeat < 7; repeat++)
    runs.push(await run(["woodward-colella", "--preset", "fast", "--threads", "1"]));
  report("from the command to the first step", median(runs.map((one) => one.firstStep)), "s", { time: 0.3 });
  report("woodward-colella --preset fast, one thread, whole command", median(runs.map((one) => one.seconds)), "s", {
    time: 1.5,
  });
  report("its error", runs[0].summary.error.rho.l1, "", { most: 2.7e-3 });
}

/** Where the density crosses the mean of its values on the two sides of the jump near x. */
function jumpNear(field, x) {
  const [left, right] = [x - 3e-4, x + 3e-4].map((side) => field.at(side, 0)[0]);
  let at = x - 3e-4;
  while ((field.at(at, 0)[0] - (left + right) / 2) * (left - right) > 0) at += 1e-8;
  return at;
}

export async function reference(report) {
  const { seconds, megabytes, summary, misplacement } = await run(
    ["woodward-colella", "--preset", "reference"],
    (out) => {
      const field = new Field(out);
      return { misplacement: Math.max(...JUMPS.map((x) => Math.abs(jumpNear(field, x) - x))) };
    },
  );
  report("woodward-colella --preset reference, whole command", seconds, "s", { time: 60 });
  report("its error", summary.error.rho.l1, "", { most: 1e-4 });
  report("its worst-placed jump is off by", misplacement, "", { most: 2e-5 });
  report("its peak memory", megabytes, "MB", { most: 300 });
}

export async function large(report) {
  const { megabytes, summary } = await run(["smooth-waves", "--cells", "1000x1000", "--t-end", "7e-5"]);
  report(`1000 x 1000 cells, degree 4, ${summary.steps} steps: peak memory`, (megabytes * 1e6) / 2 ** 30, "GiB", {
    most: 4,
  });
}
