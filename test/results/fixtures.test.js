import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Field, integrate, readSolution, readSummary, resume } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "./scratch.js";

// Sod's shock tube at t = 0.05, on an adaptive mesh, in version 1 of every format. Later releases must still read it.
const FOLDER = packagePath("test", "fixtures", "result-1");
const MASS = (1 + 0.125) / 2;
const path = scratch();

test("a solution of version 1 opens", async () => {
  const solution = await readSolution(FOLDER);
  expect(integrate(solution, "rho")).toBeCloseTo(MASS, 9);
  const field = new Field(solution);
  expect([field.time, Math.max(...field.level), Math.max(...field.troubled)]).toEqual([0.05, 2, 1]);
});

test("a summary of version 1 opens", () => {
  expect(readSummary(FOLDER)).toMatchObject({ status: "finished", problem: "tube", time: 0.05, snapshots: [0.05] });
});

test("a checkpoint of version 1 continues to Toro's star state", async () => {
  cpSync(FOLDER, path("tube"), { recursive: true });
  const { solution, summary } = await resume(path("tube"), { tEnd: 0.2, threads: 1 });
  expect(summary.snapshots).toEqual([0.05, 0.1, 0.15, 0.2]);
  expect(Math.abs(summary.drift.mass)).toBeLessThan(1e-12);
  const [rho, u, , p] = new Field(solution).at(0.77);
  for (const ratio of [rho / 0.26557, u / 0.92745, p / 0.30313]) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
});
