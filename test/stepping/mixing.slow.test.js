import fc from "fast-check";
import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { checkRandomLayers, expectMixingKept } from "./mixing.js";
import { run, tube } from "./runs.js";

test("advection never undoes the mixing in a smooth layer of density", () => checkRandomLayers(200));

test.each([
  { degree: 2, dye: true },
  { degree: 4, dye: true },
  { degree: 2, dye: true, oblique: true },
  { degree: 2, contrast: 1, oblique: true },
  { degree: 4, contrast: 9, oblique: true },
])("a layer of five or eight subcells is not squared off: %o", async (layer) => {
  for (const subcells of [5, 8]) await expectMixingKept({ ...layer, subcells });
});

test.each([
  [1, { degree: 4, levels: 2 }],
  [1, { degree: 2, levels: 0 }],
  [2, { degree: 2, levels: 1, cells: 10 }],
])("a moving contact radiates under 2 percent of the heat, in %iD: %o", async (dimension, options) => {
  // The cold gas has T = 0.01 and the hot gas T = 1, and only temperatures between them cool.
  const problem = {
    gamma: 5 / 3,
    t_end: 1,
    domain: { x: [0, 1], ...(dimension === 2 && { y: [0, 1] }) },
    boundary: "periodic",
    initial: [
      { rho: 1, p: 1, u: 1, ...(dimension === 2 && { v: 0.5 }) },
      { where: dimension === 2 ? "hypot(x - 0.5, y - 0.5) < 0.2" : "abs(x - 0.5) < 0.1", rho: 100 },
    ],
    cooling: { function: "100 * exp(-(log10(T) + 1)^2 / 0.06)", floor: 0.01 },
    mesh: { cells: 20 },
  };
  expect(integrate((await run(problem, options)).solution, "p")).toBeGreaterThan(0.98);
});

test("two more levels never make a tube's error much larger, up to Mach 1000", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
  const state = fc.record({
    rho: between(-1, 1).map((e) => 10 ** e),
    p: between(-6, 0).map((e) => 10 ** e),
    u: between(-1, 1),
  });
  const check = async (left, right, degree, levels) => {
    const problem = tube(left, right, { x0: 0.4937, t_end: 0.08, solution: { exact: "riemann" }, mesh: { cells: 20 } });
    const errorOn = async (count) => (await run(problem, { degree, levels: count })).summary.error.rho.l1;
    expect(await errorOn(levels + 2)).toBeLessThan(1.2 * (await errorOn(levels)));
  };
  const property = fc.asyncProperty(
    state,
    state,
    fc.integer({ min: 1, max: 5 }),
    fc.integer({ min: 0, max: 2 }),
    check,
  );
  return fc.assert(property, { seed: 4, numRuns: 150, endOnFailure: true });
});
