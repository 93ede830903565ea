// Trace elements and sets of species, for the quick and the slow tests.

import fc from "fast-check";
import { expect } from "vitest";
import { largest, run } from "./runs.js";

/** A top hat of the tracer `a`, which drifts through uniform gas. */
export function puff(amp, centre, halfWidth, outside = {}) {
  return {
    tracers: ["a", "b"],
    t_end: 0.3,
    domain: { x: [0, 1] },
    boundary: "periodic",
    initial: [
      { rho: 1, u: 1, p: 1, ...outside },
      { where: `abs(x - ${centre}) <= ${halfWidth}`, tracers: { a: amp } },
    ],
    mesh: { cells: 20, levels: 3 },
    scheme: { degree: 2 },
  };
}

/** Powers of two scale every sum and product exactly, so any difference is the scheme's. */
export function expectScaling(numRuns) {
  const cases = fc.record({
    power: fc.integer({ min: 1, max: 40 }),
    centre: fc.integer({ min: 100, max: 900 }),
    halfWidth: fc.constantFrom(0.002, 0.02, 0.09),
    p: fc.constantFrom(1, "x < 0.5 ? 5 : 1"),
    shape: fc.constantFrom("1", "exp(-30 * (x - 0.5)^2)"),
  });
  const property = fc.asyncProperty(cases, async ({ power, centre, halfWidth, p, shape }) => {
    const scaled = async (amp) => (await run(puff(`${amp} * ${shape}`, centre / 1000, halfWidth, { p }))).field;
    const [dye, trace] = [await scaled(1), await scaled(2 ** -power)];
    expect([...trace.level]).toEqual([...dye.level]);
    expect(largest(trace.variables.a, (a, k) => a * 2 ** power - dye.variables.a[k])).toBeLessThan(1e-9);
  });
  return fc.assert(property, { seed: 22, numRuns });
}

/** Tracers to add to the species a, b and c, in terms of those and of a coordinate s, and further sums that are 1. */
export const MIXTURES = {
  "a dye that overlaps them": { more: { d: "s < 0.4 ? 0.6 : 0.2" } },
  "a dye of its own": { more: { d: "abs(s - 0.41) < 0.05" } },
  "a copy of one": { more: { d: "B" } },
  "the complement of one": { more: { d: "1 - B" } },
  "a trace element": { more: { d: "1e-12 * (abs(s - 0.42) < 0.03)" } },
  "a second set": {
    more: { d: "s < 0.39", i: "0.39 <= s < 0.42", f: "0.42 <= s < 0.44", g: "s >= 0.44", h: "0.5 * (s < 0.41)" },
    sums: ["difg"],
  },
  "a set that shares one": {
    more: { d: "(1 - B) * (s < 0.38)", i: "(1 - B) * (s >= 0.38)", f: "A", g: "1 - A", h: "1e-7 * C" },
    sums: ["bdi", "fg", "ag"],
  },
};

/** Carries three species and a mixture through a shock and across levels. */
export async function expectSums(name, { shift = 0, plane = false, ...options } = {}) {
  const { more, sums = [] } = MIXTURES[name];
  const tracers = { a: "A", b: "B", c: "C", ...more };
  const s = `${plane ? "hypot(x - 0.5, y - 0.45) + 0.15" : "x"} + ${shift / 1000}`;
  const problem = {
    tracers: Object.keys(tracers),
    t_end: plane ? 0.1 : 0.4,
    domain: { x: [0, 1], ...(plane && { y: [0, 1] }) },
    boundary: "periodic",
    definitions: { s, A: "s < 0.4", B: "0.4 <= s < 0.43", C: "s >= 0.43" },
    initial: { rho: "1 + 2 * B", u: 1, p: "s < 0.25 ? 6 : 1", tracers },
    mesh: { cells: plane ? 8 : 20, levels: plane ? 1 : shift % 3 },
    scheme: { degree: 2 },
  };
  const { variables } = (await run(problem, options)).field;
  for (const set of ["abc", ...sums]) {
    const surplus = (_, k) => [...set].reduce((sum, tracer) => sum + variables[tracer][k], -1);
    expect(largest(variables.a, surplus), set).toBeLessThan(1e-6);
  }
  return variables;
}
