// A whole command, as a user runs it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSummary } from "../../dist/index.js";
import { packagePath } from "../../dist/paths.js";

/** The most memory that a process has held so far, in MB, where /proc tells. */
function peakMemory(pid) {
  try {
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024) / 1e6;
  } catch {
    return 0;
  }
}

/** Gives `work` an empty folder for as long as it takes. */
export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), "aderdg-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Times `aderdg run LINE` in a build, and lets `inspect` add what it finds in the result folder.
 * The first progress line comes before the first step.
 */
export const run = (line, options = {}) => inScratch((out) => runInto(out, line, options));

async function runInto(out, line, { build = packagePath(), inspect }) {
  const args = [join(build, "bin", "aderdg.js"), "run", ...line.split(" "), "--out", out];
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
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
    if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${measured.log}`);
    return { ...measured, seconds: elapsed(), summary: readSummary(out), ...inspect?.(out) };
  } finally {
    clearInterval(watch);
  }
}
