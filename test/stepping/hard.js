import fc from "fast-check";
import { expect } from "vitest";
import { solveRiemann } from "../../orchestrator/index.js";
import { exactDensity, largest, meanError, run, tube } from "./runs.js";

export function expectSound({ field, summary }) {
  expect(field.rho.every((rho, k) => rho > 0 && field.p[k] > 0 && Number.isFinite(rho + field.u[k] + field.p[k]))).toBe(
    true,
  );
  expect(largest([summary.drift.mass, summary.drift.momentum])).toBeLessThan(1e-12);
  // Cold gas at the edge of a vacuum takes its pressure from its entropy.
  expect(summary.drift.energy).toBeLessThan(summary.hypersonic ? 1e-3 : 1e-12);
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const states = fc.record({
  rho: between(-3, 3).map((e) => 10 ** e),
  p: between(-3, 3).map((e) => 10 ** e),
  mach: between(-3, 3),
});

const tubes = fc.record({
  sides: fc.tuple(states, states),
  gamma: between(1.05, 3),
  x0: between(0.45, 0.55),
  degree: fc.integer({ min: 1, max: 9 }),
  flux: fc.constantFrom("rusanov", "hllc"),
  slope: fc.constantFrom("minmod", "mc", "thinc", "thinc"),
  levels: fc.constantFrom(0, 2),
});

/**
 * Random shock tubes against their exact solutions. A captured wave is smeared over some cells, so the error is
 * bounded by the density's total variation times a few cell widths, however strong the waves are.
 */
export function checkRandomTubes(seed, numRuns) {
  const check = async ({ sides, gamma, x0, levels, ...scheme }) => {
    const [left, right] = sides.map(({ rho, p, mach }) => ({ rho, p, u: mach * Math.sqrt((gamma * p) / rho) }));
    const { leftWave, rightWave, star } = solveRiemann(left, right, gamma);
    const t_end = 0.3 / largest([leftWave.head, rightWave.head, star.u]);
    const cells = 64;
    const result = await run(tube(left, right, { x0, gamma, t_end, mesh: { cells: cells >> levels, levels } }), scheme);
    expectSound(result);
    const variation =
      Math.abs(left.rho - star.rhoLeft) + Math.abs(star.rhoLeft - star.rhoRight) + Math.abs(star.rhoRight - right.rho);
    const error = meanError(result.field, exactDensity(left, right, { x0, gamma, t_end }), 5000);
    const subcell = 1 / cells / (2 * scheme.degree + 1);
    expect(error).toBeLessThanOrEqual(1e-9 * left.rho + 10 * subcell * variation);
  };
  return fc.assert(fc.asyncProperty(tubes, check), { seed, numRuns, endOnFailure: true });
}
