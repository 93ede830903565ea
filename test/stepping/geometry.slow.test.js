import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { expandingCloud, expectConservation, expectRest, frontAlong, orderOf, radialSod } from "./physics.js";
import { largest, meanError, PLAIN, referenceDensity, run } from "./runs.js";

const OTHERS = [
  ["cylinder", { degree: 2 }],
  ["sphere", { degree: 1 }],
  ["sphere", { degree: 5, cells: 11, ...PLAIN, detector: "strict" }],
  ["axisymmetric", { degree: 3, kernel: "simd-picard" }],
];

// HLLC and THINC keep the tracers' edges, and so their cells limited.
test.each(OTHERS)("uniform gas stays at rest: %s, %o", (shape, options) =>
  expectRest(shape, { ...options, flux: "hllc", slope: "thinc" }),
);

test.each(OTHERS)("a closed %s conserves: %o", (shape, options) => expectConservation(shape, options));

test.each([
  ["cylinder", 2, 8],
  ["cylinder", 4, 4],
  ["sphere", 1, 16],
  ["sphere", 4, 4],
  ["axisymmetric", 4, 4],
])("an expanding cloud converges at order N + 1: %s, N = %i", async (shape, degree, cells) => {
  expect(
    await orderOf(expandingCloud(shape), { degree, detector: degree > 1 ? "shock-aware" : "positivity" }, cells),
  ).toBeGreaterThan(degree + 0.7);
});

test("an expanding cloud converges across a level boundary that meets the axis", async () => {
  const mesh = { cells: 1, levels: 1, adapt: false, refine: [{ x: [0, 0.5], y: [0, 0.5] }] };
  expect(await orderOf(expandingCloud("axisymmetric", { mesh }), { degree: 2 }, 8)).toBeGreaterThan(2.7);
});

test("a cylindrical blast matches its reference", async () => {
  const { field } = await run(radialSod("cylindrical", { cells: 50, levels: 7 }));
  expect(meanError(field, referenceDensity("circular-sod"))).toBeLessThan(1e-4);
});

test("a sphere in two dimensions matches its reference, and stays round", async () => {
  const { field } = await run(radialSod("cylindrical", { cells: [8, 16], levels: 3 }, [-1, 1]));
  const reference = referenceDensity("spherical-sod");
  const { x, y, rho } = sample(field, [500, 1000]);
  const errors = rho.map((value, k) => Math.abs(value - reference(Math.min(1, Math.hypot(x[k], y[k])))));
  expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(1.5e-3);

  const subcell = 1 / 8 / 8 / 5;
  for (const level of [0.15, 0.26]) {
    const radii = [
      [0, 1],
      [0, -1],
      [0.02, 1],
      [1, 1],
      [1, 0],
    ].map((ray) => frontAlong(field, ray, level, 1));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1.5 * subcell);
  }
});

test.each([2, 4])("Noh's spherical implosion reaches a density of 64, N = %i", async (degree) => {
  const { field } = await run(
    {
      name: "noh",
      gamma: 5 / 3,
      t_end: 0.6,
      domain: { geometry: "spherical", x: [0, 1] },
      boundary: { left: "axis", right: { rho: "(1 + t)^2", u: -1, p: 1e-6 } },
      initial: [{ rho: 1, u: -1, p: 1e-6 }],
      mesh: { cells: 50, levels: 4 },
    },
    { degree },
  );
  const { x, rho } = sample(field, 1000);
  expect(largest(rho, (value, k) => (x[k] > 0.05 && x[k] < 0.195 ? value / 64 - 1 : 0))).toBeLessThan(0.03);
  expect(Math.abs(frontAlong(field, [1], 40, 1) / 0.2 - 1)).toBeLessThan(0.01);
});

test.each([
  ["spherical", 1],
  ["spherical", 2],
  ["spherical", 4],
  ["cylindrical", 2],
  ["cylindrical", 4],
])("sound that crosses the axis again and again does not grow at cfl = 1: %s, N = %i", async (geometry, degree) => {
  const problem = {
    t_end: 50,
    domain: { geometry, x: [0, 1] },
    boundary: "wall",
    initial: [{ rho: 1, p: "1 + 1e-6 * cos(20 * x)" }],
    mesh: { cells: 12 },
  };
  const { field, summary } = await run(problem, { degree, cfl: 1, detector: "positivity" });
  expect(summary.troubledFraction).toBe(0);
  expect(largest(field.u)).toBeLessThan(2e-5);
});
