import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gatherSweep, listCases, resume, simulate, sweep } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";
import { TUBE } from "../run/refinement/flows.js";
import { describeOnSlurm, onCluster } from "./cluster.js";
import { bitsOf } from "./problems.js";

const path = scratch();

test("each row has its estimate and the mesh that was chosen, and a case that misses its accuracy is not run again", async () => {
  const cases = [{ accuracy: 1e-2 }, { accuracy: 2e-2, budget: 1e-3 }];
  const options = { cases, out: path("tubes"), jobs: 1 };
  const { rows } = await sweep(TUBE, options);
  const { summary } = await simulate(TUBE, { accuracy: 1e-2, threads: 1, out: path("alone") });
  const { estimate, runs } = summary.accuracy;
  expect(rows).toMatchObject([
    { status: "finished", accuracy: 1e-2, met: 1, estimate, cells: runs.at(-1).cells[0], levels: runs.at(-1).levels },
    { status: "finished", accuracy: 2e-2, met: 0, warnings: expect.stringMatching(/not met.*budget/) },
  ]);
  expect(bitsOf(path("tubes", rows[0].case))).toBe(bitsOf(path("alone")));
  const record = () => readFileSync(path("tubes", rows[1].case, "ladder.json"), "utf8");
  const before = record();
  expect((await sweep(TUBE, options)).rows).toEqual(rows);
  expect(record()).toBe(before);
  await expect(sweep(TUBE, { ...options, cases: [{ accuracy: 1e-3 }, cases[1]] })).rejects.toThrow(/accuracy/);
  await resume(path("tubes", rows[1].case), { budget: 600, threads: 1 });
  expect((await gatherSweep(path("tubes"))).rows[1]).toMatchObject({ met: 1, warnings: null });
});

test("every case measures the field that accuracyOf names, and an unknown one is refused before any runs", async () => {
  const options = { vary: { gamma: [1.4] }, accuracy: 3e-2, accuracyOf: "u", out: path("velocity"), jobs: 1 };
  await expect(sweep(TUBE, { ...options, accuracyOf: "nothing" })).rejects.toThrow(/no field "nothing"/);
  const { rows } = await sweep(TUBE, options);
  const { summary } = await simulate(TUBE, { accuracy: 3e-2, accuracyOf: "u", threads: 1 });
  expect(rows).toMatchObject([{ met: 1, accuracyOf: "u", estimate: summary.accuracy.estimate }]);
  await expect(sweep(TUBE, { ...options, accuracyOf: "p" })).rejects.toThrow(/other settings/);
  for (const accuracyOf of ["p", "rho"]) {
    await resume(path("velocity", rows[0].case), { accuracyOf, budget: 1e-3, threads: 1 });
    expect((await gatherSweep(path("velocity"))).rows).toMatchObject([{ accuracyOf, met: 0 }]);
  }
});

test("a stored sweep of version 3 runs its case to the accuracy of its own field", async () => {
  cpSync(packagePath("test", "fixtures", "sweep-3"), path("stored"), { recursive: true });
  expect((await gatherSweep(path("stored"))).rows).toMatchObject([{ status: "pending", accuracyOf: "u" }]);
  const options = { vary: { t_end: [0.1] }, accuracy: 3e-2, accuracyOf: "u", out: path("stored"), jobs: 1 };
  expect((await sweep("sod-classic", options)).rows).toMatchObject([{ status: "finished", accuracyOf: "u", met: 1 }]);
});

test("a parameter that is named accuracy stays a parameter", async () => {
  const problem = { ...TUBE, parameters: { accuracy: 1 }, t_end: "accuracy / 10" };
  const { rows } = await listCases(problem, { vary: { accuracy: [2] } });
  expect(rows[0]).toMatchObject({ accuracy: 2, t_end: 0.2 });
  expect(rows[0]).not.toHaveProperty("met");
});

describeOnSlurm("accuracies on Slurm", () => {
  test("each task runs its refinement study, and gives the bits of a local run", async () => {
    const sweep = ["sod", "--vary", "accuracy=3e-2,1e-2", "--out", path("cluster"), "--slurm"];
    const { status, rows } = await onCluster(sweep);
    const { summary } = await simulate("sod", { accuracy: 1e-2, threads: 1, out: path("here") });
    expect(status).toBe(0);
    expect(rows).toMatchObject([{ met: 1 }, { met: 1, estimate: summary.accuracy.estimate }]);
    expect(bitsOf(path("cluster", rows[1].case))).toBe(bitsOf(path("here")));
  });
});
