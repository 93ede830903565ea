import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/results/integrate.js";
import { simulate } from "../../orchestrator/run/simulate.js";

async function start(where, refine = []) {
  const warnings = [];
  const problem = {
    t_end: 0,
    parameters: { lit: 0 },
    domain: { x: [0, 1] },
    boundary: "wall",
    initial: [
      { rho: 1, p: 1 },
      { where, p: 1 + 1e6 },
    ],
    mesh: { cells: 10, levels: 16, refine },
  };
  const { solution } = await simulate(problem, { threads: 1, onWarning: (message) => warnings.push(message) });
  return { warnings, excess: integrate(solution, "p") - 1 };
}

const SPOT = "abs(x - 0.4137) < 0.5e-6";

test("a hot spot that falls between the samples gets a warning", async () => {
  const { warnings, excess } = await start(SPOT);
  expect(excess).toBeCloseTo(0, 9);
  expect(warnings).toEqual([expect.stringMatching(/block 2 has no effect.*0\.4137.*mesh\.refine/)]);
});

test("a refined region finds the hot spot, with its energy", async () => {
  const { warnings, excess } = await start(SPOT, [{ x: [0.413699, 0.413701] }]);
  expect(excess).toBeCloseTo(1, 3);
  expect(warnings).toEqual([]);
});

test("a block that a parameter switches off gets no warning", async () => {
  expect((await start("lit")).warnings).toEqual([]);
});
