import fs, { mkdirSync, writeFileSync } from "node:fs";
import os from "node:os";
import { dirname } from "node:path";
import { expect, test, vi } from "vitest";
import { simulate, sweep } from "../../orchestrator/index.js";
import { bytesInQuota, coresInQuota, freeBytes } from "../../orchestrator/runtime/machine.js";
import { scratch } from "../results/scratch.js";
import { replaceBuiltIn } from "./built-ins.js";

const path = scratch();
let machines = 0;

/** The root of a file system with this /proc/self/cgroup, and these files under /sys/fs/cgroup. */
function machine(groups, files) {
  const root = path(String(machines++));
  const all = Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
  for (const [name, text] of [["proc/self/cgroup", groups], ...all]) {
    mkdirSync(dirname(`${root}/${name}`), { recursive: true });
    writeFileSync(`${root}/${name}`, `${text}\n`);
  }
  return root;
}

const VERSION_1 = "5:memory:/docker/a\n4:cpu,cpuacct:/docker/a\n0::/";
const period = { "cpu/cpu.cfs_period_us": 100000 };

test.each([
  ["a container's own", "0::/", { "cpu.max": "300000 100000" }, 3],
  ["a parent's", "0::/job/step", { "job/cpu.max": "125000 50000", "job/step/cpu.max": "max 100000" }, 2],
  ["a small", "0::/", { "cpu.max": "20000 100000" }, 1],
  ["no", "0::/job", { "job/cpu.max": "max 100000", "other/cpu.max": "100000 100000" }, Infinity],
  ["version 1's", VERSION_1, { ...period, "cpu/cpu.cfs_quota_us": 400000 }, 4],
  ["version 1's absent", VERSION_1, { ...period, "cpu/cpu.cfs_quota_us": -1 }, Infinity],
])("%s CPU quota is read as whole cores", (_, groups, files, cores) => {
  expect(coresInQuota(machine(groups, files))).toBe(cores);
});

test("cached files count as free memory, and shared memory does not", () => {
  const stat = "anon 100\nfile 880\nshmem 80\nactive_file 300\ninactive_file 500";
  const job = { "job/memory.max": 1000, "job/memory.current": 980, "job/memory.stat": stat };
  const step = { "job/step/memory.max": "max", "job/step/memory.current": 50 };
  expect(bytesInQuota(machine("0::/job/step", { ...job, ...step }))).toBe(820);
  const version1 = {
    "memory/memory.limit_in_bytes": 1000,
    "memory/memory.usage_in_bytes": 980,
    "memory/memory.stat": "inactive_file 1\ntotal_active_file 300\ntotal_inactive_file 500",
  };
  expect(bytesInQuota(machine(VERSION_1, version1))).toBe(820);
});

test("a system without cgroups has no quota", () => {
  expect([coresInQuota(path("none")), bytesInQuota(path("none"))]).toEqual([Infinity, Infinity]);
});

const JOB = "system.slice/slurmstepd.scope/job_7";

test.each([
  [
    "version 2",
    `0::/${JOB}/step_batch/user/task_0`,
    { [`${JOB}/memory.max`]: 5e7, [`${JOB}/step_batch/user/task_0/memory.max`]: "max" },
  ],
  [
    "version 1",
    "5:memory:/slurm/job_7/task_0",
    { "memory/slurm/job_7/memory.limit_in_bytes": 5e7, "memory/slurm/job_7/task_0/memory.limit_in_bytes": 2 ** 63 },
  ],
])("a run keeps to a memory limit on an ancestor of its cgroup, in %s", async (_, groups, files) => {
  const root = machine(groups, files);
  const read = fs.readFileSync;
  replaceBuiltIn(fs, "readFileSync", (file, ...rest) =>
    read(/^\/(proc\/self\/|sys\/fs\/)cgroup/.test(file) ? root + file : file, ...rest),
  );
  // 80% of 50 MB is 38.1 MiB.
  await expect(simulate("isentropic-vortex", { degree: 4, cells: 200, tEnd: 0, threads: 1 })).rejects.toThrow(
    /the limit is 38/,
  );
});

test("on macOS, whose count of free memory leaves out its caches, most of the memory is taken to be free", () => {
  replaceBuiltIn(os, "totalmem", () => 16e9);
  replaceBuiltIn(os, "freemem", () => 6e7);
  expect(["darwin", "linux", "win32"].map((platform) => freeBytes(platform))).toEqual([12e9, 6e7, 6e7]);
});

test("a sweep says so when a lack of free memory makes it run fewer cases at once", async () => {
  replaceBuiltIn(os, "totalmem", () => 2e8);
  replaceBuiltIn(os, "freemem", () => 1.5e8);
  const onWarning = vi.fn();
  await sweep("sod", { vary: { cells: [8, 9] }, levels: 0, degree: 2, jobs: 2, out: path("cramped"), onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/holds only 1 of these cases at once.*--mem/)]]);
});
