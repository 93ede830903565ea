import fc from "fast-check";
import { expect, test } from "vitest";
import { measureError, sample } from "../../orchestrator/index.js";
import {
  checkContacts,
  checkDisc,
  checkObliqueContacts,
  checkShocks,
  checkSmoothFlows,
  expectUnharmed,
} from "./limiter.js";
import { largest, referenceDensity, run } from "./runs.js";

const DEGREES = [1, 2, 3, 4, 5, 6, 7, 8, 9];

test.each(DEGREES)("contacts and shocks overshoot by under 1 percent, N = %i", async (degree) => {
  await checkContacts(degree, [1.01, 1.1, 1.3, 3, 100, 1e4]);
  await checkShocks(degree, [1.05, 1.07, 1.1, 1.2, 1.5, 3, 10]);
  await checkObliqueContacts(degree, [1.01, 1e4]);
});

test.each(DEGREES.slice(1))("smooth flow of 25 nodes is left alone, N = %i", async (degree) => {
  for (const dimension of [1, 2]) await checkSmoothFlows(dimension, degree);
});

test.each([3, 4])("the vortex is left alone, N = %i", (degree) => expectUnharmed("isentropic-vortex", { degree }));

test.each([0, 1, -0.5])("a dense disc comes back round, v = %f", checkDisc);

test("the blast wave's error falls with every level, and no spike stands beside a contact", async () => {
  const reference = referenceDensity("woodward-colella");
  const errors = [];
  for (let levels = 4; levels <= 10; levels++) {
    const { field } = await run("woodward-colella", { degree: 2, levels });
    errors[levels] = measureError(field).rho.l1;
    const subcell = 1 / (500 * 2 ** levels);
    for (const contact of [0.5938962, 0.7648036, 0.7981477]) {
      const beside = Array.from({ length: 201 }, (_, k) => contact + (k - 100) * subcell);
      const clear = beside.filter((x) => Math.abs(x - contact) > 10 * subcell + 2e-6);
      const jump = Math.abs(reference(clear[0]) - reference(clear.at(-1)));
      expect(largest(clear, (x) => field.at(x)[0] - reference(x)) / jump).toBeLessThan(0.05);
    }
    if (levels > 4) expect(errors[levels]).toBeLessThan(errors[levels - 1]);
  }
  expect(errors[6]).toBeLessThan(7e-4);
  expect(errors[10]).toBeLessThan(1e-4);
});

test.each([
  ["woodward-colella", { degree: 4, levels: 4 }, 1.5e-3],
  ["shu-osher", { degree: 4, levels: 0 }, 2.5e-3],
])("%s with %j is within %f", async (name, options, most) => {
  expect(measureError((await run(name, options)).field).rho.l1).toBeLessThan(most);
});

test.each([
  [{ cells: 16, degree: 2, levels: 4 }, 5e-4],
  [{ preset: "fast" }, 8.5e-4],
])("circular-sod with %j is within %f", async (options, most) => {
  const reference = referenceDensity("circular-sod");
  const { x, y, rho } = sample((await run("circular-sod", { ...options, threads: 2 })).field, 1500);
  const sum = rho.reduce((total, value, k) => total + Math.abs(value - reference(Math.hypot(x[k], y[k]))), 0);
  expect(sum / rho.length).toBeLessThan(most);
});

test("random 2D problems with jumps equal their transposes", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
  const scale = between(-1.5, 1.5).map((exponent) => 10 ** exponent);
  const state = fc.record({ rho: scale, p: scale, mach: fc.tuple(between(-2, 2), between(-2, 2)) });
  const axis = fc.record({
    length: between(0.7, 1.4),
    cells: fc.integer({ min: 4, max: 7 }),
    side: fc.constantFrom("wall", "outflow", "periodic"),
    centre: between(0.2, 0.7),
  });
  const scheme = fc.record({
    degree: fc.integer({ min: 1, max: 4 }),
    levels: fc.integer({ min: 0, max: 2 }),
    slope: fc.constantFrom("thinc", "thinc", "minmod", "mc"),
  });
  const check = async (states, axes, options) => {
    const sound = states.map(({ rho, p }) => Math.sqrt((1.4 * p) / rho));
    const densities = [];
    for (const [first, second] of [
      [0, 1],
      [1, 0],
    ]) {
      const [x, y] = [axes[first], axes[second]];
      const initial = states.map(({ rho, p, mach }, k) => ({
        rho,
        p,
        u: mach[first] * sound[k],
        v: mach[second] * sound[k],
      }));
      initial[1].where = `(x - ${x.centre})^2 + (y - ${y.centre})^2 < 0.05`;
      initial[2].where = `${x.length} * x + ${y.length} * y > 1.3`;
      const problem = {
        t_end: 0.04 / Math.max(...sound),
        domain: { x: [0, x.length], y: [0, y.length] },
        boundary: { left: x.side, right: x.side, bottom: y.side, top: y.side },
        initial,
        mesh: { cells: [x.cells, y.cells] },
      };
      densities.push(sample((await run(problem, options)).field, 97).rho);
    }
    const [plain, turned] = densities;
    expect(largest(plain, (rho, k) => rho / turned[(k % 97) * 97 + Math.floor(k / 97)] - 1)).toBeLessThan(1e-11);
  };
  return fc.assert(fc.asyncProperty(fc.tuple(state, state, state), fc.tuple(axis, axis), scheme, check), {
    seed: 3,
    numRuns: 220,
    endOnFailure: true,
  });
});
