import { expect, test } from "vitest";
import * as flows from "./hard-flows.js";

const { expectBelow, run } = flows;

test.each(["sod-classic", "toro-1", "toro-3", "toro-4", "toro-5"])("%s has Toro's star state", async (name) => {
  expectBelow(await flows.shockTube(name), { plateaus: 0.005, density: 0.01 });
});

test("toro-2 leaves Toro's near vacuum, at rest", async () => {
  const { field, summary } = await run("toro-2");
  const [, u, , p] = field.at(0.47);
  expect(Math.abs(u)).toBeLessThan(0.05);
  expect(Math.abs(p / 0.00189 - 1)).toBeLessThan(0.2);
  expect(summary.error.rho.l1).toBeLessThan(0.002);
});

test.each([
  ["toro-1", "sonic", 0.001],
  ["toro-3", "standing-contact", 0.01],
])("%s --preset %s has the exact solution", async (name, preset, bound) => {
  expect((await run(name, { preset })).summary.error.rho.l1).toBeLessThan(bound);
});

test("leblanc has the exact solution", async () => {
  expectBelow(await flows.shockTube("leblanc"), { plateaus: 0.03, density: 0.001 });
});

test("noh has its plateau and its shock", async () => {
  expectBelow(await flows.noh(), { density: 0.002, pressure: 0.002, shock: 0.001 });
});

test("density-wave returns to its start", async () => {
  expect((await run("density-wave")).summary.error.rho.max).toBeLessThan(1e-6);
});

test("shu-osher-classic has the waves of a Lagrangian scheme", async () => {
  expectBelow(await flows.shuOsher({}, 3000), { whole: 0.006, shortWaves: 0.005, shock: 0.005 });
});

test("sedov has the radius and the profile of the similarity solution", async () => {
  const measures = await flows.sedov({ cells: 10, levels: 1, degree: 3 });
  expectBelow(measures, { energy: 1e-4, radius: 0.02, density: 0.1, pressure: 0.02 });
});

test("circular-sod has the profile of a radial scheme", async () => {
  expectBelow(await flows.circularSod({ cells: 11, levels: 1, degree: 3 }, 1000), { density: 0.03 });
});

test("double-mach keeps its incident shock, and has the triple point of three-shock theory", async () => {
  expectBelow(await flows.doubleMach({ cells: [24, 6], levels: 1, degree: 3 }), {
    incident: 0.01,
    triplePointDegrees: 1.5,
  });
});

test("kelvin-helmholtz grows as linear theory says", async () => {
  expectBelow(await flows.kelvinHelmholtz({ cells: [4, 16], levels: 0, tEnd: 0.75, flux: "rusanov" }), {
    growth: 0.02,
  });
  expectBelow(await flows.kelvinHelmholtz({ cells: [4, 24], levels: 0, tEnd: 0.75 }), { growth: 0.02 });
});

test("implosion starts as a Riemann problem, and stays symmetric about its diagonal", async () => {
  const { field } = await flows.implosion({ cells: 8, levels: 1, tEnd: 0.025 });
  expect(flows.implosionAgainstRiemann(field)).toBeLessThan(0.025);
  expectBelow(await flows.implosion({ cells: 8, degree: 3 }), { asymmetry: 1e-10 });
});
