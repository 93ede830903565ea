import { expect, test } from "vitest";
import { resume } from "../../orchestrator/index.js";
import { withCheckpoint } from "../../orchestrator/results/checkpoint.js";
import { scratch } from "../results/scratch.js";
import { puff } from "./composition.js";
import { run } from "./runs.js";

const path = scratch();
const GAS = { rho: 1, u: 1, p: 1 };

const storedScales = (out) => withCheckpoint(path(out, "checkpoint.arrow"), ({ solver }) => solver.composition.scales);

test.each([
  ["an expression with loose bounds", { ...GAS, tracers: { a: "4e-9 * x * (1 - x)" } }],
  ["a region that holds only part of its range", [GAS, { where: "x < 0.1", tracers: { a: "1e-8 * x" } }]],
  ["a narrow peak", { ...GAS, tracers: { a: "1e-9 * exp(-((x - 0.313) / 1e-7)^2)" } }],
  ["a function", (x) => ({ ...GAS, tracers: { a: 1e-9 * Math.sin(3 * x) } })],
  // The middle node of a base cell lies at 0.325.
  ["a function's peak between the probes", (x) => ({ ...GAS, tracers: { a: 1e-9 * (Math.abs(x - 0.325) < 1e-6) } })],
])("a tracer's scale is its greatest fraction in %s", async (name, initial) => {
  await run({ ...puff(1, 0, 0), initial }, { tEnd: 1e-6, levels: 0, out: path(name) });
  const [a, b] = await storedScales(name);
  expect(a / 1e-9).toBeGreaterThan(0.999);
  expect(a / 1e-9).toBeLessThan(1.03);
  expect(b).toBe(0);
});

test("a run that is extended takes the scale of a tracer that a side gives later", async () => {
  const left = { ...GAS, tracers: { a: "t > 0.02 ? 1e-9 : 0" } };
  await run({ ...puff(0, 0, 0.1), boundary: { left, right: "outflow" } }, { tEnd: 0.01, out: path("late") });
  expect(await storedScales("late")).toEqual([0, 0]);
  await resume(path("late"), { tEnd: 0.03, threads: 1 });
  expect(await storedScales("late")).toEqual([1e-9, 0]);
});

test("a trace element starts on the same mesh as a dye", async () => {
  const levelsOf = async (amp) => [...(await run(puff(amp, 0.113, 0.002), { tEnd: 1e-9 })).field.level];
  expect(await levelsOf(1)).toContain(3);
  expect(await levelsOf(1e-12)).toEqual(await levelsOf(1));
});
