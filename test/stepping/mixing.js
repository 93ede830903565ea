// Advection neither mixes nor unmixes, so the mixed gas in a smooth layer must not shrink.

import fc from "fast-check";
import { expect } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { run } from "./runs.js";

/** Layers of density, or of a dye, that take `subcells` to go from 10% to 90%, carried once round a periodic box. */
export async function expectMixingKept({ subcells, degree, contrast, dye = false, oblique = false, u = 1 }) {
  const cells = Math.round((oblique ? 70 : 140) / (2 * degree + 1));
  const width = ((oblique ? Math.SQRT2 : 1) * subcells) / (cells * (2 * degree + 1)) / Math.log(9);
  const across = oblique ? "mod(x + y, 1)" : "x";
  const layer = `(tanh((${across} - 0.25) / ${width}) - tanh((${across} - 0.75) / ${width})) / 2`;
  const gas = { rho: dye ? 1 : `1 + ${contrast} * ${layer}`, u, p: 1, ...(oblique && { v: 0.3 }) };
  const problem = {
    t_end: 1 / Math.abs(u),
    domain: { x: [0, 1], ...(oblique && { y: [0, 1] }) },
    boundary: "periodic",
    ...(dye && { tracers: ["dye"] }),
    initial: [{ ...gas, ...(dye && { tracers: { dye: layer } }) }],
    mesh: { cells },
  };
  const share = dye ? "dye" : `((rho - 1) / ${contrast})`;
  const mixedAt = async (options) =>
    integrate((await run(problem, { degree, ...options })).solution, `${share} * (1 - ${share})`);
  expect((await mixedAt({})) / (await mixedAt({ tEnd: 1e-12 }))).toBeGreaterThan(0.95);
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);

export function checkRandomLayers(numRuns) {
  const layers = fc.record({
    subcells: between(5, 12),
    degree: fc.integer({ min: 1, max: 6 }),
    contrast: between(-1.5, 1).map((e) => 10 ** e),
    u: fc.constantFrom(1, -0.5, 3),
  });
  return fc.assert(fc.asyncProperty(layers, expectMixingKept), { seed: 2, numRuns, endOnFailure: true });
}
