import { expect, test } from "vitest";
import { integrate, measureError, sample } from "../../orchestrator/index.js";
import { observedOrder } from "./order.js";
import { expectFractions, orderOf, SHAPES } from "./physics.js";
import { bitsOf, largest, PLAIN, run } from "./runs.js";
import { expectAngularMomentumKept, rotatingColumn } from "./swirl.js";

function tube(left, right, t_end) {
  const initial = [right, { where: "x < 0.5", ...left }];
  return {
    sound_speed: 2,
    t_end,
    domain: { x: [0, 1] },
    boundary: "outflow",
    initial,
    solution: { exact: "riemann" },
    mesh: { cells: 25 },
  };
}

const TUBES = {
  "a shock and a rarefaction": tube({ rho: 1 }, { rho: 0.1 }, 0.1),
  "a jump of a million": tube({ rho: 1 }, { rho: 1e-6 }, 0.02),
  "two shocks": tube({ rho: 1, u: 6 }, { rho: 0.5, u: -4 }, 0.2),
  "two rarefactions": tube({ rho: 1, u: -8 }, { rho: 1, u: 8 }, 0.04),
};

test.each(
  Object.keys(TUBES).flatMap((name) => [
    [name, { degree: 2 }],
    [name, { degree: 4, ...PLAIN }],
  ]),
)("an isothermal tube with %s converges to the exact solution: %o", async (name, options) => {
  const errorAt = async (levels) => {
    const { field, solution } = await run(TUBES[name], { ...options, levels });
    return measureError(field).rho.l1 / integrate(solution, "rho");
  };
  const [coarse, fine] = [await errorAt(1), await errorAt(5)];
  // At first order, four more levels divide the error by 16.
  expect(coarse / fine).toBeGreaterThan(8);
  expect(fine).toBeLessThan(2e-3);
});

// A slow shock leaves sound waves behind it, which degree 4 does not damp.
test.each([
  [2, 5, 0.005],
  [4, 2, 0.03],
])("a shock at Mach 30 compresses the gas 900 times: N = %i, %i levels", async (degree, levels, ripples) => {
  // The gas hits a wall at M − 1 / M, and the shock leaves the wall at 1 / M.
  const inflow = { rho: 1, u: 1 / 30 - 30 };
  const problem = {
    sound_speed: 1,
    t_end: 9,
    domain: { x: [0, 1] },
    boundary: { left: "wall", right: inflow },
    initial: [inflow],
    mesh: { cells: 20, levels },
  };
  const { x, rho } = sample((await run(problem, { degree })).field, 1000);
  const shocked = rho.filter((_, k) => x[k] > 0.03 && x[k] < 0.27);
  expect(Math.abs(shocked.reduce((sum, value) => sum + value) / shocked.length / 900 - 1)).toBeLessThan(0.005);
  expect(largest(shocked, (value) => value / 900 - 1)).toBeLessThan(ripples);
  expect(Math.abs(x.findLast((_, k) => rho[k] > 450) - 0.3)).toBeLessThan(0.003);
});

test.each([
  [1, 2, "simd", 20],
  [1, 4, "simd", 10],
  [1, 2, "simd-picard", 20],
  [2, 2, "simd", 20],
])("a sound wave of finite amplitude converges at order N + 1: %iD, N = %i, %s", (dimension, degree, kernel, cells) => {
  // In a simple wave u = c ln(rho), and u is constant along the characteristics, whose speed is c + u.
  const norm = Math.sqrt(dimension);
  const speed = `0.1 * sin(2 * pi * (x${dimension === 2 ? " + y" : ""}))`;
  const problem = {
    sound_speed: 1,
    t_end: 0.4 / norm,
    domain: { x: [0, 1], ...(dimension === 2 && { y: [0, 1] }) },
    boundary: "periodic",
    initial: [{ rho: `exp(${speed})`, u: `${speed} / ${norm}`, ...(dimension === 2 && { v: `${speed} / ${norm}` }) }],
    mesh: { cells: 1 },
  };
  const exact = (x, y, t) => {
    let u = 0;
    for (let turn = 0; turn < 30; turn++) u = 0.1 * Math.sin(2 * Math.PI * (x + y - (1 + u) * norm * t));
    return { rho: Math.exp(u) };
  };
  return expect(observedOrder(problem, { degree, kernel }, cells, exact)).resolves.toBeGreaterThan(degree + 0.7);
});

test("an oblique shear layer, which leaves the density uniform, is refined and does not ring", async () => {
  const slip = "(mod(x + y, 1) < 0.5 ? 0.1 : -0.1)";
  const problem = {
    sound_speed: 1,
    t_end: 0.2,
    domain: { x: [0, 1], y: [0, 1] },
    boundary: "periodic",
    initial: [{ rho: 1, u: `1 + ${slip}`, v: `-${slip}` }],
    mesh: { cells: 8, levels: 2 },
  };
  const { field, summary } = await run(problem, { degree: 2 });
  expect(summary.levels[2].cells).toBeGreaterThan(0);
  expect(largest(sample(field, [300, 300]).v)).toBeLessThan(0.104);
});

function blob(shape) {
  const { domain, cells } = SHAPES[shape];
  return {
    sound_speed: 0.5,
    t_end: 0.3,
    tracers: ["inner", "outer"],
    domain,
    boundary: "wall",
    gravity: { potential: "x^2 + y" },
    initial: [
      { rho: 1, tracers: { outer: 1 } },
      { where: `hypot(x - 0.17, y - 0.45, ${domain.z ? "z - 0.4" : 0}) < 0.23`, rho: 30, u: 1, tracers: { inner: 1 } },
    ],
    mesh: { cells, levels: domain.z ? 1 : 2 },
    scheme: { degree: 2 },
  };
}

test.each(["axisymmetric", "cube"])(
  "a dense blob under gravity keeps its mass and its tracers in a closed %s",
  async (shape) => {
    const [before, after] = [await run(blob(shape), { tEnd: 1e-12 }), await run(blob(shape))];
    const change = (total) => integrate(after.solution, total) / integrate(before.solution, total) - 1;
    expect(largest(["rho", "rho * inner", "rho * outer"], change)).toBeLessThan(1e-12);
    expect(largest(Object.values(after.summary.drift))).toBeLessThan(1e-12);
    expectFractions(after.field);
  },
);

test("an atmosphere stays at rest across a level boundary, with cells that a tracer's edge keeps limited", async () => {
  const problem = {
    sound_speed: 2,
    t_end: 100,
    tracers: ["low"],
    domain: { x: [0, 10] },
    boundary: "wall",
    gravity: { potential: "4 * x" },
    initial: [{ rho: "exp(-x)", tracers: { low: "x < 4.9 ? 1 : 0" } }],
    mesh: { cells: 20, levels: 1, adapt: false, refine: [{ x: [2, 5] }] },
  };
  const { field, summary } = await run(problem, { degree: 4 });
  expect(summary.troubledFraction).toBeGreaterThan(0.01);
  expect(largest(field.u) / 2).toBeLessThan(1e-3);
  expect(bitsOf((await run(problem, { degree: 4, kernel: "scalar" })).field)).toEqual(bitsOf(field));
});

test("an isothermal gas swirls at order N + 1, and keeps its angular momentum", async () => {
  expect(await orderOf(rotatingColumn("cylinder", { sound_speed: 1 }), { degree: 2 }, 16)).toBeGreaterThan(2.7);
  await expectAngularMomentumKept("cylinder", { degree: 2 }, { sound_speed: 1 });
});
