import { expect, test } from "vitest";
import { Field, simulate } from "../../orchestrator/index.js";
import { greatestMach } from "./physics.js";
import { largest, run } from "./runs.js";

async function greatestMachOver(problem) {
  const { snapshots } = await simulate(problem, { threads: 1, snapshots: 10 });
  return Math.max(...snapshots.map((snapshot) => greatestMach(Field.of(snapshot))));
}

test("a coarse isothermal sphere is stirred no more beside an axis than in a plane", async () => {
  const sphere = (geometry) => ({
    gamma: 5 / 3,
    t_end: 200,
    boundary: "wall",
    definitions: { R: "hypot(x, y)", phi: "R > 1 ? -1 / R : -1 + 1.5 * (R^2 - 1) - 2 / 3 * (R^3 - 1)" },
    domain: { geometry, x: [0, 2], y: [0, 2] },
    initial: [{ rho: "exp(-10 * (phi + 1))", p: "exp(-10 * (phi + 1)) / 10" }],
    gravity: { potential: "phi" },
    mesh: { cells: 8 },
  });
  const [axis, plane] = [await greatestMachOver(sphere("cylindrical")), await greatestMachOver(sphere("cartesian"))];
  expect(axis / plane).toBeLessThan(2);
  expect(axis).toBeLessThan(0.03);
});

test("an atmosphere whose temperature rises with height stays at rest", async () => {
  const p = "(1 + 3 * y)^-2";
  const problem = {
    gamma: 5 / 3,
    t_end: 100,
    domain: { x: [0, 0.5], y: [0, 2] },
    boundary: "wall",
    gravity: { potential: "6 * y" },
    initial: [{ p, rho: `${p} / (1 + 3 * y) * (1 + 1e-5 * cos(9 * x + y))` }],
    mesh: { cells: [2, 6] },
  };
  expect(await greatestMachOver(problem)).toBeLessThan(1e-3);
});

test("Noh's spherical implosion in two dimensions reaches a density of 64 beside the axis", async () => {
  const inflow = { rho: "(1 + t / hypot(x, y))^2", u: "-x / hypot(x, y)", v: "-y / hypot(x, y)", p: 1e-6 };
  const problem = {
    gamma: 5 / 3,
    t_end: 0.6,
    domain: { geometry: "cylindrical", x: [0, 0.25], y: [0, 0.25] },
    boundary: { left: "axis", bottom: "wall", right: inflow, top: inflow },
    initial: [{ ...inflow, rho: 1 }],
    mesh: { cells: 24 },
  };
  const { field } = await run(problem, { degree: 2 });
  // Nearer to the centre, every scheme leaves the gas too hot.
  const heights = [0.08, 0.1, 0.12, 0.14, 0.16, 0.18];
  for (const x of [0.001, 0.003, 0.005]) expect(largest(heights, (y) => field.at(x, y)[0] / 64 - 1)).toBeLessThan(0.03);
});
