import { expect, test } from "vitest";
import { describeRun } from "../../orchestrator/cli/report.js";
import { integrate, resume, simulate } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";

const path = scratch();

async function warned(start, options) {
  const warnings = [];
  const result = await start({ threads: 1, onWarning: (warning) => warnings.push(warning), ...options });
  return { ...result, warnings };
}
const run = (problem, options) => warned((settings) => simulate(problem, settings), options);
const numbersIn = (warning) => warning.match(/(?<= )\d[\d.e+-]*\d|(?<= )\d/g).map(Number);

/** A stream that enters a closed tube from the right. */
const tube = (u, p, t_end) => ({
  t_end,
  domain: { x: [0, 1] },
  boundary: { left: "wall", right: { rho: 1, u, p: 1 } },
  initial: { rho: 1, p },
  mesh: { cells: 10, levels: 1 },
  scheme: { degree: 2 },
});

const ATMOSPHERE = {
  t_end: 10,
  gamma: 5 / 3,
  domain: { x: [0, 3] },
  boundary: { left: "wall", right: "outflow" },
  initial: { rho: "exp(-x)", p: "exp(-x)" },
  gravity: { potential: "x" },
  mesh: { cells: 12 },
};

test.each([
  ["supersonic", -3, 60, 0.5],
  ["subsonic", -0.5, 1, 8],
])("a choked %s inlet is named, with the mass that passed it", async (_, u, p, t_end) => {
  const { warnings, solution } = await run(tube(u, p, t_end));
  expect(warnings).toEqual([expect.stringContaining("the inlet on boundary.right is choked")]);
  const [entered, prescribed, left = 0] = numbersIn(warnings[0]);
  expect(prescribed).toBeCloseTo(-u * t_end, 3);
  expect(entered - left).toBeCloseTo(integrate(solution, "rho") - 1, 2);
});

test("an inlet that sweeps the gas before it gets no warning", async () => {
  expect((await run(tube(-5, 1, 0.1))).warnings).toEqual([]);
});

test.each(["wall", "outflow"])("nor does a nozzle narrower than a cell, set in a %s", async (kind) => {
  const left = [{ kind }, { where: "abs(y - 0.47) < 0.04", rho: 1, u: 10, p: 1 }];
  const boundary = { left, right: "outflow", bottom: "wall", top: "wall" };
  const { warnings } = await run({
    ...tube(0, 1, 0.05),
    domain: { x: [0, 1], y: [0, 1] },
    boundary,
    mesh: { cells: 6 },
  });
  expect(warnings).toEqual([]);
});

test.each([["outflow"], [[{ kind: "wall" }, { where: "t > 0.1", kind: "outflow" }]]])(
  "an atmosphere that pours in through an open side gets a warning: %j",
  async (right) => {
    const { warnings, solution } = await run({ ...ATMOSPHERE, boundary: { left: "wall", right } });
    expect(warnings).toEqual([expect.stringContaining("gas pours in through boundary.right")]);
    const [entered, initial] = numbersIn(warnings[0]);
    expect(initial).toBeCloseTo(1 - Math.exp(-3), 3);
    expect(entered + initial).toBeCloseTo(integrate(solution, "rho"), 2);
  },
);

test("a stream that enters an open side from the start gets none", async () => {
  const { warnings } = await run({ ...tube(0, 1, 2), boundary: "outflow", initial: { rho: 1, u: 2, p: 1 } });
  expect(warnings).toEqual([]);
});

test.each([
  ["choked", tube(-3, 60, 0.5)],
  ["pouring", ATMOSPHERE],
])("a resumed run gives the same warning and drift as an unbroken one: %s", async (name, problem) => {
  const tEnd = problem.t_end / 2;
  const whole = await run(problem, { snapshots: [tEnd] });
  await run(problem, { tEnd, out: path(name) });
  const resumed = await warned((options) => resume(path(name), options), { tEnd: problem.t_end });
  expect(resumed.warnings).toEqual(whole.warnings);
  expect(resumed.summary.drift).toEqual(whole.summary.drift);
});

test("the report explains the energy's drift in hypersonic gas, and an isothermal gas has none", async () => {
  const { summary } = await run(tube(-5, 1, 0.01));
  const driftOf = (keys) => describeRun({ ...summary, ...keys }).match(/^drift.*/m)[0];
  expect(driftOf({})).toMatch(/energy [\d.e+-]+$/);
  expect(driftOf({ hypersonic: true })).toMatch(/energy \S+ \(cold hypersonic gas took its pressure from its entropy/);
  expect(driftOf({ settings: { ...summary.settings, sound_speed: 1, gamma: 1 } })).toMatch(/mass \S+$/);
});
