import { expect, test } from "vitest";
import { simulate } from "../../../orchestrator/index.js";
import { packagePath } from "../../../orchestrator/paths.js";
import { blastInBox, exactly, expandingCloud, radialSod, swingingCloud } from "../../stepping/physics.js";
import { drifting, expectHonest, randomTubes, randomWaves, refine, score, TUBE } from "./flows.js";

const reference = (name) => packagePath("benchmarks", "reference", `${name}.csv`);

test.each([
  ["200 shock tubes", randomTubes(2, 200)],
  ["30 smooth waves", randomWaves(2, 30)],
])("%s keep the promises of an accuracy", async (_, cases) => {
  const studies = [];
  for (const options of cases) studies.push(await refine(options));
  const { met, under, worst, near } = score(studies);
  expect(met).toBe(1);
  expect(under).toBeGreaterThan(0.95);
  expect(worst).toBeLessThan(2);
  expect(near).toBeGreaterThan(0.9);
});

const parting = [
  { rho: 1, u: 4, p: 0.4 },
  { where: "x < 0.5", rho: 1, u: -4, p: 0.4 },
];
const oblique = { rho: "1 + 0.2 * sin(2 * (x + y - z - t))", u: 1, v: 1, w: 1, p: 1 };

test.each(
  Object.entries({
    "the blast wave": { problem: "woodward-colella", accuracy: 1e-3 },
    "shu-osher": { problem: "shu-osher", accuracy: 1e-3 },
    "the vortex": { problem: "isentropic-vortex", accuracy: 1e-5 },
    "circular-sod": { problem: "circular-sod", accuracy: 1e-2, against: reference("circular-sod"), radial: [0, 0] },
    "a spherical blast": {
      problem: radialSod("spherical", { cells: 50 }),
      accuracy: 3e-4,
      against: reference("spherical-sod"),
    },
    "a cloud that expands in a sphere": { problem: expandingCloud("sphere"), accuracy: 1e-6 },
    "a cloud that swings in a well": { problem: swingingCloud("line"), accuracy: 1e-6 },
    "a wave in 3D": {
      problem: exactly(oblique, { t_end: 0.05, domain: { x: [0, 1], y: [0, 1], z: [0, 1] } }),
      accuracy: 1e-4,
      degree: 2,
    },
    "gas that parts into a vacuum": { problem: { ...TUBE, t_end: 0.08, initial: parting }, accuracy: 1e-3 },
    "a slab that is 1e-4 wide": {
      problem: drifting((x) => `abs(${x} - 0.4137) < 5e-5 ? 100 : 1`, 0.02),
      accuracy: 1e-3,
    },
  }),
)("the error is under the target, and near its estimate: %s", async (_, options) =>
  expectHonest(await refine(options)),
);

test("runs that agree because they all miss a narrow well are not taken for converged", async () => {
  const gravity = { potential: "-0.5 * exp(-((x - 0.4137) / 0.003)^2)" };
  const problem = { ...drifting(() => "1", 0.05), initial: { rho: 1, p: 1 }, gravity };
  const { met, truth } = await refine({ problem, accuracy: 1e-3 });
  // The "solution" here is the gas as it began. In balance alone, the well holds 2e-3 more of it.
  expect(met).toBe(true);
  expect(truth).toBeGreaterThan(2e-3);
});

test("cooling gas with tracers is within its estimate of a far finer run", async () => {
  const problem = blastInBox("line", { cooling: { function: "3 * sqrt(T)", floor: 0.05 } });
  const { solution } = await simulate(problem, { cells: 200, levels: 6, threads: 1 });
  expectHonest(await refine({ problem, accuracy: 1e-2, degree: 2, against: solution }));
});

test("shear layers that roll up are not met, and the budget ends the study", async () => {
  const { summary } = await simulate("shock-interface", { accuracy: 1e-5, budget: 5, threads: 1 });
  expect(summary).toMatchObject({ status: "finished", accuracy: { met: false } });
  expect(summary.accuracy.reason).toMatch(/budget/);
});
