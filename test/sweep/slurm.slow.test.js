import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { simulate } from "../../orchestrator/index.js";
import { usableCores } from "../../orchestrator/runtime/machine.js";
import { scratch } from "../results/scratch.js";
import { describeOnSlurm, eventually, onCluster, queueIsEmpty, slurm } from "./cluster.js";
import { bitsOf, LONG, LONG_FLAGS, TUBE } from "./problems.js";

const path = scratch();

describeOnSlurm("Slurm's requests, limits and pre-emption", () => {
  test("the request reaches Slurm, and a queued case is never submitted or run a second time", async () => {
    const sweep = [...TUBE, "--vary", "cfl=0.1,0.2,0.3,0.4,0.5", "--out", path("queued")];
    const request = [
      "--partition",
      "closed",
      "--time",
      "1:30:00",
      "--cpus-per-task",
      2,
      "--mem",
      "1G",
      "--account",
      "a b",
    ];
    const submit = [...sweep, "--slurm", "--no-wait", "--jobs", 3, "--sbatch=--comment=mine", ...request];
    const { status, jobs, rows } = await onCluster(submit);
    expect([status, ...rows.map((row) => row.status)]).toEqual([0, ...new Array(5).fill("queued")]);
    const shown = slurm("scontrol", "show", "job", jobs[1]);
    const fields = [
      "Partition=closed",
      "TimeLimit=01:30:00",
      "CPUs/Task=2",
      "MinMemoryNode=1G",
      "Account=a b",
      "Comment=mine",
    ];
    for (const field of [...fields, "ArrayTaskThrottle=3", `afterany:${jobs[0]}`]) expect(shown).toContain(field);

    expect((await onCluster(submit, { SQUEUE_PARTITION: "test" })).jobs).toEqual([]);
    for (const args of [sweep, [...submit, "--force"]]) {
      expect(await onCluster(args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`scancel ${jobs.join(" ")}`),
      });
    }
    slurm("scancel", `${jobs[0]}_1`);
    expect((await onCluster(submit)).stderr).toMatch(/^Submitted job \d+, an array of 1\.\n5 queued/);
    slurm("scancel", "--me");
    await eventually(queueIsEmpty);
    expect((await onCluster(sweep)).status).toBe(0);
  });

  test("a refusal gives Slurm's cause, and a corrected command goes through with its threads", async () => {
    const sweep = [...TUBE, "--vary", "cfl=0.9", "--out", path("back\\slash %j\nline"), "--slurm"];
    const refused = await onCluster([...sweep, "--partition", "nowhere"]);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/sbatch failed: .*invalid partition/) });
    const threads = Math.min(2, usableCores());
    expect(await onCluster([...sweep, "--cpus-per-task", 2])).toMatchObject({ status: 0, rows: [{ threads }] });
  });

  test("a task that reaches its time limit leaves a checkpoint", async () => {
    const sweep = [...LONG_FLAGS, "--vary", "t-end=1e6", "--out", path("limit"), "--slurm", "--time", 1];
    const { jobs, rows } = await onCluster([...sweep, "--no-wait"]);
    await eventually(() => existsSync(path("limit", rows[0].case)));
    // A limit cannot be under a minute, but the end that follows from it can be brought forward.
    slurm("scontrol", "update", `JobId=${jobs[0]}`, "EndTime=now+2");
    const waited = await onCluster(sweep);
    expect(waited).toMatchObject({ status: 1, jobs: [], rows: [{ status: "interrupted", reason: "Slurm: TIMEOUT" }] });
    expect(waited.rows[0].time).toBeGreaterThan(0);
    expect(existsSync(path("limit", rows[0].case, "checkpoint.arrow"))).toBe(true);
  });

  test("a pre-empted task is requeued, and ends with the bits of an unbroken run", async () => {
    const tEnd = 10 * LONG.tEnd;
    const sweep = [...LONG_FLAGS, "--vary", `t-end=${tEnd}`, "--out", path("preempt"), "--slurm"];
    const { jobs, rows } = await onCluster([...sweep, "--no-wait"]);
    await eventually(() => existsSync(path("preempt", rows[0].case)));
    slurm("sbatch", "--partition=urgent", "--cpus-per-task=2", "--output=/dev/null", "--wrap=true");
    expect(await onCluster(sweep)).toMatchObject({ status: 0, jobs: [] });
    const log = readFileSync(path("preempt", "slurm", `${jobs[0]}_0.log`), "utf8");
    expect(log).toMatch(/PREEMPTION.*: interrupted.*: finished/s);
    await simulate("density-wave", { ...LONG, tEnd, threads: 1, out: path("unbroken") });
    expect(bitsOf(path("preempt", rows[0].case))).toBe(bitsOf(path("unbroken")));
  });
});
