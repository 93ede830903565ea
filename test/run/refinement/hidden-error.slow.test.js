import { expect, test } from "vitest";
import { integrate, simulate, solveRiemann } from "../../../orchestrator/index.js";
import { drifting, driftingDye, drivenDensity, drivenSound, isothermalShell, randomTubes, refine } from "./flows.js";

const sine = (size, frequency) => (t) => `${size} * sin(2 * pi * ${frequency} * ${t})`;

test.each(
  Object.entries({
    "a fast wave": [(t) => `1 + ${sine(0.01, 300)(t)}`, 4e-3],
    "a faint wave": [(t) => `1 + ${sine(0.001, 90)(t)}`, 1e-4],
    "a burst that has ended": [(t) => `1 + (${t} < 0.1 ? ${sine(0.01, 300)(t)} : 0)`, 1e-3],
    "a brief pulse": [(t) => `1 + 0.02 * exp(-((${t} - 0.1) / 3e-4)^2)`, 5e-6],
  }),
)("an accuracy is met only once the mesh carries what a side sends in: %s", async (_, [signal, accuracy]) => {
  const { met, truth } = await refine({ problem: drivenDensity(signal), accuracy });
  expect(met).toBe(true);
  expect(truth).toBeLessThan(accuracy);
});

test("the velocity of a weak driven sound wave meets its accuracy", async () => {
  const { summary, solution } = await simulate(drivenSound(1e-6, 60), { accuracy: 2e-2, accuracyOf: "u", threads: 1 });
  expect(summary.accuracy.met).toBe(true);
  expect(summary.error.u.l1 / integrate(solution, "abs(u)")).toBeLessThan(2e-2);
});

test.each([
  [5, "1e8 * sqrt(T)", 5e-3],
  [3, "1e6 / T", 3e-3],
  [2, "1e7 * T", 5e-4],
])(
  "a shock at Mach %d that cools as %s is within %d of the isothermal shock, or not met",
  async (mach, law, accuracy) => {
    const { met, truth, estimate, reason } = await refine({
      problem: isothermalShell(mach, law),
      accuracy,
    });
    if (met) expect(truth).toBeLessThan(accuracy);
    else expect(reason).toMatch(/cools faster than it crosses a cell/);
    expect(estimate).toBeGreaterThan(truth / 2);
  },
);

test("unresolved cooling does not keep a loose accuracy from being met", async () => {
  const { met, truth } = await refine({ problem: isothermalShell(5), accuracy: 5e-2 });
  expect([met, truth < 5e-2]).toEqual([true, true]);
});

test("gas is not taken to stay uniform in a well that is narrow and deep", async () => {
  const gravity = { potential: "-10 * exp(-((x - 0.4137) / 2e-4)^2)" };
  const problem = { ...drifting(() => "1", 0.3), initial: { rho: 1, p: 1 }, gravity };
  // The "solution" is the gas as it began. Gas falls into such a well at about the speed of sound.
  const { met, truth } = await refine({ problem, accuracy: 1e-2, budget: 10 });
  expect(!met || truth > 1e-2).toBe(true);
});

test.each([1, 8])("a dye is within its accuracy in a box of length %d", async (length) => {
  const { summary } = await simulate(driftingDye(length), { accuracy: 1e-2, accuracyOf: "dye", threads: 1 });
  expect(summary.accuracy.met).toBe(true);
  expect((summary.error.tracers.dye.l1 * length) / 0.1).toBeLessThan(1e-2);
});

/** By the midpoint rule on the exact solution, to about 1e-6. */
function exactKineticEnergy({ initial: [right, left], gamma, t_end }) {
  const [exact, jump, count] = [solveRiemann(left, right, gamma), Number(left.where.slice("x < ".length)), 1e6];
  let sum = 0;
  for (let k = 0.5; k < count; k++) {
    const [rho, u] = exact.at((k / count - jump) / t_end);
    sum += (rho * u * u) / 2;
  }
  return sum / count;
}

test("the kinetic energy of 40 shock tubes is within its accuracy in 95% of them, and never twice over it", async () => {
  const ratios = [];
  for (const { problem, accuracy } of randomTubes(5, 40)) {
    const history = { integrals: { kinetic: "rho * u^2 / 2" } };
    const { summary } = await simulate({ ...problem, history }, { accuracy, accuracyOf: "kinetic", threads: 1 });
    expect(summary.accuracy.met).toBe(true);
    ratios.push(Math.abs(summary.history.kinetic / exactKineticEnergy(problem) - 1) / accuracy);
  }
  expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(2);
  expect(Math.max(...ratios)).toBeLessThan(2);
});
