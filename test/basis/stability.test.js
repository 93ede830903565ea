import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { courantNumber, stepsToGrowTenfold } from "../../orchestrator/basis/stability.js";
import { packagePath } from "../../orchestrator/paths.js";
import { growthPerStep } from "./von-neumann.js";

const method = readFileSync(packagePath("docs", "method.md"), "utf8");
const limits = /N = 1 to 9 are ([^*]*?), so/
  .exec(method)[1]
  .match(/0\.\d+/g)
  .map(Number);

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "the manual's stability limit holds, and cfl = 1 is within it, N = %i",
  (degree) => {
    const limit = limits[degree - 1];
    expect(growthPerStep(degree, limit - 0.0005)).toBeLessThan(1e-3);
    expect(growthPerStep(degree, limit + 0.0006)).toBeGreaterThan(1e-3);
    expect(growthPerStep(degree, courantNumber({ cfl: 1, degree }))).toBeLessThan(1e-3);
  },
);

test.each([
  [2, 1.11],
  [4, 2.2],
  [6, 4.1],
])("the paper's time step is unstable: at N = %i a mode grows by %f a step", (degree, growth) => {
  expect(Math.exp(growthPerStep(degree, 0.9 / (2 * degree + 1)))).toBeCloseTo(growth, 1);
});

test.each([2, 3, 4, 5, 6, 7, 8])("the steps that grow an error tenfold are those of the analysis, N = %i", (degree) => {
  for (const sweeps of [2, degree]) {
    const scheme = { degree, sweeps, cfl: 0.9 };
    const growth = growthPerStep(degree, courantNumber(scheme), sweeps);
    const steps = stepsToGrowTenfold(scheme, 1);
    if (growth < 1e-10) expect(steps).toBe(Infinity);
    else expect((growth * steps) / Math.LN10).toBeCloseTo(1, 0.5);
  }
});
