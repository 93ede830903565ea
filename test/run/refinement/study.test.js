import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readSummary, resume, simulate } from "../../../orchestrator/index.js";
import { packagePath } from "../../../orchestrator/paths.js";
import { scratch } from "../../results/scratch.js";
import { onWorkers } from "../../runtime/workers.js";
import { bitsOf } from "../../sweep/problems.js";
import { WAVE } from "../problems.js";
import { drifting, expectHonest, randomTubes, randomWaves, refine, TUBE, withoutClocks } from "./flows.js";

const path = scratch();

describe("the error is under the target, and near its estimate", () => {
  const [{ problem: tube }] = randomTubes(3, 1);
  const cgs = {
    ...TUBE,
    t_end: 6e10,
    domain: { x: [0, 3e18] },
    initial: [
      { rho: 1.25e-25, p: 1e-11 },
      { where: "x < 1.5e18", rho: 1e-24, p: 1e-10 },
    ],
  };
  test.each(
    Object.entries({
      "a shock tube": { problem: tube, accuracy: 2e-3 },
      "smooth waves": { ...randomWaves(3, 1)[0], accuracy: 1e-8 },
      "cgs units": { problem: cgs, accuracy: 2e-3 },
      "a bump that the first meshes miss": {
        problem: drifting((x) => `1 + 0.05 * exp(-((${x} - 0.4137) / 0.002)^2)`, 0.02),
        accuracy: 1e-5,
      },
    }),
  )("%s", async (_, options) => expectHonest(await refine(options)));
});

test("uniform gas needs no fine mesh", async () => {
  const problem = drifting(() => "3", 0.1);
  const { met, estimate, summary } = await refine({ problem, accuracy: 1e-12, levels: 8 });
  expect(met).toBe(true);
  expect(estimate).toBeLessThan(1e-13);
  expect(summary.leaves).toBeLessThan(100);
});

test("jumps get a low degree and levels, and smooth flow a high degree", async () => {
  const [tube, wave] = [
    await refine({ problem: TUBE, accuracy: 3e-3 }),
    await refine({ problem: WAVE, accuracy: 1e-8 }),
  ];
  expect(tube.runs.at(-1).degree).toBe(2);
  expect(tube.runs.at(-1).levels).toBeGreaterThan(1);
  expect(wave.runs.at(-1).degree).toBeGreaterThan(4);
});

test("a false [solution] changes nothing but the reported error", async () => {
  const [right, wrong] = [WAVE, { ...WAVE, solution: { rho: 7 } }];
  const studies = [await refine({ problem: right, accuracy: 1e-4 }), await refine({ problem: wrong, accuracy: 1e-4 })];
  expect(withoutClocks(studies[1].summary).accuracy).toEqual(withoutClocks(studies[0].summary).accuracy);
  expect(studies[1].truth).toBeCloseTo(6);
});

test.each([
  [
    { degree: 4, levels: 0 },
    { scheme: { degree: 4 }, mesh: { levels: 0 } },
  ],
  [{ cells: 21, set: { "mesh.tolerance": 0.02 } }, { mesh: { cells: [21], tolerance: 0.02 } }],
])("what the user gives is kept: %j", async (options, settings) => {
  const study = await refine({ problem: TUBE, accuracy: 5e-3, ...options });
  expectHonest(study);
  expect(study.summary.settings).toMatchObject(settings);
});

test("a run that fails is passed over, unless every run does", async () => {
  const warnings = [];
  const options = { problem: { ...TUBE, scheme: { cfl: 50 } }, accuracy: 1e-2 };
  expectHonest(await refine({ ...options, onWarning: (text) => warnings.push(text) }));
  expect(warnings).toContainEqual(expect.stringMatching(/a run failed.*kept positive/));
  await expect(refine({ ...options, cfl: 50 })).rejects.toThrow(/kept positive/);
});

