import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInText } from "../../orchestrator/setup/load.js";
import { planSweep } from "../../orchestrator/sweep/plan.js";
import { parseVary } from "../../orchestrator/sweep/settings.js";
import { listCases } from "../../orchestrator/sweep/sweep.js";
import { scratch } from "../results/scratch.js";

const path = scratch();

async function columns(problem, options, ...names) {
  const { rows } = await listCases(problem, options);
  return rows.map((row) => names.map((name) => row[name]));
}

function casesFile(name, text) {
  writeFileSync(path(name), text);
  return path(name);
}

test("a comma inside a list, a call or quotes does not end a value", () => {
  expect(parseVary(["mesh.cells=[4, 8],10x10", "p0= max(1, 2) ,3", 'name="a,b",c'])).toEqual({
    "mesh.cells": ["[4, 8]", "10x10"],
    p0: ["max(1, 2)", "3"],
    name: ['"a,b"', "c"],
  });
  for (const text of ["degree", "=2", "degree=", "degree=2,,4"]) expect(() => parseVary([text])).toThrow(/KEY=A,B,C/);
  expect(() => parseVary(["degree=2", "degree=4"])).toThrow(/varied twice/);
});

test("the cases are every combination, the last key fastest, whether a key is a flag, a parameter or dotted", async () => {
  const vary = { "t-end": ["0.1"], "parameters.p0": [1, "1/2"], "mesh.cells": ["4x8", 6], "mesh.tolerance": [0.5] };
  expect(await columns("vortex-sheet", { vary, degree: 3 }, "t_end", "p0", "cells", "cellsY", "degree")).toEqual([
    [0.1, 1, 4, 8, 3],
    [0.1, 1, 6, 6, 3],
    [0.1, 0.5, 4, 8, 3],
    [0.1, 0.5, 6, 6, 3],
  ]);
});

test("a case's own setting wins over a fixed one, however either is spelt", async () => {
  const cases = [{ "scheme.degree": 2 }, { mesh: { levels: 1 } }, { levels: 4 }];
  expect(await columns("sod", { cases, degree: 5, set: ["mesh.levels=0"] }, "degree", "levels")).toEqual([
    [2, 0],
    [5, 1],
    [5, 4],
  ]);
});

test("a parameter that has a column's name gets a column of its own", async () => {
  const problem = casesFile("named.toml", `${builtInText("sod")}\n[parameters]\nwidth = 1\n`);
  expect(await columns(problem, { vary: { width: [7] }, levels: 0 }, "parameters.width", "width")).toEqual([
    [7, 1 / 40],
  ]);
});

test("a file lists cases, crosses them with [vary], and finds its problems beside it", async () => {
  mkdirSync(path("study"));
  writeFileSync(path("study", "mine.toml"), builtInText("sod").replace('name = "sod"', 'name = "mine"'));
  const text = `
    problem = "mine.toml"
    [fixed]
    levels = 1
    cfl = 0.5
    [vary]
    scheme.flux = ["rusanov", "hllc"]
    [[case]]
    mesh.levels = 0
    [[case]]
    problem = "woodward-colella"
    preset = "paper"`;
  const cases = casesFile("study/cases.toml", text);
  expect(await columns(undefined, { cases, cfl: 0.7 }, "problem", "cells", "levels", "flux", "cfl")).toEqual([
    ["mine", 40, 0, "rusanov", 0.7],
    ["mine", 40, 0, "hllc", 0.7],
    ["woodward-colella", 1000, 1, "rusanov", 0.7],
    ["woodward-colella", 1000, 1, "hllc", 0.7],
  ]);
});

test.each([
  ["[[case]]\ndegree = 2\n[[case]]\ndegree = 12", /bad\.toml:4: scheme\.degree .*not 12.*Case 1/],
  ["[[case]]\ndegre = 2", /bad\.toml:2: .*"degre".*Did you mean "(scheme\.)?degree"/],
  ["[[csae]]\ndegree = 2", /bad\.toml:1: unknown key "csae"\. Did you mean "case"/],
  ["[vary]\ndegree = 2", /bad\.toml:2: degree must be a list/],
  ["[vary]\ndegree = [2]\n[[case]]\nscheme.degree = 3", /bad\.toml:2: degree is already set by .*bad\.toml:4/],
  ["[fixed]\ndegree = 2", /lists no cases/],
  ["format = 2\n[[case]]", /bad\.toml:1: .*format 2/],
])("a faulty file of cases is refused with its line: %j", async (text, message) => {
  await expect(listCases("sod", { cases: casesFile("bad.toml", text) })).rejects.toThrow(message);
});

test.each([
  [{}, /needs cases/],
  [{ vary: { degree: [2] }, set: ["scheme.degree=3"] }, /both varied and fixed/],
  [{ vary: { "initial.1.p": [1, -1] } }, /pressure is -1.*Case 1/],
  [{ vary: { cells: [10, 1e6] }, memory: 2 ** 24 }, /mesh\.cells = 1000000 .*memory.*Case 1/],
  [{ vary: { kernel: ["quick"] } }, /unknown kernel "quick"/],
  [{ vary: { snapshots: ["many"] } }, /snapshots must be/],
  [{ vary: { cfl: new Array(400).fill(1), gamma: new Array(400).fill(2) } }, /160000 cases/],
  [{ vary: { degree: [2] }, job: 2 }, /unknown option "job"\. Did you mean "jobs"/],
  [{ vary: { degree: [2] }, slurm: { time: "1h" } }, /time must be MINUTES/],
])("bad options are refused: %#", async (options, message) => {
  await expect(listCases("sod", options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("the estimated work grows with the mesh, the degree, the levels and the speed of the gas", async () => {
  const base = { cells: 20, degree: 2, levels: 0 };
  const changes = [{}, { cells: 40 }, { degree: 4 }, { levels: 2 }, { "initial.1.p": 1e5 }];
  const { jobs } = await planSweep("sod", { cases: changes.map((change) => ({ ...base, ...change })) });
  expect(jobs[1].work / jobs[0].work).toBeCloseTo(4, 12);
  expect(jobs[4].work / jobs[0].work).toBeCloseTo(10, 12);
  for (const { work } of jobs.slice(2)) expect(work).toBeGreaterThan(2 * jobs[0].work);
});
