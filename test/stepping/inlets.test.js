import { expect, test } from "vitest";
import { Field, integrate, resume, simulate, solveRiemann } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { onWorkers } from "../runtime/workers.js";
import { bitsOf, largest, meanError, run, sides } from "./runs.js";

const path = scratch();

/** Gas at rest in a closed unit box, but for what is given of one side. */
function box(dimension, side, condition, keys) {
  return {
    domain: dimension === 1 ? { x: [0, 1] } : { x: [0, 1], y: [0, 1] },
    boundary: { ...sides("wall", dimension), [side]: condition },
    initial: { rho: 1, p: 1 },
    scheme: { degree: 2 },
    ...keys,
  };
}

const SPEED = 3 * Math.sqrt(1.4);

/** A Mach 3 shock that enters at `start`, as `rise` goes from 0 to 1, and runs for 0.15. */
function shock(start, levels, rise = `(t >= ${start})`) {
  const state = { rho: `1 + 20 / 7 * ${rise}`, u: `${SPEED} * 20 / 27 * ${rise}`, p: `1 + 28 / 3 * ${rise}` };
  return run(box(1, "left", state, { t_end: start + 0.15, mesh: { cells: 10, levels } }));
}

test("a shock that enters late is as sharp as one that is there from the start", async () => {
  const exact = (x) => (x < 0.15 * SPEED ? 27 / 7 : 1);
  const early = meanError((await shock(0, 6)).field, exact);
  for (const [start, rise] of [[1e-6], [0.05], [3], [0.05, "(1 + tanh((t - 0.05) / 1e-6)) / 2"]]) {
    const { field } = await shock(start, 6, rise);
    expect(meanError(field, exact)).toBeLessThan(1.3 * early);
    expect(largest(field.rho)).toBeLessThan(1.02 * (27 / 7));
  }
});

test("the levels resolve a smooth pulse that is far shorter than a base cell", async () => {
  const pulse = (t) => 1 + 0.1 * Math.exp(-(((t - 0.05) / 1e-3) ** 2));
  const left = { rho: "1 + 0.1 * exp(-((t - 0.05) / 1e-3)^2)", u: 2, p: 1 };
  const keys = { t_end: 0.1, initial: { rho: 1, u: 2, p: 1 }, mesh: { cells: 10, levels: 8 } };
  const problem = box(1, "left", left, keys);
  const { field } = await run({ ...problem, boundary: { left, right: "outflow" } });
  const area = 0.1 * 2e-3 * Math.sqrt(Math.PI);
  expect(meanError(field, (x) => pulse(0.1 - x / 2))).toBeLessThan(0.05 * area);
});

// Each inlet lets in gas of density 1 at speed 10 until t = 0.03. `s` runs along its side.
const INLETS = [
  ["a short pulse", 1, { where: "0.0113 < t < 0.0114" }, 1e-4],
  ["repeated pulses", 1, { where: "mod(t, 0.003) < 2e-4" }, 2e-3],
  ["a pulse within one state", 1, { rho: "abs(t - 0.01) < 5e-5 ? 1001 : 1" }, 0.13],
  ["a smooth pulse", 1, { rho: "1 + 1000 * exp(-((t - 0.01) / 1e-4)^2)" }, 0.03 + 0.1 * Math.sqrt(Math.PI)],
  ["a narrow nozzle", 2, { where: "abs(s - 0.5375) < 0.008" }, 0.016 * 0.03],
  ["a nozzle far narrower than a subcell", 2, { where: "abs(s - 0.41) < 1e-4" }, 2e-4 * 0.03],
  ["a nozzle with a profile", 2, { where: "abs(s - 0.3) < 0.04", rho: "2 - ((s - 0.3) / 0.04)^2" }, 0.004],
  ["a nozzle that opens briefly", 2, { where: "0.61 < s < 0.63 && 0.011 < t < 0.0112" }, 0.02 * 2e-4],
  ["a nozzle that moves", 2, { where: "abs(s - 0.3 - 7 * t) < 0.003" }, 0.006 * 0.03],
  ["a pulse that sweeps along the side", 2, { where: "0.01 < t - 1e-4 * s < 0.01002" }, 2e-5],
  ["an iris", 2, { where: "hypot((s - 0.43) / 0.01, (t - 0.01) / 1e-3) < 1" }, Math.PI * 1e-5],
];

