import fc from "fast-check";
import { expect, test } from "vitest";
import { warningsOf } from "../../orchestrator/problem/warnings.js";
import { builtIn, builtInNames, parseProblem } from "../../orchestrator/setup/load.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { initialAt, line, refusal, square, TUBE } from "./support.js";

const stored = (problem) => JSON.parse(JSON.stringify(problem));

test("flags override --set, which overrides the preset, which overrides the file", () => {
  const settings = (overrides) => {
    const { mesh, scheme } = parseProblem(TUBE, overrides);
    return [mesh.cells[0], mesh.levels, scheme.degree];
  };
  expect(settings({})).toEqual([10, 1, 2]);
  expect(settings({ preset: "fine" })).toEqual([80, 1, 5]);
  expect(settings({ preset: "fine", set: ["scheme.degree=6", "mesh.levels=3"] })).toEqual([80, 3, 6]);
  expect(settings({ preset: "fine", set: ["scheme.degree=6"], degree: 7, levels: 0 })).toEqual([80, 0, 7]);
});

test("--set reaches parameters, words, lists, entries of lists and new tables", () => {
  const set = ["jump=1/4", "initial[1].p=7", "initial.0.u=x<2", "boundary.left=Periodic", "boundary.right=periodic"];
  const problem = parseProblem(TUBE, { set: [...set, "domain.x=[-1, 1]", "mesh.refine.0.x=[0, 0.5]", "name=12"] });
  expect([initialAt(problem, 0.2), initialAt(problem, 0.3)]).toEqual([
    [1, 0, 0, 7],
    [0.125, 1, 0, 0.1],
  ]);
  expect(problem).toMatchObject({ name: "12", boundary: { left: "periodic" }, domain: { x: [-1, 1] } });
  expect(problem.mesh.refine).toEqual([{ x: [0, 0.5], level: 1 }]);
  expect(builtIn("double-mach", { set: { "boundary.top.rho": 2, "mesh.cells": "8x2" } })).toMatchObject({
    boundary: { top: [{ rho: 2, p: "pressure" }] },
    mesh: { cells: [8, 2] },
  });
});

test.each([
  [{ degree: 0 }, "--degree: scheme.degree must be a whole number from 1 to 9, not 0."],
  [{ flux: "hlc" }, '--flux: scheme.flux must be "rusanov" or "hllc", not "hlc". Did you mean "hllc"?'],
  [{ cells: [4, 4] }, "--cells: mesh.cells must be one number in 1D"],
  [{ tEnd: -1 }, "--t-end: t_end must be"],
  [{ cfl: Number.NaN }, "--cfl: scheme.cfl must be a positive number"],
  [{ preset: "fien" }, 'unknown preset "fien". Did you mean "fine"?'],
  [{ set: ["jmup=1"] }, '--set jmup: unknown parameter "jmup". Did you mean "jump"?'],
  [{ set: ["parameters.other=1"] }, 'unknown parameter "other"'],
  [{ set: ["mesh.level=1"] }, '--set mesh.level: unknown key "level" in [mesh]. Did you mean "levels"?'],
  [{ set: ["mehs.levels=1"] }, '--set mehs.levels: unknown key "mehs". Did you mean "mesh"?'],
  [{ set: ["initial.5.p=1"] }, 'initial has no entry "5". It has 2'],
  [{ set: ["initial.1.p=-1"] }, "--set initial.1.p: the initial pressure is -1"],
  [{ set: ["jump"] }, "write KEY=VALUE"],
  [{ set: ["__proto__.polluted=1"] }, "__proto__ cannot be a key"],
  [{ set: ["mesh.refine.0.x=[2, 3]"] }, "lies outside domain.x"],
])("%j is refused by its flag and key", (overrides, message) => {
  expect(refusal(() => parseProblem(TUBE, overrides))).toContain(message);
});

