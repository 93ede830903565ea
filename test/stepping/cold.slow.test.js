import { expect, test } from "vitest";
import { Field, resume, sample, simulate } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { onWorkers } from "../runtime/workers.js";
import { checkHomologous, checkMovingFrames, expectColdAccuracy } from "./cold.js";
import { bitsOf, largest, run } from "./runs.js";

const path = scratch();

test.each(["cartesian", "cylindrical", "spherical"].flatMap((geometry) => [2, 4].map((degree) => [geometry, degree])))(
  "a %s expansion stays uniform and adiabatic up to Mach 10,000, on 0 to 6 levels: N = %i",
  async (geometry, degree) => {
    for (const mach of [100, 1e3, 1e4]) {
      for (const levels of [0, 1, 2, 4, 6]) await checkHomologous({ geometry, mach }, { degree, levels });
    }
  },
);

test.each([2, 3, 4])("a spherical collapse at Mach 10,000 stays uniform and adiabatic: N = %i", async (degree) => {
  for (const levels of [0, 2])
    await checkHomologous({ geometry: "spherical", mach: 1e4, rate: -1 }, { degree, levels });
});

test.each([
  ["cartesian", 1],
  ["cartesian", 4],
  ["cylindrical", 4],
])("a %s expansion in two dimensions stays uniform and adiabatic: N = %i", (geometry, degree) =>
  checkHomologous({ geometry, planar: true, mach: 1e3 }, { degree, cells: 8, levels: 1 }),
);

test.each([{}, { degree: 4, levels: 6 }])("the ejecta of supernova-remnant expand freely: %o", async (options) => {
  const result = await run("supernova-remnant", { ...options, tEnd: 300 * 3.15576e7 });
  const { energy, ejected, radius, k_B, m_H, T0 } = result.summary.settings.parameters;
  const scale = 1 + (result.summary.time * Math.sqrt(((10 / 3) * energy) / ejected)) / radius;
  const exact = {
    rho: ejected / ((4 / 3) * Math.PI * (radius * scale) ** 3),
    T: (k_B * T0) / (0.6 * m_H) / scale ** 2,
  };
  // The reverse shock is then beyond 2 pc.
  expectColdAccuracy(result, (x) => (x < 1.8 * radius ? exact : undefined));
});

test.each([
  [2, 0],
  [2, 3],
  [4, 3],
])("gas that falls freely on a point mass heats adiabatically: N = %i, %i levels", async (degree, levels) => {
  const inflow = { rho: "x^-1.5", u: "-sqrt(2 / x)", p: "1e-8 * x^-2.5" };
  const problem = {
    gamma: 5 / 3,
    t_end: 2,
    domain: { geometry: "spherical", x: [0.1, 1] },
    boundary: { left: "outflow", right: inflow },
    gravity: { potential: "-1 / x" },
    initial: [inflow],
    mesh: { cells: 20 },
  };
  expectColdAccuracy(await run(problem, { degree, levels }), (x) => ({ rho: x ** -1.5, T: 1e-8 / x }));
});

function fallingCloud(p, levels) {
  const initial = [
    { rho: 1, p },
    { where: "0.11 < x < 0.33", rho: 100 },
  ];
  return {
    t_end: 1,
    domain: { x: [0, 1] },
    boundary: "periodic",
    gravity: { potential: "-2 * x" },
    initial,
    mesh: { cells: 20, levels },
  };
}

test.each([0, 2, 4])(
  "a cloud that falls to Mach 17,000 keeps its pressure and its density, on %i levels",
  async (levels) => {
    const { field } = await run(fallingCloud(1e-6, levels));
    expect(largest(field.p, (p) => p / 1e-6 - 1)).toBeLessThan(0.05);
    expect(largest(field.rho) / 100 - 1).toBeLessThan(0.02);
  },
);

test("a run that turns hypersonic has the same bits on two threads, and after a restart", async () => {
  const problem = { ...fallingCloud(1e-3, 1), t_end: 0.3, mesh: { cells: 400, levels: 1 } };
  const whole = await run(problem, { snapshots: [0.15] });
  const first = await onWorkers(() => simulate(problem, { threads: 2, tEnd: 0.15, out: path("fall") }));
  const { solution } = await resume(path("fall"), { threads: 1, tEnd: 0.3 });
  expect(first.summary.hypersonic).toBe(true);
  expect(bitsOf(Field.of(solution))).toEqual(bitsOf(whole.field));
});

test("a flow looks the same from a frame that moves at up to Mach 1000", () => checkMovingFrames(60));

test("a cold Keplerian ring with sharp edges stays where it is for three orbits", async () => {
  const { field } = await run(
    {
      t_end: 6 * Math.PI,
      domain: { geometry: "cylindrical", x: [0.5, 1.5] },
      boundary: "wall",
      gravity: { potential: "-1 / x" },
      initial: [
        { rho: 0.01, w: "1 / sqrt(x)", p: 1e-4 },
        { where: "abs(x - 1) < 0.113", rho: 1 },
      ],
      mesh: { cells: 20, levels: 2 },
    },
    { degree: 2 },
  );
  const { x, rho } = sample(field, 1000);
  const dense = x.filter((_, k) => rho[k] > 0.5);
  expect(largest([dense[0] - 0.887, dense.at(-1) - 1.113])).toBeLessThan(0.005);
});
