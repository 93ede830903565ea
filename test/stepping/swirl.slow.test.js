import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { exactly, orderOf, SHAPES } from "./physics.js";
import { bitsOf, largest, run } from "./runs.js";
import { expectAngularMomentumKept, innerLevel, rotatingColumn } from "./swirl.js";

const ofSwirl = (errors) => errors.w;

test.each([
  ["cylinder", 2, 16],
  ["cylinder", 4, 8],
  ["axisymmetric", 2, 8],
])(
  "a rigidly rotating column converges at order N + 1, with a level on the axis: %s, N = %i",
  async (shape, degree, cells) => {
    expect(await orderOf(rotatingColumn(shape), { degree }, cells)).toBeGreaterThan(degree + 0.7);
    expect(await orderOf(rotatingColumn(shape), { degree }, cells, ofSwirl)).toBeGreaterThan(degree + 0.7);
  },
);

test.each([
  [2, "simd", 16],
  [4, "simd", 4],
  [2, "simd-picard", 16],
])("a spinning cloud slows as it expands, at order N + 1: N = %i, %s", async (degree, kernel, cells) => {
  // With gamma = 2 the cloud's scale a obeys a'' = (2 + 3²) / a³, and its angular velocity is 3 / a².
  const squared = "(1 + 11 * t^2)";
  const rho = `exp(-x^2 / ${squared}) / ${squared}`;
  const solution = { rho, u: `11 * t * x / ${squared}`, w: `3 * x / ${squared}`, p: `${rho} / ${squared}` };
  const { domain } = SHAPES.cylinder;
  const problem = exactly(solution, {
    gamma: 2,
    t_end: 0.3,
    domain,
    boundary: { left: "axis" },
    mesh: innerLevel(domain),
  });
  expect(await orderOf(problem, { degree, kernel }, cells, ofSwirl)).toBeGreaterThan(degree + 0.7);
});

/** A ring around a unit point mass. Its own pressure gradient makes it turn a little faster inside and slower outside. */
function keplerianRing(keys) {
  const domain = { geometry: "cylindrical", x: [0.5, 1.5] };
  const rho = "exp(-8 * (x - 1)^2)";
  const solution = { rho, w: "sqrt(1 / x - 0.16 * x * (x - 1))", p: `0.01 * ${rho}` };
  return exactly(solution, {
    t_end: 2 * Math.PI,
    domain,
    gravity: { potential: "-1 / x" },
    mesh: innerLevel(domain),
    ...keys,
  });
}

test.each([
  [2, 16],
  [4, 8],
])("a Keplerian ring stays in orbit, at order N + 1 across a level boundary: N = %i", async (degree, cells) => {
  expect(await orderOf(keplerianRing(), { degree }, cells)).toBeGreaterThan(degree + 0.7);
});

test.each([
  [2, {}],
  [4, {}],
  [2, { sound_speed: 0.1 }],
])("ripples do not grow in a Keplerian ring over 15 orbits: N = %i, %o", async (degree, keys) => {
  const ring = keplerianRing(keys);
  if (keys.sound_speed) delete ring.solution.p;
  const stirredAfter = async (orbits) => {
    const { field, summary } = await run(ring, { degree, cells: 48 / degree, tEnd: 2 * Math.PI * orbits });
    expect(summary.troubledFraction).toBe(0);
    return largest(field.u);
  };
  expect(await stirredAfter(15)).toBeLessThan(3 * (await stirredAfter(1)));
});

test.each([
  ["cylinder", { degree: 2 }],
  ["cylinder", { degree: 4, flux: "rusanov", slope: "minmod", detector: "strict" }],
  ["axisymmetric", { degree: 1 }],
  ["axisymmetric", { degree: 2 }],
  ["annulus", { degree: 2, slope: "mc" }],
])("a swirling blast in a closed %s keeps its angular momentum: %o", (shape, options) =>
  expectAngularMomentumKept(shape, options),
);

test.each([1, 2])("a swirling blast that crosses fixed levels keeps its angular momentum: N = %i", (degree) => {
  const mesh = { cells: [6, 5], levels: 2, adapt: false, refine: [{ x: [0, 0.3], y: [0.5, 0.6] }] };
  return expectAngularMomentumKept("axisymmetric", { degree }, { mesh });
});

test("the scalar kernel has the same bits with swirl", async () => {
  const problem = rotatingColumn("cylinder", { mesh: { cells: 9, levels: 2 }, scheme: { degree: 2 } });
  problem.initial.push({ where: "x < 0.2", p: 10 });
  expect(bitsOf((await run(problem, { kernel: "scalar" })).field)).toEqual(bitsOf((await run(problem)).field));
});

test("a jump of the velocities across a tube rides with the gas, and does not ring", async () => {
  const { field } = await run({
    t_end: 0.3,
    domain: { x: [0, 1] },
    boundary: "outflow",
    initial: [
      { rho: 1, u: 1, p: 1 },
      { where: "x < 0.31", v: 0.5, w: -0.2 },
    ],
    mesh: { cells: 20, levels: 3 },
    scheme: { degree: 2 },
  });
  const { x, v, w } = sample(field, 2000);
  expect(largest(v, (value) => value - 0.25)).toBeLessThan(0.25 + 0.5 * 0.02);
  expect(largest(v, (value, k) => (Math.abs(x[k] - 0.61) > 0.02 ? value - (x[k] < 0.61 ? 0.5 : 0) : 0))).toBeLessThan(
    0.01,
  );
  expect(largest(w, (value, k) => value + 0.4 * v[k])).toBeLessThan(1e-4);
});
