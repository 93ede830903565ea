import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { simulate } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { allocationIn } from "../../orchestrator/sweep/slurm/allocation.js";
import { readArrays, withPlacement, writeArrays } from "../../orchestrator/sweep/slurm/arrays.js";
import { arrayLimitIn } from "../../orchestrator/sweep/slurm/commands.js";
import { aderdg, start, until } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { describeOnSlurm, env, eventually, onCluster, queueIsEmpty, slurm } from "./cluster.js";
import { bitsOf, LONG, LONG_FLAGS, NOWHERE, TUBE } from "./problems.js";

const path = scratch();

test("an array is limited by MaxArraySize and by max_array_tasks", () => {
  expect(arrayLimitIn("MaxArraySize            = 50\nSchedulerParameters     = (null)")).toBe(50);
  expect(arrayLimitIn("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=700")).toBe(700);
  expect(() => arrayLimitIn("MaxArraySize = 0")).toThrow(/turned off/);
});

test("the record of arrays opens in both its versions, and a later one is refused by name", async () => {
  const fixture = (name) => packagePath("test", "fixtures", name);
  const arrays = readArrays(fixture("sweep-1-half-done"));
  expect(arrays.map(({ cases }) => cases.length)).toEqual([4, 1]);
  expect(arrays.map(({ job }) => job)).toEqual(["1", "2"]);
  expect(readArrays(fixture("arrays-2"))).toEqual(arrays);

  const file = path("record", "slurm", "arrays.json");
  mkdirSync(path("record", "slurm"), { recursive: true });
  await writeArrays(path("record"), arrays);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ version: 2, arrays });
  writeFileSync(file, JSON.stringify({ version: 3, arrays }));
  expect(() => readArrays(path("record"))).toThrow(/arrays\.json has version 3 of the arrays format/);
  writeFileSync(file, JSON.stringify({ version: 2 }));
  expect(() => readArrays(path("record"))).toThrow(/arrays\.json is damaged/);
});

test("a task's mesh keeps within its memory, however that was asked for", () => {
  const limit = (env) => allocationIn(env).memoryLimit / 2 ** 20;
  expect(limit({ SLURM_MEM_PER_NODE: "1000" })).toBeCloseTo(850, 3);
  expect(limit({ SLURM_MEM_PER_CPU: "500", SLURM_CPUS_ON_NODE: "4" })).toBeCloseTo(1700, 3);
  expect(allocationIn({ SLURM_MEM_PER_NODE: "0" })).toEqual({ threads: 1 });
});

test.each([
  ["pending", "OUT_OF_MEMORY", "failed", /OUT_OF_MEMORY.*7_0\.log/],
  ["running", "NODE_FAIL", "interrupted", /NODE_FAIL/],
  ["interrupted", "TIMEOUT", "interrupted", /TIMEOUT/],
  ["interrupted", "SUSPENDED", "queued", /why/],
  ["pending", undefined, "pending", /left the queue.*7_0\.log/],
])("a case that is %s on the disk and %s to Slurm is %s", (onDisk, state, status, reason) => {
  const placement = { task: state && { state, reason: "why" }, log: "7_0.log" };
  expect(withPlacement({ status: onDisk }, placement)).toEqual({ status, reason: expect.stringMatching(reason) });
});

test("a missing sbatch is named, and nothing is written", async () => {
  const args = ["sweep", ...TUBE, "--vary", "cfl=0.9", "--slurm", "--out", path("none")];
  const { status, stderr } = await aderdg(args, { env: { PATH: path() } });
  expect([status, existsSync(path("none"))]).toEqual([2, false]);
  expect(stderr).toMatch(/^error: sbatch is not on the PATH/);
});

describeOnSlurm("sweeps on Slurm", () => {
  test("cases run as arrays within the size limit, one fails, and an odd path stays text", async () => {
    const out = path(`it's 100%j "$(touch HOME)" \`x\`;`);
    const sweep = [...TUBE, "--vary", "cfl=0.9,50,0.8,0.7,0.6", "--out", out];
    const { status, rows, jobs } = await onCluster([...sweep, "--slurm"]);
    expect([status, jobs.length]).toEqual([1, 2]);
    expect(rows.map((row) => row.status)).toEqual(["finished", "failed", "finished", "finished", "finished"]);
    expect(rows[1].reason).toMatch(/kept positive/);
    expect(rows[0].threads).toBe(1);
    expect(readdirSync(`${out}/slurm`).filter((name) => /^\d+_\d\.log$/.test(name))).toHaveLength(5);
    await simulate("sod", { cells: 20, levels: 0, degree: 2, cfl: 0.7, out: path("single") });
    expect(bitsOf(out, rows[3].case)).toBe(bitsOf(path("single")));
  });

  test("a time above the partition's limit is reported once", async () => {
    const flags = ["--vary", "cfl=0.9,0.8", "--out", path("long"), "--slurm", "--partition", "short", "--time", 5];
    const waiting = start(["sweep", ...TUBE, ...flags], { env });
    await until(waiting, () => waiting.output.stderr.includes("PartitionTimeLimit"));
    // Time for another look at the queue.
    await setTimeout(700);
    slurm("scancel", "--me");
    expect((await waiting.ended).stderr.match(/^warning: .*PartitionTimeLimit.*--time/gm)).toHaveLength(1);
  });

  test("a task inherits a limit on address space, runs, and passes on its warnings", async () => {
    const flags = ["--vary", "cfl=0.9", "--set", `initial.1.where=${NOWHERE}`, "--out", path("warned"), "--slurm"];
    const { status, stdout, stderr } = await aderdg(["sweep", ...TUBE, ...flags, "--json"], {
      env,
      shell: 'ulimit -v 8388608; exec "$@"',
    });
    expect([status, JSON.parse(stdout)[0].warnings]).toEqual([0, expect.stringMatching(/block 2/)]);
    expect(stderr).toMatch(/^warning: .*block 2/m);
  });

  test("a cancelled task leaves a checkpoint, and the same command resumes it", async () => {
    const sweep = [
      ...LONG_FLAGS,
      "--vary",
      `t-end=${LONG.tEnd}`,
      "--snapshots",
      20,
      "--out",
      path("cancel"),
      "--slurm",
    ];
    const { jobs, rows } = await onCluster([...sweep, "--no-wait"]);
    const first = path("cancel", rows[0].case, "snapshot-0000.arrow");
    await eventually(() => existsSync(first));
    slurm("scancel", ...jobs);
    await eventually(queueIsEmpty);
    const stopped = await onCluster([...sweep, "--gather"]);
    expect(stopped).toMatchObject({ status: 1, rows: [{ status: "interrupted", reason: "Slurm: CANCELLED" }] });

    const taken = statSync(first).mtimeMs;
    expect(await onCluster(sweep)).toMatchObject({ status: 0, rows: [{ status: "finished", time: LONG.tEnd }] });
    expect(statSync(first).mtimeMs).toBe(taken);
  });
});