test("the default sweeps follow the degree through any number of overrides, and given sweeps stay", () => {
  const sweeps = (problem, overrides) => resolveProblem(problem, overrides).scheme.sweeps;
  const sod = builtIn("sod");
  expect([1, 2, 6].map((degree) => sweeps(sod, { degree }))).toEqual([2, 2, 6]);
  expect(sweeps(stored(resolveProblem(sod, { degree: 6 })), { degree: 3 })).toBe(3);
  expect(sweeps({ ...sod, scheme: { ...sod.scheme, degree: 7 } })).toBe(7);
  expect(sweeps({ ...sod, scheme: { ...sod.scheme, sweeps: 3 } }, { degree: 7 })).toBe(3);
  expect(sweeps(builtIn("sod", { set: { "scheme.sweeps": 4 } }), { degree: 7 })).toBe(4);
  expect(sweeps(builtIn("woodward-colella"), { degree: 7 })).toBe(2);
});

test("a region is capped by the levels, and one without a level is the finest", () => {
  const problem = resolveProblem(
    line({ mesh: { cells: 8, levels: 1, refine: [{ x: [0, 0.2], level: 3 }, { x: [0.5, 1] }] } }),
  );
  const levelsOf = (levels) => resolveProblem(stored(problem), { levels }).mesh.refine.map((region) => region.level);
  expect([0, 2, 5].map(levelsOf)).toEqual([
    [0, 0],
    [2, 2],
    [3, 5],
  ]);
});

test("settings written as expressions follow their parameters", () => {
  const parameters = { size: 2, sound: "sqrt(gamma)" };
  const problem = resolveProblem(line({ parameters, t_end: "size / sound", domain: { x: ["-size", "size"] } }));
  expect(resolveProblem(stored(problem), { set: { size: 6, gamma: 4 } })).toMatchObject({
    t_end: 3,
    domain: { x: [-6, 6] },
  });
});

test("resolving again changes nothing, and leaves its input alone", () => {
  for (const name of builtInNames()) {
    const [problem, text] = [builtIn(name), JSON.stringify(builtIn(name))];
    expect(JSON.stringify(resolveProblem(JSON.parse(text)))).toBe(text);
    resolveProblem(problem, { degree: 1, cells: 3, set: { "initial.0.p": 9 } });
    expect(JSON.stringify(problem)).toBe(text);
  }
});

test("one number of cells serves both axes", () => {
  expect([5, "5x3", [5, 3]].map((cells) => resolveProblem(square(), { cells }).mesh.cells)).toEqual([
    [5, 5],
    [5, 3],
    [5, 3],
  ]);
});

test("the presets have the paper's meshes", () => {
  const finest = (name, preset) => {
    const { domain, mesh } = builtIn(name, { preset });
    return (domain.x[1] - domain.x[0]) / mesh.cells[0] / 2 ** mesh.levels;
  };
  const names = ["sod", "shu-osher", "woodward-colella", "vortex-sheet", "shock-interface"];
  expect(names.map((name) => finest(name, "paper"))).toEqual([0.025, 0.01, 0.00025, 0.001, 0.001]);
  expect(finest("woodward-colella", "reference")).toBeLessThanOrEqual(1e-5);
  expect(builtIn("shu-osher", { preset: "reference" })).toMatchObject({
    mesh: { cells: [5000], levels: 0 },
    scheme: { degree: 6 },
  });
});

test("a cfl above 1 is a warning", () => {
  expect(builtInNames().flatMap((name) => warningsOf(builtIn(name)))).toEqual([]);
  expect(warningsOf(builtIn("sod", { cfl: 1.5 }))).toEqual([expect.stringContaining("scheme.cfl = 1.5")]);
});

test("any value under any key is a problem or a refusal, and never a crash", () => {
  const problem = builtIn("double-mach");
  const keys = [
    ...Object.keys(problem),
    "solution",
    "presets",
    "inflow",
    "left",
    "top",
    "x",
    "cells",
    "refine",
    "levels",
  ];
  const key = fc.array(fc.constantFrom(...keys, "file", "where", "kind", "rho", "time", "0", "1", ""), {
    minLength: 1,
    maxLength: 4,
  });
  const value = fc.anything({ maxDepth: 2, key: fc.constantFrom(...keys), withBigInt: true, withDate: true });
  const property = fc.property(key, value, (path, given) => {
    refusal(() => expect(resolveProblem(problem, { set: { [path.join(".")]: given } }).gamma).toBeGreaterThan(1));
    refusal(() => expect(resolveProblem({ ...problem, [path[0]]: given }).gamma).toBeGreaterThan(1));
  });
  fc.assert(property, { seed: 4, numRuns: 400 });
});
