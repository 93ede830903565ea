import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { checkHomologous, checkMovingFrames } from "./cold.js";
import { run, tube } from "./runs.js";

test.each([
  [1, 0],
  [2, 2],
  [4, 3],
])("a plane expansion at Mach 10,000 stays uniform and adiabatic: N = %i, %i levels", (degree, levels) =>
  checkHomologous({ geometry: "cartesian", mach: 1e4 }, { degree, levels }),
);

test("a flow looks the same from a frame that moves at up to Mach 1000", () => checkMovingFrames(6));

test("an expansion that stays under Mach 30 conserves its energy to round-off", async () => {
  const initial = [{ rho: 1, u: "x", p: 0.6 / 20 ** 2 }];
  const problem = {
    gamma: 5 / 3,
    t_end: 1,
    domain: { x: [0, 1] },
    boundary: { left: "wall", right: "outflow" },
    initial,
    mesh: { cells: 10 },
  };
  const { summary } = await run(problem, { degree: 1 });
  expect(summary.hypersonic).toBeUndefined();
  expect(summary.drift.energy).toBeLessThan(1e-13);
});

test("streams that part at Mach 34 within one subcell drive no shock", async () => {
  const [left, right] = [-40, 40].map((u) => ({ rho: 1, u, p: 1 }));
  const { field } = await run(tube(left, right, { x0: 0.5037, t_end: 0.008, mesh: { cells: 64 } }), { degree: 2 });
  expect(Math.max(...sample(field, 5000).rho)).toBeLessThan(1.02);
});

test("a run warns if cold gas has lost a notable share of its energy, and not if the mesh resolves it", async () => {
  const warningsOn = async (cells) => {
    const warnings = [];
    const initial = [{ rho: 1, v: "sin(8 * pi * x)", u: 0.5, p: 1e-8 }];
    const problem = { t_end: 1, domain: { x: [0, 1], y: [0, 1 / cells] }, boundary: "periodic", initial };
    await run(problem, { degree: 2, cells: [cells, 1], onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };
  expect(await warningsOn(6)).toEqual([expect.stringMatching(/^the total energy drifted by \d+\.\d%/)]);
  expect(await warningsOn(100)).toEqual([]);
});
