import { expect, test } from "vitest";
import { onWorkers } from "../runtime/workers.js";
import { runBalanced } from "./balance.js";
import { atmosphere, ballInBox, blastInBox, greatestMach, orderOf, swingingCloud } from "./physics.js";
import { bitsOf, largest, run } from "./runs.js";

test("an isothermal atmosphere stays at rest for 100 crossings", async () => {
  expect(greatestMach((await run(atmosphere(100))).field)).toBeLessThan(1e-5);
});

test("a cloud that swings in a well converges at fifth order", async () => {
  expect(await orderOf(swingingCloud("line"), { degree: 4 }, 5)).toBeGreaterThan(4.7);
});

test("cold gas falls freely, though its own waves would allow one step for the whole fall", async () => {
  const problem = {
    t_end: 1,
    domain: { x: [0, 1] },
    boundary: "periodic",
    gravity: { potential: "-2 * x" },
    initial: [{ rho: "1 + 0.2 * sin(2 * pi * x)", p: 1e-5 }],
    solution: { rho: "1 + 0.2 * sin(2 * pi * (x - t^2))", u: "2 * t", p: 1e-5 },
    mesh: { cells: 16 },
  };
  const { summary } = await run(problem, { degree: 4 });
  expect(summary.error.rho.max).toBeLessThan(1e-5);
  expect(largest([summary.drift.mass, summary.drift.momentum])).toBeLessThan(1e-12);
  // The gas is hypersonic, so it takes its pressure from its entropy.
  expect(summary.drift.energy).toBeLessThan(1e-9);
});

test.each([
  [1, 80, 0],
  [1, 20, 2],
  [1e-4, 20, 0],
])("a dense cloud falls with the gas around it: p = %d, %i cells, %i levels", async (p, cells, levels) => {
  const { field } = await run({
    t_end: 1,
    domain: { x: [0, 1] },
    boundary: "periodic",
    gravity: { potential: "-2 * x" },
    initial: [
      { rho: 1, p },
      { where: "0.11 < x < 0.33", rho: 100 },
    ],
    mesh: { cells, levels },
  });
  expect(largest(field.rho) / 100 - 1).toBeLessThan(0.01);
  expect(largest(field.u, (u) => u / 2 - 1)).toBeLessThan(1e-3);
});

/** Uniform gas at T = 1, whose cooling time is `time` at first. */
function coolingBox(power, time, t_end) {
  return {
    gamma: 5 / 3,
    t_end,
    domain: { x: [0, 1] },
    boundary: "periodic",
    cooling: { function: `${0.75 / time} * T^(${power})`, floor: 0.01 },
    initial: [{ rho: 2, u: 0.3, p: 2 }],
    mesh: { cells: 4 },
    scheme: { degree: 2 },
  };
}

const STEP = 0.02;
test.each([-1, 0.5, 1, 2.5, 4].flatMap((power) => [30, 1, 1e-3, 1e-6].map((steps) => [power, steps])))(
  "uniform gas cools exactly by T^%d, with a cooling time of %d steps, also across levels",
  async (power, steps) => {
    const [time, t_end] = [steps * STEP, 10 * STEP];
    const { cooling, ...adiabatic } = coolingBox(power, time, t_end);
    const { field, summary } = await run({ ...adiabatic, cooling });
    const mesh = { cells: 8, levels: 2, adapt: false, refine: [{ x: [0.4, 0.6] }] };
    const refined = (await run({ ...adiabatic, cooling, mesh })).field;
    const free =
      power === 1 ? Math.exp(-t_end / time) : Math.max(0, 1 + ((power - 1) * t_end) / time) ** (1 / (1 - power));
    const exact = Math.max(0.01, free);
    expect(largest(field.p, (p, k) => p / field.rho[k] / exact - 1)).toBeLessThan(1e-4);
    expect(largest(refined.p, (p) => p / 2 / exact - 1)).toBeLessThan(1e-4);
    expect(largest(refined.rho, (rho) => rho / 2 - 1)).toBeLessThan(1e-6);
    expect(field.p.every((p, k) => p / field.rho[k] >= 0.01)).toBe(true);
    expect(summary.steps).toBeLessThanOrEqual((await run(adiabatic)).summary.steps);
    expect(summary.drift.energy).toBeLessThan(1e-12);
  },
);

test("stiff cooling leaves uniform gas at rest where limited cells meet another level", async () => {
  const gas = { rho: 1, p: 1 };
  const { field, summary } = await run(
    ballInBox("axisymmetric", gas, gas, {
      gravity: { potential: 0 },
      cooling: { function: "100 / T", floor: 0.01 },
      mesh: { cells: 6, levels: 1, adapt: false, refine: [{ y: [0, 0.5] }] },
    }),
  );
  expect(summary.troubledFraction).toBeGreaterThan(0.05);
  expect(greatestMach(field)).toBeLessThan(1e-6);
});

test("gas at Mach 300 cools as far as round-off lets it, and keeps its density", async () => {
  const wave = "1 + 0.1 * sin(2 * pi * x)";
  const { summary } = await run({
    ...coolingBox(0.5, 1e-3, 0.01),
    cooling: { function: "3000 * sqrt(T)" },
    initial: [{ rho: wave, u: 400, p: 1 }],
    solution: { rho: wave },
    mesh: { cells: 20 },
  });
  expect(summary.error.rho.l1).toBeLessThan(1e-3);
});

test("everything at once has the same bits on any threads, and its budget balances", async () => {
  const problem = blastInBox("axisymmetric", {
    gravity: { potential: "-1 / hypot(x, y - 0.3, 0.3)" },
    cooling: { function: "3 * sqrt(T)", floor: 0.05 },
    t_end: 0.1,
    mesh: { cells: 10, levels: 2 },
  });
  const [one, two] = [await runBalanced(problem), await onWorkers(() => run(problem, { threads: 2 }))];
  expect(bitsOf(two.field)).toEqual(bitsOf(one.field));
  expect(two.summary.drift).toEqual(one.summary.drift);
  expect(largest(Object.values(one.imbalances))).toBeLessThan(1e-12);
  expect(one.summary.drift.energy).toBeLessThan(1e-3);
});
