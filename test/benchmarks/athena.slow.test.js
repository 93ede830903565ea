import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { densityAlong, densityOver } from "../../benchmarks/athena/peer.js";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";

const pathOf = scratch();
const benchmark = (...args) =>
  spawnSync(process.execPath, [packagePath("benchmarks", "athena.js"), "--longest", "0", ...args], {
    encoding: "utf8",
  });

test("without Athena++ the benchmark says so, and measures and draws ours alone", () => {
  const { status, stderr } = benchmark("--out", pathOf("out.json"), "--plot", pathOf("out.svg"));
  expect([status, stderr]).toEqual([0, expect.stringContaining("aderdg runs alone")]);
  const [adaptive, uniform, ...others] = JSON.parse(readFileSync(pathOf("out.json"), "utf8")).series;
  expect(others).toEqual([]);
  expect(adaptive.runs[0].error).toBeLessThan(uniform.runs[0].error / 2);
  expect(readFileSync(pathOf("out.svg"), "utf8")).toContain("aderdg, adaptive");
});

test("a missing executable exits 2", () => {
  expect(benchmark(pathOf("athena"))).toMatchObject({ status: 2, stderr: expect.stringContaining(pathOf("athena")) });
});

test("a point takes the density of its cell, on a mesh of two levels", () => {
  const cells = [
    { x: 0.25, width: 0.5, rho: 1 },
    { x: 0.625, width: 0.25, rho: 2 },
    { x: 0.875, width: 0.25, rho: 3 },
  ];
  expect([0.01, 0.49, 0.51, 0.74, 0.99].map(densityAlong(cells))).toEqual([1, 1, 2, 2, 3]);
});

test("a point takes the density of its cell, in a square block", () => {
  const cells = [1, 2, 3, 4].map((rho) => ({ rho }));
  const at = densityOver(cells, [-1, 1]);
  expect([at(-0.9, -0.1), at(0.1, -0.9), at(-0.1, 0.9), at(0.9, 0.1)]).toEqual([1, 2, 3, 4]);
});
