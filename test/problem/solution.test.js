import { expect, test } from "vitest";
import { solutionOf } from "../../orchestrator/problem/conditions/solution.js";
import { readTable } from "../../orchestrator/problem/tables/table.js";
import { warningsOf } from "../../orchestrator/problem/warnings.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { initialAt, line, refusal, square, stateAt } from "./support.js";

const exactAt = (problem, x, y, t) => stateAt((_x, _y, _z, out) => solutionOf(problem).at(x, y, 0, t, out));

test("the Riemann problem is read from the initial data, whatever has been set", () => {
  expect(solutionOf(builtIn("sod", { set: ["initial.1.p=50", "initial.0.u=-1", "initial.1.where=x<=0.3"] }))).toEqual({
    kind: "riemann",
    axis: 0,
    position: 0.3,
    left: { rho: 1, u: 0, v: 0, p: 50 },
    right: { rho: 1, u: -1, v: 0, p: 0.01 },
  });
  const alongY = square({ initial: { rho: "y < 0.7 ? 2 : 1", p: 1 }, solution: { exact: "Riemann" } });
  expect(solutionOf(resolveProblem(alongY))).toMatchObject({ axis: 1, position: 0.7, left: { rho: 2 } });
});

test.each([
  line({ initial: { rho: "1 + x", p: 1 } }),
  line({ initial: { rho: "0.4 < x < 0.6 ? 2 : 1", p: 1 } }),
  square({ initial: { rho: "x + y < 1 ? 2 : 1", p: 1 } }),
])("data %# are no Riemann problem, which is a warning", (input) => {
  const problem = resolveProblem({ ...input, solution: { exact: "riemann" } });
  expect(solutionOf(problem)).toBeUndefined();
  expect(warningsOf(problem)).toEqual([expect.stringContaining("not two uniform states")]);
});

test("a reference file keeps its time, and is dropped when the flow changes", () => {
  const { path, time } = solutionOf(builtIn("woodward-colella", { tEnd: 0.01, degree: 2, set: { gamma: 1.4 } }));
  expect(time).toBe(0.038);
  expect(stateAt(readTable(path).at, 0.99)[0]).toBeGreaterThan(0.3);
  expect(solutionOf(builtIn("woodward-colella", { set: { gamma: 1.5 } }))).toBeUndefined();
  expect(solutionOf(resolveProblem(line({ solution: { file: "a.csv" } }), { tEnd: 5 })).time).toBe(0.1);
});

test("the vortex is at (t, t), and back at the start after crossing the box", () => {
  const problem = builtIn("isentropic-vortex");
  const core = (1 - (25 * 0.4 * Math.E) / (8 * 1.4 * Math.PI ** 2)) ** 2.5;
  expect(exactAt(problem, -7, -7, 13)).toEqual([expect.closeTo(core, 14), 1, 1, expect.closeTo(core ** 1.4, 14)]);
  expect(exactAt(problem, 0.5, -1, 20)).toEqual(initialAt(problem, 0.5, -1));
});

test("Noh's solution tends to the classic plateau", () => {
  const problem = builtIn("noh", { set: { p0: 1e-14 } });
  expect(exactAt(problem, 0.199, 0, 0.6)).toEqual([expect.closeTo(4, 10), 0, Number.NaN, expect.closeTo(4 / 3, 10)]);
  expect(exactAt(problem, 0.201, 0, 0.6)[0]).toBe(1);
});

test("a solution of two kinds, or with a bad expression, is refused", () => {
  expect(refusal(() => resolveProblem(line({ solution: { exact: "riemann", rho: 1 } })))).toContain(
    "has exact and rho",
  );
  expect(refusal(() => resolveProblem(line({ solution: { rho: "z" } })))).toContain("solution.rho");
});
