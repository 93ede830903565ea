import { cpSync, readFileSync } from "node:fs";
import { tableFromIPC } from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import { Field, integrate, listCases, profile, readSolution, readSummary, resume } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { writeProfile } from "../../orchestrator/profile/write.js";
import { gasImbalance } from "../stepping/balance.js";
import { scratch } from "./scratch.js";
import { TOTALS_OF_VERSION_3 } from "./version-3.js";

const fixture = (name) => packagePath("test", "fixtures", name);

// Sod's shock tube at t = 0.05, on an adaptive mesh, in version 1 of every format. Later releases must still read it.
const FOLDER = fixture("result-1");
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

describe("an adaptive 2D result of version 1, with troubled cells", () => {
  // A closed box of 1.5 x 1 with rho = p = 1, whose corner of 0.25 x 0.125 began with rho = 4, u = 0.5 and p = 10.
  const PLANAR = fixture("planar-1");
  const corner = 0.25 * 0.125;
  const expectTotals = (solution) => {
    expect(integrate(solution, "rho")).toBeCloseTo(1.5 + 3 * corner, 12);
    expect(integrate(solution, "energy")).toBeCloseTo((1.5 + 9 * corner) / 0.4 + 0.5 * corner, 12);
  };

  test("opens with the values that it was written with", () => {
    expectTotals(PLANAR);
    const field = new Field(PLANAR);
    expect([field.cellCount, readSummary(PLANAR).leaves]).toEqual([84, 84]);
    const cell = field.locate(0.26, 0.05);
    expect([field.level, field.i, field.j, field.troubled].map((list) => list[cell])).toEqual([1, 2, 0, 1]);
    expect([...field.at(0.26, 0.05)]).toEqual([
      2.53629154293427, 1.2818088801315184, 0.03897332100031249, 5.391278175617983,
    ]);
  });

  test("has a checkpoint that holds the same solution, and continues with its mass and energy", async () => {
    cpSync(PLANAR, path("corner"), { recursive: true });
    const [restored, stored] = [(await resume(path("corner"), { threads: 1 })).solution, await readSolution(PLANAR)];
    for (const { name } of stored.schema.fields)
      expect([...restored.getChild(name)]).toEqual([...stored.getChild(name)]);
    const { solution } = await resume(path("corner"), { tEnd: 0.1, threads: 1 });
    expectTotals(solution);
    expect(new Field(solution).at(0.05, 0.25)[3]).toBeGreaterThan(1.5);
  });
});

// Closed unit boxes with rho = p = 1, where x and y below 0.5 began with rho = 4, p = 10 and the tracer dye.
test.each([
  ["ring-2", Math.PI, Math.PI / 8, [0.1, 0.1]],
  ["cube-2", 1, 1 / 4, [0.1, 0.1, 0.1]],
])("%s, a result of version 2, opens with its true volumes and its tracer", async (name, volume, corner, point) => {
  const solution = await readSolution(fixture(name));
  expect([solution.schema.metadata.get("aderdg.version"), readSummary(fixture(name)).version]).toEqual(["2", 2]);
  const totals = [volume, volume + 3 * corner, (volume + 9 * corner) / 0.4, 4 * corner];
  expect(["1", "rho", "energy", "rho * dye"].map((total) => integrate(solution, total))).toEqual(
    totals.map((total) => expect.closeTo(total, 11)),
  );
  const field = new Field(solution);
  expect([new Set(field.level).size, new Set(field.troubled).size]).toEqual([2, 2]);
  expect([...field.stateAt(...point)]).toEqual([4, 0, 0, 10, 0, 1].map((value) => expect.closeTo(value, 1)));
});

// Closed boxes of gas with rho = p = 1, but for rho = 4 and p = 10 in a corner. Each has levels and troubled cells.
test.each([
  // Of radius and height 1. The corner, r < 0.2 and y < 0.3, is the tracer "inner". It has gravity and a cooling table.
  ["axisymmetric-2", { rho: Math.PI * (1 + 3 * 0.012), "rho * inner": Math.PI * 4 * 0.012 }],
  // Of 1 x 1 x 2. The corner, of 0.5 x 0.3 x 0.5, began with w = 1.
  ["space-2", { rho: 2 + 3 * 0.075, energy: (2 + 9 * 0.075) / 0.4 + 2 * 0.075 }],
])("%s, a checkpoint of version 2, continues with its totals and its conservation budget", async (name, totals) => {
  cpSync(fixture(name), path(name), { recursive: true });
  const { solution, summary } = await resume(path(name), { tEnd: 0.05, threads: 1 });
  for (const [of, total] of Object.entries(totals)) expect(integrate(solution, of), of).toBeCloseTo(total, 12);
  expect(Math.max(summary.drift.mass, summary.drift.momentum, await gasImbalance(path(name)))).toBeLessThan(1e-12);
  expect(summary.drift.energy).toBeLessThan(summary.settings.gravity ? 1e-3 : 1e-12);
});

test.each(TOTALS_OF_VERSION_3)("%s, a result of version 3, opens with its totals", async (name, totals) => {
  const solution = await readSolution(fixture(name));
  expect(solution.schema.metadata.get("aderdg.version")).toBe("3");
  for (const [of, total] of Object.entries(totals)) expect(integrate(solution, of), of).toBeCloseTo(total, 11);
});

test("a cases file of format 1 lists its cases", async () => {
  const { rows } = await listCases(undefined, { cases: fixture("cases-format-1.toml") });
  const cases = [
    { problem: "sod", degree: 2, cells: 10 },
    { problem: "toro-1", degree: 4, cells: 8 },
  ];
  expect(rows).toMatchObject(
    cases.flatMap((one) => ["minmod", "mc"].map((slope) => ({ ...one, slope, t_end: 0.002, levels: 0 }))),
  );
});

test("a new profile has every key and column of format 1, so a reader of that format reads it", async () => {
  const shapeOf = (value) =>
    typeof value === "object"
      ? Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, shapeOf(entry)]))
      : typeof value;
  const contentOf = (stem) => {
    const table = tableFromIPC(readFileSync(`${stem}.arrow`));
    const about = JSON.parse(table.schema.metadata.get("aderdg.profile"));
    return shapeOf([JSON.parse(readFileSync(`${stem}.json`, "utf8")), about, table.toArray()]);
  };
  const fresh = await profile("density-wave", { kernels: ["simd"], repeats: 1, tEnd: 0.01 });
  for (const ending of ["json", "arrow"]) await writeProfile(path(`profile.${ending}`), fresh);
  expect(contentOf(path("profile"))).toMatchObject(contentOf(fixture("profile-1")));
});
