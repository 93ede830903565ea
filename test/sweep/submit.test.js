import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test, vi } from "vitest";
import { gatherSweep, sweep } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const TUBES = { vary: { cells: [8, 9, 10, 11, 12] }, levels: 0, degree: 2 };
const MOCK = fileURLToPath(new URL("mock-slurm.cjs", import.meta.url));

/** Puts a mock of Slurm alone on the PATH, and gives a sweep to submit to it. */
function mockSlurm(name, settings) {
  const [file, out] = [path(name, "queue.json"), path(name, "out")];
  mkdirSync(path(name));
  writeFileSync(file, JSON.stringify({ tasks: [], accepted: [], refusals: 0, limit: 100, out, ...settings }));
  for (const command of ["sbatch", "squeue", "scontrol"]) {
    const script = `#!/bin/sh\nexec "${process.execPath}" "${MOCK}" "${file}" ${command} "$@"\n`;
    writeFileSync(path(name, command), script, { mode: 0o755 });
  }
  vi.stubEnv("PATH", path(name));
  const state = () => JSON.parse(readFileSync(file, "utf8"));
  const onWarning = vi.fn();
  return {
    out,
    onWarning,
    state,
    change: (changes) => writeFileSync(file, JSON.stringify({ ...state(), ...changes })),
    submitted: () => state().accepted.flatMap(({ cases }) => cases),
    submit: async (slurm, more) => statuses(await sweep("sod", { ...TUBES, out, slurm, onWarning, ...more })),
  };
}

const statuses = ({ rows }) => rows.map(({ status }) => status).join();
const all = (status) => new Array(5).fill(status).join();

/** What sbatch says at MaxJobCount. */
const FULL = {
  reason: "Slurm temporarily unable to accept job, sleeping and retrying",
  verdict: "Resource temporarily unavailable",
};

// The results that the mock's tasks leave.
beforeAll(() => sweep("sod", { ...TUBES, jobs: 1, out: path("done") }));

test("under a limit on queued jobs, a sweep that waits submits each case once, as room is made", async () => {
  const slurm = mockSlurm("waits", { limit: 3, reason: "AssocMaxSubmitJobLimit", result: path("done") });
  expect(await slurm.submit({})).toBe(all("finished"));
  expect(slurm.submitted().join()).toBe("4,3,2,1,0");
  expect(slurm.onWarning.mock.calls).toEqual([[expect.stringMatching(/AssocMaxSubmitJobLimit.* 2 of 5 cases/)]]);
  const scripts = readdirSync(`${slurm.out}/slurm`).filter((name) => name.endsWith(".sh"));
  expect(scripts).toHaveLength(slurm.state().accepted.length);
});

test("under a limit with no name, a sweep that does not wait submits what fits, and its next call the rest", async () => {
  const slurm = mockSlurm("returns", { limit: 3 });
  expect(await slurm.submit({ wait: false })).toBe("pending,pending,queued,queued,queued");
  slurm.change({ limit: 5 });
  expect(await slurm.submit({ wait: false })).toBe(all("queued"));
  expect(slurm.submitted().join()).toBe("4,3,2,1,0");
});

test("on a cluster that other users have filled to MaxJobCount, a sweep waits, and submits each case once", async () => {
  const slurm = mockSlurm("full", { ...FULL, limit: -3, freed: 2, result: path("done") });
  expect(await slurm.submit({}, { vary: { cells: [8, 9] } })).toBe("finished,finished");
  expect(slurm.submitted().join()).toBe("1,0");
  expect(slurm.onWarning.mock.calls).toEqual([[expect.stringMatching(/MaxJobCount.* 2 of 2 cases/)]]);
});

test.each([FULL.verdict, "Unable to create job record, try again"])(
  'a sweep that does not wait submits what fits, and sits through two slow refusals at most: "%s"',
  async (verdict) => {
    const slurm = mockSlurm(verdict, { ...FULL, verdict, limit: 3 });
    expect(await slurm.submit({ wait: false })).toBe("pending,pending,queued,queued,queued");
    expect(slurm.state().refusals).toBe(2);
  },
);

test("a time-out that follows sbatch's retries is an error, since Slurm may have taken the array", async () => {
  const slurm = mockSlurm("times out", { ...FULL, verdict: "Socket timed out on send/recv operation", limit: 0 });
  await expect(slurm.submit({})).rejects.toThrow(/Socket timed out/);
});

test("an interrupt does not wait for sbatch's retries", async () => {
  const slurm = mockSlurm("interrupted", { ...FULL, limit: 0, sleeps: true });
  const controller = new AbortController();
  const submitting = slurm.submit({}, { signal: controller.signal });
  await vi.waitUntil(() => readFileSync(path("interrupted", "queue.json"), "utf8").includes('"refusals":1'), 60_000);
  controller.abort(new Error("enough"));
  await expect(submitting).rejects.toThrow("enough");
});

test("a limit that waiting cannot lift is an error", async () => {
  const slurm = mockSlurm("refuses", { limit: 0, reason: "QOSMaxWallDurationPerJobLimit" });
  await expect(slurm.submit({})).rejects.toThrow(/^sbatch failed: .*QOSMaxWall/);
});

test("jobs on another cluster keep to its array size, are found there, and are not submitted twice", async () => {
  const slurm = mockSlurm("elsewhere", {});
  const request = { wait: false, args: ["--clusters=near,far"] };
  expect(await slurm.submit(request, { jobs: 1 })).toBe(all("queued"));
  expect(slurm.state().accepted[1].args.slice(-3, -1)).toEqual(["--dependency=afterany:1", "--clusters=far"]);
  expect(statuses(await gatherSweep(slurm.out))).toBe(all("queued"));
  await slurm.submit(request);
  expect(slurm.submitted()).toHaveLength(5);
  await expect(slurm.submit(undefined)).rejects.toThrow(/scancel --clusters=far 1 2 3$/);
});