test("a study that runs out of memory keeps its best run, and goes on with more", async () => {
  const options = { accuracy: 1e-3, levels: 0, threads: 1 };
  const { summary } = await simulate(TUBE, { ...options, memoryLimit: 100_000, out: path("cramped") });
  expect(summary).toMatchObject({ status: "finished", accuracy: { met: false } });
  expect(summary.accuracy.reason).toMatch(/memory/);
  expect(summary.settings.mesh.cells).toEqual(summary.accuracy.runs.at(-1).cells);
  expect((await resume(path("cramped"), { memoryLimit: 1e8, threads: 1 })).summary.accuracy.met).toBe(true);
});

test.each([
  [{ accuracy: 0 }, /accuracy/],
  [{ accuracy: 1e-17 }, /doubles/],
  [{ accuracy: Number.NaN }, /accuracy/],
  [{ accuracy: 1e-3, budget: -1 }, /budget/],
  [{ budget: 10 }, /Add --accuracy/],
  [{ accuracyOf: "p" }, /Add --accuracy/],
  [{ accuracy: 1e-3, accuracyOf: "presure" }, /no field "presure".*Did you mean "pressure"/],
  [{ accuracy: 1e-3, accuracyOf: "energy" }, /add a \[history\]/],
  [{ accuracy: 1e-3, cells: 10, levels: 2 }, /both cells and levels/],
])("%j is refused, and leaves no folder", async (options, message) => {
  await expect(simulate(TUBE, { ...options, out: path("refused") })).rejects.toThrow(message);
  expect(existsSync(path("refused"))).toBe(false);
});

test("a study that is stopped in each of its runs ends as an unbroken one, with its snapshots and history", async () => {
  const problem = { ...TUBE, history: { every: 0.05 } };
  const options = { accuracy: 5e-3, snapshots: 2, threads: 1 };
  const unbroken = await simulate(problem, { ...options, out: path("unbroken") });
  let stops = 0;
  for (let done = false; !done; ) {
    const stop = new AbortController();
    let run;
    const watch = {
      signal: stop.signal,
      onLadder: ({ runs }) => (run = runs.length),
      onProgress: ({ time }) => run === stops && time > 0 && stop.abort(),
    };
    const out = path("stopped");
    await (stops
      ? onWorkers(() => resume(out, { ...watch, threads: 2 }))
      : simulate(problem, { ...options, ...watch, out })
    ).then(
      () => (done = true),
      (error) => (error === stop.signal.reason ? stops++ : Promise.reject(error)),
    );
  }
  expect(stops).toBe(unbroken.summary.accuracy.runs.length);
  const files = readdirSync(path("unbroken"));
  expect(readdirSync(path("stopped"))).toEqual(files);
  for (const file of files.filter((name) => /^(final|snapshot|history)/.test(name)))
    expect(readFileSync(path("stopped", file)).equals(readFileSync(path("unbroken", file))), file).toBe(true);
  expect(withoutClocks(readSummary(path("stopped")))).toEqual(withoutClocks(unbroken.summary));
  expect([unbroken.snapshots.length, unbroken.history.numRows]).toEqual([2, 5]);

  await simulate(unbroken.summary.settings, { snapshots: 2, threads: 1, out: path("plain") });
  expect(bitsOf(path("plain"))).toBe(bitsOf(path("unbroken")));
  expect((await resume(path("unbroken"), { tEnd: 0.21, threads: 1 })).summary).not.toHaveProperty("accuracy");
});

test("a study of version 1 that its budget stopped goes on, and a later version is refused", async () => {
  cpSync(packagePath("test", "fixtures", "ladder-1"), path("old"), { recursive: true });
  const before = (await resume(path("old"), { threads: 1 })).summary.accuracy;
  expect(before).toMatchObject({ met: false, reason: expect.stringContaining("budget") });
  const { accuracy, error } = (await resume(path("old"), { budget: 600, threads: 1 })).summary;
  expect(accuracy.met).toBe(true);
  expect(accuracy.runs[0]).toEqual(before.runs[0]);
  expect(error.rho.l1 / 0.5625).toBeLessThan(accuracy.asked);
  writeFileSync(path("old", "ladder.json"), '{"version":3}');
  await expect(resume(path("old"))).rejects.toThrow(/ladder\.json has version 3/);
});
