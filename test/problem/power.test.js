import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { power } from "../../orchestrator/problem/expression/power.js";

test.each([
  [2, 1023, 8.98846567431158e307],
  [2, -44, 1 / 17_592_186_044_416],
  [10, 22, 1e22],
  [10, -7, 1e-7],
  [-3, 3, -27],
  [-1, 101, -1],
  [100, 1.5, 1000],
  [16, 0.25, 2],
  [8, 1 / 3, 2],
  [0, 0, 1],
  [0, 1.4, 0],
  [0, -1.4, Infinity],
  [1e300, 1.4, Infinity],
  [-8, 1 / 3, Number.NaN],
  [-4, 1.5, Number.NaN],
])("%d to the power %d is %d", (base, exponent, value) => {
  expect(power(base, exponent)).toBe(value);
});

test("a power is within a few units in the last place of the platform's, in any units", () => {
  const thousandths = (most) => fc.integer({ min: -1000 * most, max: 1000 * most }).map((k) => k / 1000);
  const property = fc.property(
    thousandths(50),
    fc.oneof(thousandths(5), fc.constantFrom(-3, 2.5, 5)),
    (digits, exponent) => {
      const base = 10 ** digits;
      expect(Math.abs(power(base, exponent) / base ** exponent - 1)).toBeLessThan(
        (2 + Math.abs(exponent)) * Number.EPSILON,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("a power has the bits that it has on Node 20, 24 and 26", () => {
  const values = Float64Array.from({ length: 10_000 }, (_, k) => power((k + 1) / 700, ((k % 97) - 40) / 7));
  expect(createHash("sha256").update(values).digest("hex").slice(0, 16)).toBe("e058dee7c6cea297");
});
