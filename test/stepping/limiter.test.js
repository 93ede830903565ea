import { expect, test } from "vitest";
import { Field, measureError, sample } from "../../orchestrator/index.js";
import { solutionTable } from "../../orchestrator/results/solution.js";
import {
  checkContacts,
  checkDisc,
  checkObliqueContacts,
  checkShocks,
  checkSmoothFlows,
  expectUnharmed,
  overshoot,
  periodic,
} from "./limiter.js";
import { run, tube } from "./runs.js";

test.each([1, 2, 4, 9])("contacts and shocks overshoot by under 1 percent, N = %i", async (degree) => {
  await checkContacts(degree, [1.01, 1e4]);
  await checkShocks(degree, [1.05, 3]);
});

test.each([2, 3])("a contact too weak for the mesh's indicator does not ring, N = %i", async (degree) => {
  const [left, right] = [1.02, 1].map((rho) => ({ rho, u: 1, p: 1 }));
  const { field } = await run(tube(left, right, { x0: 0.2, t_end: 0.5, mesh: { cells: 50, levels: 3 } }), { degree });
  expect(overshoot(field, 1, 1.02)).toBeLessThan(0.01);
});

test("a weak oblique contact does not ring", () => checkObliqueContacts(2, [1.01]));

test("ripples beside a strong contact are not squared, and trouble no more cells", async () => {
  const troubledWith = async (ripple) => {
    const state = { rho: `x < 0.5 ? 0.6 : 6 + ${ripple} * sin(64 * pi * x)`, u: 20, p: 460 };
    const { summary } = await run(periodic(1, state, 64, 0.1), { degree: 6, set: { "scheme.sweeps": 2 } });
    return summary.troubledFraction;
  };
  expect((await troubledWith(0.015)) / (await troubledWith(0))).toBeLessThan(1.05);
});

test("a dense disc comes back round", () => checkDisc(0.5));

test.each([2, 3, 4, 7])("smooth flow of 25 nodes is left alone, N = %i", (degree) => checkSmoothFlows(1, degree));

test("a wave that leaves the domain is left alone", () => {
  const wave = { rho: "1 + 0.9 * sin(4 * pi * (x - t / 2))", u: 0.5, p: 1 };
  return expectUnharmed({ ...periodic(1, wave, 17, 2), boundary: { left: wave, right: "outflow" } }, { degree: 2 });
});

test("the vortex is left alone", () => expectUnharmed("isentropic-vortex", { degree: 2 }));

test("a contact is no wider after 100,000 steps than after 1,000", async () => {
  const slab = periodic(1, { rho: "abs(mod(x - t, 1) - 0.5) < 0.25 ? 3 : 1", u: 1, p: 1 }, 12, 6);
  const [early, late] = [await run(slab, { degree: 2 }), await run(slab, { degree: 2, tEnd: 600 })];
  expect(late.summary.steps).toBeGreaterThan(100_000);
  const spread = ({ field }) => sample(field, 600).rho.reduce((sum, rho) => sum + Math.abs((rho - 1) * (3 - rho)), 0);
  expect(spread(late)).toBeLessThan(1.05 * spread(early));
});

test.each([1, 2, 4, 9])("streams that part at Mach 27 drive no shock, N = %i", async (degree) => {
  const [left, right] = [-32, 32].map((u) => ({ rho: 1, u, p: 1 }));
  const { field } = await run(tube(left, right, { t_end: 0.01, mesh: { cells: 64 } }), { degree });
  expect(Math.max(...sample(field, 5000).rho)).toBeLessThan(1.02);
});

test("the noise behind a slow, strong shock does not keep the mesh fine", async () => {
  const [coarse, fine] = [await run("noh", { levels: 3 }), await run("noh", { levels: 5 })];
  // Two levels would give four times the cells if the shocked gas stayed on the finest, and a first-order error is a quarter.
  expect(fine.summary.leaves).toBeLessThan(2 * coarse.summary.leaves);
  expect(fine.summary.error.rho.l1).toBeLessThan(0.35 * coarse.summary.error.rho.l1);
});

test("the gap that they leave does not underflow", async () => {
  const [left, right] = [-27, 27].map((u) => ({ rho: 1, u, p: 1 }));
  const { field } = await run(tube(left, right, { gamma: 1.01, t_end: 0.01, mesh: { cells: 100 } }), { degree: 9 });
  expect(Math.min(...field.rho)).toBeGreaterThan(1e-40);
});

test("a polynomial that dips below zero between its nodes is never sampled there", async () => {
  const { problem } = (await run(periodic(1, { rho: 1, p: 1 }, 1, 0), { degree: 2 })).field;
  const values = Float64Array.of(1e-3, 0, 1, 1e-3, 0, 1, 1, 0, 1);
  const field = new Field(solutionTable(problem, 0, [{ level: 0, i: 0, j: 0, troubled: false, values }]));
  expect(Math.min(...sample(field, 200).rho)).toBeGreaterThan(0);
});

test.each([
  ["sod", { cells: 40, levels: 0 }, 0.04],
  ["density-wave", { cells: 20, degree: 3 }, 2e-3],
])("the strict detector's error on %s is bounded", async (name, options, most) => {
  expect(measureError((await run(name, { ...options, detector: "strict" })).field).rho.l1).toBeLessThan(most);
});

test.each([
  [7, 1],
  [2, 0],
])("a long run of degree 7 with %i sweeps gives %i warnings of its growing mode", async (sweeps, count) => {
  const warnings = [];
  const still = periodic(1, { rho: 1, p: 1 }, 2, 280);
  const { summary } = await run(still, { degree: 7, set: { sweeps }, onWarning: (text) => warnings.push(text) });
  // The analysis in test/basis gives a growth of 9.4e-5 a step.
  expect((summary.steps * 9.4e-5) / Math.LN10).toBeCloseTo(1.1, 1);
  expect(warnings.filter((text) => /tenfold.*sweeps = 2/.test(text))).toHaveLength(count);
});
