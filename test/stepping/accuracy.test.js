import { expect, test } from "vitest";
import { testAccuracy } from "./accuracy.js";
import { observedOrder, simpleWaveOrder } from "./order.js";
import { meanError, PAPER_SOD, run, sides } from "./runs.js";

testAccuracy("simd", (cells, degree, dimension) => dimension === 1 || (cells === 20 && degree <= 4));

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "a smooth wave converges at order N+1 with no cell limited, N = %i",
  async (degree) => {
    // Gentle and coarse at high degree, or the error would be round-off.
    const options = { degree, flux: "hllc", set: { amplitude: degree > 5 ? 0.1 : 0.2 } };
    expect(await observedOrder("density-wave", options, degree > 5 ? 3 : 20)).toBeGreaterThan(degree + 0.75);
  },
);

test.each([1, 2, 3, 4])("smooth flow converges at order N + 1 with Rusanov's flux, N = %i", async (degree) => {
  expect(await observedOrder("density-wave", { degree, flux: "rusanov" }, 60)).toBeGreaterThan(degree + 0.75);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "so does a simple wave, whose Taylor terms are nonlinear, N = %i",
  async (degree) => {
    expect(await simpleWaveOrder(1, { degree }, degree > 5 ? [4, 20] : 24)).toBeGreaterThan(degree + 0.6);
  },
);

test("a wave that enters through a changing boundary keeps its order", async () => {
  const wave = { rho: "1 + 0.1 * sin(2 * pi * (x - 3 * t))", u: 3, p: 1 };
  const boundary = { left: wave, right: wave };
  const problem = {
    name: "inlet",
    gamma: 1.4,
    t_end: 0.4,
    domain: { x: [0, 1] },
    boundary,
    initial: [wave],
    solution: wave,
    mesh: { cells: 1 },
  };
  expect(await observedOrder(problem, { degree: 4 }, 10)).toBeGreaterThan(4.75);
});

test.each([2, 4, 6, 8])(
  "sod on 10 cells with 2 levels is within 5 percent of 40 uniform cells, N = %i",
  async (degree) => {
    const adaptive = await run("sod", { degree, cells: 10, levels: 2 });
    const uniform = await run("sod", { degree, cells: 40, levels: 0 });
    expect(meanError(adaptive.field, PAPER_SOD) / meanError(uniform.field, PAPER_SOD)).toBeLessThanOrEqual(1.05);
  },
);

test("the vortex keeps its order while it crosses into a refined region", async () => {
  const region = { "mesh.adapt": false, "mesh.refine": [{ x: [0, 5], y: [0, 5] }] };
  expect(await observedOrder("isentropic-vortex", { degree: 3, levels: 1, tEnd: 1, set: region }, 20)).toBeGreaterThan(
    3.75,
  );
});

test("a smooth wave keeps its order through three levels", async () => {
  const region = { "mesh.adapt": false, "mesh.refine": [{ x: [0.4, 0.6] }] };
  expect(await observedOrder("density-wave", { degree: 4, levels: 2, flux: "hllc", set: region }, 20)).toBeGreaterThan(
    4.75,
  );
});

test("the time step is cfl 2 / ((N+1)(N+2)) over the summed rates, and the run lands on its end", async () => {
  const initial = [{ rho: 1.4, u: 2, v: -1, p: 1 }];
  const box = {
    name: "still",
    gamma: 1.4,
    t_end: 0.37,
    domain: { x: [0, 1], y: [0, 2] },
    boundary: sides("periodic", 2),
    initial,
  };
  const { summary } = await run({ ...box, mesh: { cells: [4, 5] } }, { degree: 3 });
  const dt = (0.9 * 2) / (4 * 5) / (3 / 0.25 + 2 / 0.4);
  expect(summary.steps).toBe(Math.ceil(0.37 / dt));
  expect(summary.time).toBe(0.37);
});

test("waves that run along x in one place and along y in another do not add up in the step", async () => {
  // A shear flow with a sound speed of 1, where u and v each reach 3, and u + v is 3 everywhere.
  const [u, v] = ["3 * cos(pi * (x + y))^2", "3 * sin(pi * (x + y))^2"];
  const problem = { t_end: 0.1, domain: { x: [0, 1], y: [0, 1] }, boundary: "periodic", mesh: { cells: 32 } };
  const { summary } = await run({ ...problem, initial: [{ rho: 1.4, u, v, p: 1 }] }, { degree: 4 });
  const steps = 0.1 / ((0.9 * 2) / (5 * 6) / (32 * (3 + 2)));
  expect(summary.steps / steps).toBeGreaterThan(1);
  // Within one cell they vary by 3 * 2π / 32.
  expect(summary.steps / steps).toBeLessThan(1 + (6 * Math.PI) / 32 / 5);
});
