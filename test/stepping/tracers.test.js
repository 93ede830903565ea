import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { exactly, expectConservation, orderOf } from "./physics.js";
import { bitsOf, largest, run, SHARP, tube } from "./runs.js";

const TRACED = { tracers: ["inner", "outer"], scheme: { degree: 2 } };

test.each([{}, SHARP, { flux: "rusanov" }, { detector: "positivity" }, { detector: "strict" }])(
  "two tracers stay fractions that sum to 1, through shocks and levels: %o",
  (options) => expectConservation("line", options),
);

test.each([0, 2])("a thin shell and its core never add to more than all of the gas, with %i levels", async (levels) => {
  const { variables } = (
    await run({
      t_end: 0.4,
      domain: { x: [0, 1] },
      boundary: "wall",
      initial: [
        { rho: 1, p: 0.1 },
        { where: "x < 0.31", rho: 3, p: 20, tracers: { inner: 1 } },
        { where: "0.31 <= x < 0.37", tracers: { outer: 1 } },
      ],
      mesh: { cells: 20, levels },
      ...TRACED,
    })
  ).field;
  expect(largest(variables.inner, (fraction, k) => fraction + variables.outer[k]) - 1).toBeLessThan(1e-3);
});

test("a smooth tracer converges at third order", async () => {
  const solution = {
    rho: "1 + 0.3 * sin(5 * (x - t))",
    u: 1,
    p: 1,
    tracers: { inner: "0.5 + 0.4 * cos(7 * (x - t))" },
  };
  const problem = exactly(solution, { t_end: 0.5, domain: { x: [0, 1] }, ...TRACED });
  expect(await orderOf(problem, {}, 20, (errors) => errors.tracers.inner)).toBeGreaterThan(2.8);
});

test.each([0, 3])("an edge in uniform gas is as sharp as a contact, with %i levels", async (levels) => {
  const gas = { u: 1, p: 1 };
  const keys = { x0: 0.21, t_end: 0.6, mesh: { cells: 20, levels }, ...TRACED };
  const edge = await run(tube({ ...gas, rho: 1, tracers: { inner: 1 } }, { ...gas, rho: 1 }, keys));
  const contact = await run(tube({ ...gas, rho: 2 }, { ...gas, rho: 1 }, keys));
  const smear = (values, x) => values.reduce((sum, value, k) => sum + Math.abs(value - (x[k] < 0.81 ? 1 : 0)), 0);
  const [ours, theirs] = [edge, contact].map(({ field }) => sample(field, 20_000));
  expect(
    smear(ours.inner, ours.x) /
      smear(
        theirs.rho.map((rho) => rho - 1),
        theirs.x,
      ),
  ).toBeLessThan(1.1);
  expect(largest(edge.field.rho, (rho) => rho - 1)).toBeLessThan(1e-12);
});

test("a tracer that is the same everywhere changes no bit of the flow", async () => {
  const [left, right] = [
    { rho: 1, p: 1 },
    { rho: 0.125, p: 0.1 },
  ];
  const keys = { t_end: 0.2, mesh: { cells: 20 }, scheme: { degree: 2 } };
  const plain = await run(tube(left, right, keys));
  const tracers = { inner: 0.5 };
  const traced = await run(tube({ ...left, tracers }, { ...right, tracers }, { ...keys, ...TRACED }));
  expect(bitsOf(traced.field).slice(0, 3)).toEqual(bitsOf(plain.field));
});
