import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { bytesInQuota, coresInQuota } from "../../orchestrator/runtime/machine.js";
import { scratch } from "../results/scratch.js";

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

const FIRST = "5:memory:/docker/a\n4:cpu,cpuacct:/docker/a\n0::/";
const period = { "cpu/cpu.cfs_period_us": 100000 };

test.each([
  ["a container's own", "0::/", { "cpu.max": "300000 100000" }, 3],
  ["a parent's", "0::/job/step", { "job/cpu.max": "125000 50000", "job/step/cpu.max": "max 100000" }, 2],
  ["a small", "0::/", { "cpu.max": "20000 100000" }, 1],
  ["no", "0::/job", { "job/cpu.max": "max 100000", "other/cpu.max": "100000 100000" }, Infinity],
  ["version 1's", FIRST, { ...period, "cpu/cpu.cfs_quota_us": 400000 }, 4],
  ["version 1's absent", FIRST, { ...period, "cpu/cpu.cfs_quota_us": -1 }, Infinity],
])("%s quota gives the cores", (_, groups, files, cores) => {
  expect(coresInQuota(machine(groups, files))).toBe(cores);
});

test("cached files count as free memory, and shared memory does not", () => {
  const stat = "anon 100\nfile 880\nshmem 80\nactive_file 300\ninactive_file 500";
  const job = { "job/memory.max": 1000, "job/memory.current": 980, "job/memory.stat": stat };
  const step = { "job/step/memory.max": "max", "job/step/memory.current": 50 };
  expect(bytesInQuota(machine("0::/job/step", { ...job, ...step }))).toBe(820);
  const first = {
    "memory/memory.limit_in_bytes": 1000,
    "memory/memory.usage_in_bytes": 980,
    "memory/memory.stat": "inactive_file 1\ntotal_active_file 300\ntotal_inactive_file 500",
  };
  expect(bytesInQuota(machine(FIRST, first))).toBe(820);
});

test("a system without cgroups has no quota", () => {
  expect([coresInQuota(path("none")), bytesInQuota(path("none"))]).toEqual([Infinity, Infinity]);
});
