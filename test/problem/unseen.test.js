import { expect, test } from "vitest";
import { warningsOf } from "../../orchestrator/problem/warnings.js";
import { simulate } from "../../orchestrator/run/simulate.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { line, square } from "./support.js";

async function warningsFor(...blocks) {
  const warnings = [];
  const problem = line({ t_end: 0, parameters: { lit: 0 }, initial: [{ rho: 1, p: 1 }, ...blocks] });
  await simulate(problem, { threads: 1, onWarning: (message) => warnings.push(message) });
  return warnings;
}

test.each(["x > 7", "x == 0.4137", "0.6 < x < 0.4"])("a block where %s gets a warning", async (where) => {
  expect(await warningsFor({ where, p: 2 })).toEqual([
    expect.stringContaining(`block 2 has no effect: where = "${where}"`),
  ]);
});

test("a block that a later one covers gets a warning", async () => {
  const warnings = await warningsFor({ where: "x < 0.2", p: 2 }, { where: "x < 0.3", p: 3 });
  expect(warnings).toEqual([expect.stringContaining("block 2 has no effect")]);
});

test.each(["lit", "abs(x - 0.4137) < 1e-7"])("a block where %s gets no warning", async (where) => {
  expect(await warningsFor({ where, p: 2 })).toEqual([]);
});

const INLET = { rho: 1, u: 3, p: 1 };

test.each([
  [["wall", { where: "y > 7", ...INLET }], [2]],
  [["wall", { where: "x > 0.5", ...INLET }], [2]],
  [["wall", { where: "t > 2", kind: "outflow" }], [2]],
  [["wall", { where: "y == 0.5", ...INLET }], [2]],
  [[{ where: "y < 0.5", ...INLET }, "wall"], [1]],
  [["wall", { where: "y < t / 2", ...INLET }, { where: "y < 0.6", kind: "outflow" }], [2]],
  [["wall", { where: "hypot(y - 0.37, t - 0.81) < 1e-6", ...INLET }], []],
  [["wall", { where: "lit", ...INLET }], []],
])("of the segments %j, these never apply: %j", (left, numbers) => {
  const boundary = { left, right: "wall", bottom: "wall", top: "wall" };
  expect(warningsOf(resolveProblem(square({ t_end: 1, parameters: { lit: 0 }, boundary })))).toEqual(
    numbers.map((number) => expect.stringContaining(`segment ${number} of boundary.left never applies`)),
  );
});
