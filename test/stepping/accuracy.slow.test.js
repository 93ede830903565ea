import { describe, expect, test } from "vitest";
import { VARIANTS } from "../../orchestrator/compiler/variants.js";
import { testAccuracy } from "./accuracy.js";
import { testAgreement } from "./agreement.js";
import { simpleWaveOrder } from "./order.js";
import { meanError, referenceDensity, run } from "./runs.js";

testAccuracy("simd", () => true);

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "an oblique simple wave converges at order N+1 with HLLC, N = %i",
  async (degree) => {
    expect(await simpleWaveOrder(2, { degree, flux: "hllc" }, degree > 5 ? [4, 14] : [12, 30])).toBeGreaterThan(
      degree + 0.6,
    );
  },
);

describe.each(Object.keys(VARIANTS))("the %s kernels", (kernel) => {
  if (kernel !== "simd")
    testAccuracy(kernel, (cells, degree, dimension) =>
      dimension === 1 ? degree !== 6 : cells === 20 && degree % 2 === 0,
    );
  if (kernel === "scalar") return;
  for (const degree of [2, 4, 8]) testAgreement(kernel, 1, degree);
  for (const degree of [2, 4, 6]) testAgreement(kernel, 2, degree);
});

// At its own ten levels the reference preset takes minutes, so `npm run bench -- slow-ratios` measures that.
test.each([
  [{ preset: "fast" }, 2.7e-3],
  [{ preset: "accurate" }, 1e-4],
  [{ preset: "reference", levels: 8 }, 1e-4],
])("the blast wave with %j is within %f", async (options, most) => {
  const { field } = await run("woodward-colella", options);
  expect(meanError(field, referenceDensity("woodward-colella"), 2_000_000)).toBeLessThanOrEqual(most);
});
