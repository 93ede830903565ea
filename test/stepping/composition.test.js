import fc from "fast-check";
import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { expectScaling, expectSums, MIXTURES, puff } from "./composition.js";
import { largest, run } from "./runs.js";

const TWO = { tracers: ["a", "b"], scheme: { degree: 2 } };

test("scaling a tracer scales its result", () => expectScaling(4));

test("a thin puff of a trace element keeps its mass and its sign", async () => {
  const { field, solution } = await run(puff(5e-4, 0.113, 0.002));
  expect(integrate(solution, "rho * a") / (5e-4 * 0.004)).toBeCloseTo(1, 6);
  expect(Math.min(...field.variables.a) / 5e-4).toBeGreaterThan(-2e-3);
});

const top = (x) => (Math.abs(x - 0.3) < 0.02 ? 1 : 0);
test.each([
  [
    "a side that opens late",
    (amp) => ({
      boundary: { left: { rho: 1, u: 1, p: 1, tracers: { a: `0.1 < t < 0.14 ? ${amp} : 0` } }, right: "outflow" },
      initial: { rho: 1, u: 1, p: 1 },
    }),
  ],
  ["a function", (amp) => ({ initial: (x) => ({ rho: 1, u: 1, p: 1, tracers: { a: amp * top(x) } }) })],
  [
    "an expression with loose bounds",
    (amp) => ({ initial: { rho: 1, u: 1, p: 1, tracers: { a: `abs(x - 0.3) < 0.02 ? ${amp} + (x - x)^2 : 0` } } }),
  ],
])("a trace element from %s is followed as closely as a dye", async (_, keys) => {
  const errors = [];
  for (const amp of [1, 1e-3]) {
    const { solution } = await run({ ...puff(1, 0, 0), ...keys(amp) });
    expect(integrate(solution, "rho * a") / amp / 0.04).toBeCloseTo(1, 3);
    errors.push(integrate(solution, `abs(a / ${amp} * (1 - a / ${amp}))`));
  }
  expect(errors[1] / errors[0]).toBeLessThan(1.25);
});

test("a species that comes in only through a side keeps the sum at 1", async () => {
  const gas = { rho: 1, u: 1, p: 1 };
  const pulse = "(0.1 < t < 0.13 ? 0.7 : 0)";
  const { field } = await run({
    ...puff(1, 0, 0),
    boundary: { left: { ...gas, rho: "1 + t", tracers: { a: `1 - ${pulse}`, b: pulse } }, right: "outflow" },
    initial: { ...gas, tracers: { a: 1 } },
    ...TWO,
  });
  expect(largest(field.variables.b)).toBeGreaterThan(0.6);
  expect(largest(field.variables.a, (a, k) => a + field.variables.b[k] - 1)).toBeLessThan(1e-9);
});

test("three species sum to 1, whatever dye is added", () => {
  const dyes = fc.constantFrom(...Object.keys(MIXTURES).filter((name) => !MIXTURES[name].sums));
  return fc.assert(
    fc.asyncProperty(
      dyes,
      fc.integer({ min: 0, max: 99 }),
      async (name, shift) => void (await expectSums(name, { shift })),
    ),
    { seed: 22, numRuns: 6 },
  );
});
