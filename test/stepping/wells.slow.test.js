import { expect, test } from "vitest";
import { swingingCloud } from "./physics.js";
import { largest, run } from "./runs.js";

test.each(["plane", "axisymmetric", "cube"])(
  "a quadratic potential keeps the total energy to round-off, net of the open sides of a %s",
  async (shape) => {
    const { summary } = await run(swingingCloud(shape), { degree: 2, cells: 4 });
    expect(summary.drift.energy).toBeLessThan(1e-12);
  },
);

test.each([
  ["two points", "hypot(abs(x) - 0.413, y - 0.137)"],
  ["a ring", "(hypot(x, y) - 0.413)"],
])("the mesh finds narrow wells at %s, and keeps their mirror symmetry", async (_, distance) => {
  const { field } = await run({
    t_end: 0.02,
    domain: { x: [-1, 1], y: [-1, 1] },
    boundary: "wall",
    initial: { rho: 1, p: 1 },
    gravity: { potential: `-exp(-(${distance} / 0.004)^2)` },
    mesh: { cells: 6, levels: 5 },
    scheme: { degree: 2 },
  });
  expect([largest(field.level), field.level.reduce((least, level) => Math.min(least, level))]).toEqual([
    5,
    expect.toBeOneOf([0, 1]),
  ]);
  expect(largest(field.rho)).toBeGreaterThan(1.3);
  for (const y of [0.01, 0.137, 0.14]) expect(field.stateAt(0.411, y)[0]).toBeCloseTo(field.stateAt(-0.411, y)[0], 10);
});
