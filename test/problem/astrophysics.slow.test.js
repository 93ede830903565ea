// The built-in problems with radial symmetry, sources or three dimensions.

import { expect, test } from "vitest";
import { integrate, readHistory } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { frontAlong } from "../stepping/physics.js";
import { largest } from "../stepping/runs.js";
import { frontOf, meanOver, run } from "./hard-flows.js";

const path = scratch();
const sedovRadius = (time) => 1.1517 * time ** 0.4;

async function historyOf(name, options) {
  const out = path([name, ...Object.values(options)].join("-"));
  const { field } = await run(name, { ...options, out });
  const table = await readHistory(out);
  return { field, column: (key) => [...table.getChild(key).toArray()] };
}

test.each([{}, { degree: 2 }])(
  "sedov-spherical has its shock at the similarity solution's radius: %o",
  async (mesh) => {
    const { field } = await run("sedov-spherical", mesh);
    expect(Math.abs(frontAlong(field, [1], 2.5, 1) / sedovRadius(field.time) - 1)).toBeLessThan(0.005);
  },
);

test.each([
  [{}, 0.02],
  [{ levels: 0 }, 0.05],
])(
  "sedov-3d has its shock at the similarity solution's radius, along an axis and the diagonals: %o",
  async (mesh, bound) => {
    const { field } = await run("sedov-3d", { ...mesh, threads: 2 });
    const rays = [
      [1, 0, 0],
      [0, 1, 1],
      [1, 1, 1],
    ];
    expect(largest(rays, (ray) => frontAlong(field, ray, 2, 1) / sedovRadius(field.time) - 1)).toBeLessThan(bound);
  },
);

test("spherical-sod --preset fast has the error that it promises, and a first-order one without levels", async () => {
  const { summary } = await run("spherical-sod", { preset: "fast", threads: 2 });
  expect(summary.error.rho.l1).toBeLessThan(1.15e-3);
  const coarse = await run("spherical-sod", { preset: "fast", levels: 0 });
  expect(coarse.summary.error.rho.l1).toBeLessThan(1.5 * 1.15e-3 * 2 ** summary.settings.mesh.levels);
});

test.each([{}, { cells: 4 }])("taylor-green keeps its kinetic energy: %o", async (mesh) => {
  const kinetic = (await historyOf("taylor-green", mesh)).column("kinetic_energy");
  expect(kinetic[0] / (Math.PI ** 3 / 8)).toBeCloseTo(1, 2);
  expect(largest(kinetic, (energy) => energy / kinetic[0] - 1)).toBeLessThan(1e-3);
});

test.each([{}, { levels: 1 }])("rayleigh-taylor grows at the rate of linear theory: %o", async (mesh) => {
  const [seed, k] = [1e-4, 4 * Math.PI];
  const { field } = await run("rayleigh-taylor", { ...mesh, tEnd: 1.2, set: { seed } });
  // A flat interface that starts with the mode's velocity has that velocity times cosh(rate t).
  const growthAt = (y) =>
    meanOver([-0.25, 0.25], (x) => -2 * field.at(x, y)[2] * Math.cos(k * x)) / (seed * Math.exp(-k * Math.abs(y)));
  const rate = Math.acosh((growthAt(-0.08) + growthAt(0.08)) / 2) / field.time;
  expect(Math.abs(rate / Math.sqrt(k / 3) - 1)).toBeLessThan(0.05);
});

test.each([3, 4])(
  "supernova-remnant passes through Sedov's phase, and ends as a cold dense shell, on %i levels",
  async (levels) => {
    const { field, column } = await historyOf("supernova-remnant", { levels });
    expect(largest(column("ejecta_mass"), (mass) => mass / (5 * 1.989e33) - 1)).toBeLessThan(1e-4);
    // At 5,000 years little is radiated, and 72% of the similarity solution's energy is heat.
    const heat = column("thermal_energy");
    const ambientHeat = column("energy")[0] - 1e51;
    expect((heat[10] - ambientHeat) / 0.717e51).toBeCloseTo(1, 1);
    expect(column("energy").at(-1)).toBeLessThan(0.5e51);
    // No adiabatic shock compresses more than four times.
    expect(largest(field.rho) / field.rho.at(-1)).toBeGreaterThan(20);
  },
);

test.each([
  [0, 0.2],
  [1, 0.15],
])(
  "jet delivers its mass, and its head moves at about the speed that balances the ram pressures, on %i levels",
  async (levels, bound) => {
    const { field, solution } = await run("jet", { levels, tEnd: 1.5 });
    const speed = 6 * Math.sqrt(5 / 3 / 0.1);
    expect(integrate(solution, "rho * beam") / (Math.PI * 0.1 * speed * field.time)).toBeCloseTo(1, 1);
    const reach = frontOf([0, 21], (y) => field.stateAt(0.2, y).at(-1), 0.5);
    expect(Math.abs(reach / field.time / (speed / (1 + Math.sqrt(10))) - 1)).toBeLessThan(bound);
  },
);

test("the cloud keeps its mass, and gains the same speed in 3D as about an axis, on cells of one width", async () => {
  const tEnd = 0.3;
  const [ring, quarter] = [
    await historyOf("shock-cloud", { levels: 0, cells: [6, 18], tEnd }),
    await historyOf("shock-cloud-3d", { levels: 0, tEnd }),
  ];
  expect(largest(ring.column("cloud_mass"), (mass) => mass / ((40 * Math.PI) / 3) - 1)).toBeLessThan(1e-3);
  expect(largest(quarter.column("cloud_mass"), (mass) => mass / ((10 * Math.PI) / 3) - 1)).toBeLessThan(1e-3);
  const [round, solid] = [ring, quarter].map(({ column }) => column("cloud_speed").at(-1));
  expect(Math.abs(solid / round - 1)).toBeLessThan(0.05);
  const finer = await historyOf("shock-cloud", { levels: 1, cells: [6, 18], tEnd });
  expect(Math.abs(finer.column("cloud_speed").at(-1) / solid - 1)).toBeLessThan(0.1);
});
