import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSums, MIXTURES, puff } from "./composition.js";
import { largest, run } from "./runs.js";

const TWO = { tracers: ["a", "b"], scheme: { degree: 2 } };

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