test.each(INLETS)(
  "%s delivers its mass on every side, with or without levels",
  async (_, dimension, inlet, integral) => {
    for (const [k, side] of Object.keys(sides("wall", dimension)).entries()) {
      const state = { rho: 1, [k < 2 ? "u" : "v"]: k % 2 ? -10 : 10, p: 1, ...inlet };
      const mesh = { cells: 5, levels: [0, dimension === 1 ? 5 : 2, 1, 0][k] };
      const definitions = dimension === 1 ? {} : { s: k < 2 ? "y" : "x" };
      const problem = box(dimension, side, ["wall", state], { t_end: 0.03, mesh, definitions });
      const { solution, summary } = await run(problem, { flux: k % 3 ? "hllc" : "rusanov" });
      expect(Math.abs((integrate(solution, "rho") - 1) / (10 * integral) - 1)).toBeLessThan(0.01);
      expect(summary.drift.mass).toBeLessThan(1e-13);
    }
  },
);

test("gas at a higher pressure than an inlet can stand flows out through it", async () => {
  const keys = { t_end: 0.02, initial: { rho: 1, p: 100 }, mesh: { cells: 10, levels: 4 } };
  const { solution } = await run(box(1, "left", { rho: 1, u: 2, p: 1 }, keys));
  // The exact Riemann solution has this state on the side.
  const [rho, u] = solveRiemann({ rho: 1, u: 2, p: 1 }, { rho: 1, p: 100 }).at(0);
  expect(u).toBeLessThan(0);
  expect((integrate(solution, "rho") - 1) / (0.02 * rho * u)).toBeCloseTo(1, 0);
});

const NOZZLE = ["wall", { where: "abs(y - 0.5) < 0.02 + t && mod(t, 0.004) < 0.002", rho: 2, u: 10, p: 1 }];
const nozzle = box(2, "left", NOZZLE, { t_end: 0.01, mesh: { cells: 6, levels: 3 } });

test("a symmetric nozzle is refined to the finest level, and makes a symmetric jet", async () => {
  const { field } = await run(nozzle);
  expect([0.47, 0.53].map((y) => field.level[field.locate(0, y)])).toEqual([3, 3]);
  const heights = Array.from({ length: 200 }, (_, k) => (k + 0.37) / 2000);
  expect(largest(heights, (h) => field.at(0.031, 0.5 + h)[0] - field.at(0.031, 0.5 - h)[0])).toBeLessThan(1e-9);
});

test("a pulsed nozzle has the same bits on two threads and after a restart", async () => {
  const out = path("nozzle");
  const whole = await run(nozzle, { snapshots: [0.0051] });
  await onWorkers(() => simulate(nozzle, { threads: 2, tEnd: 0.0051, out }));
  const { solution } = await onWorkers(() => resume(out, { threads: 2, tEnd: 0.01 }));
  expect(bitsOf(Field.of(solution))).toEqual(bitsOf(whole.field));
});

test.each([0, 2])(
  "a nozzle on the axis delivers its mass and its tracer by true area, with %i levels",
  async (levels) => {
    const jet = { where: "x < 0.07", rho: 2, v: 10, p: 1, tracers: { inner: "x / 0.07" } };
    const domain = { geometry: "cylindrical", x: [0, 1], y: [0, 1] };
    const keys = { t_end: 0.01, domain, tracers: ["inner", "outer"], mesh: { cells: 6, levels } };
    const { solution } = await run(box(2, "bottom", ["wall", jet], keys));
    const mass = 20 * Math.PI * 0.07 ** 2 * 0.01;
    expect((integrate(solution, "rho") - Math.PI) / mass).toBeCloseTo(1, 2);
    expect(integrate(solution, "rho * inner") / mass).toBeCloseTo(2 / 3, 2);
  },
);

test.each([
  ["back", "x", "y", { w: 10, u: 1 }, 0],
  ["front", "y", "x", { w: -10, v: 1 }, 1],
  ["left", "z", "y", { u: 10, w: 1 }, 0],
  ["top", "z", "x", { v: -10, w: 1 }, 0],
])("a round, slanting pulse enters a cube at its place on the %s", async (side, a, b, velocity, levels) => {
  const jet = { where: `hypot(${a} - 0.41, ${b} - 0.57) < 0.13 && t < 0.0073`, rho: 2, p: 1, ...velocity };
  const { solution } = await run({
    t_end: 0.01,
    initial: { rho: 1e-6, p: 1e-7 },
    mesh: { cells: 4, levels },
    scheme: { degree: 2 },
    domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
    boundary: { ...sides("wall", 2), back: "wall", front: "wall", [side]: ["wall", jet] },
  });
  const mass = 20 * Math.PI * 0.13 ** 2 * 0.0073;
  const means = ["1", Object.keys(velocity)[1], b].map((of) => integrate(solution, `rho * ${of}`) / mass);
  expect(means).toEqual([1, 1, 0.57].map((mean) => expect.closeTo(mean, 2)));
});
