import { expect, test } from "vitest";
import { RunError } from "../../orchestrator/errors.js";
import { IN_TIME } from "../../orchestrator/problem/expression/term.js";
import { prepareProblem } from "../../orchestrator/run/prepare.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { initialAt, line, refusal, square } from "./support.js";

const sidesOf = (input) => conditionsOf(resolveProblem(input)).sides;

const isSteady = ({ patch }) => !(patch.uses & IN_TIME);

/** The state at a point of a side, or the word for what holds there. */
function sideAt(side, x, y, t = 0) {
  const state = new Float64Array(4);
  const kind = side.patch.at(x, y, 0, t, state);
  return kind === "state" ? [...state] : kind;
}

test("a block with rho and p is a whole state, and any other changes only what it names", () => {
  const initial = [
    { rho: "x > 0.25 ? 1 : -1", u: 2, v: 3, p: 4 },
    { where: "x <= 0.25", rho: 5, p: 6 },
    { where: "x > 0.75", rho: 7 },
  ];
  const problem = resolveProblem(square({ initial }));
  expect([0.1, 0.5, 0.9].map((x) => initialAt(problem, x, 0.5))).toEqual([
    [5, 0, 0, 6],
    [1, 2, 3, 4],
    [7, 2, 3, 4],
  ]);
});

test("a fault too narrow to be found on loading is refused where it is met", () => {
  const problem = resolveProblem(square({ name: "spot", initial: { rho: 1, p: "x == 0.5 ? 0 : 1" } }));
  expect(refusal(() => initialAt(problem, 0.5, 0.25))).toMatch(/^spot: the initial pressure is 0 at x = 0.5, y = 0.25/);
});

test("the vortex sheets turn one way, and the printed table is their mirror image", () => {
  const quadrants = (as_printed) =>
    [
      [0.2, 0.8],
      [0.8, 0.8],
      [0.8, 0.2],
      [0.2, 0.2],
    ].map(([x, y]) => initialAt(builtIn("vortex-sheet", { set: { as_printed, p0: 0.5 } }), x, y));
  const printed = [
    [1, 0.75, -0.5, 0.5],
    [2, 0.75, 0.5, 0.5],
    [1, -0.75, 0.5, 0.5],
    [3, -0.75, -0.5, 0.5],
  ];
  expect(quadrants(1)).toEqual(printed);
  expect(quadrants(0)).toEqual([1, 0, 3, 2].map((i) => printed[i]));
});

test("inflow holds the initial state just inside its side, in any units", () => {
  for (const size of [1e-20, 1, 3e18]) {
    const initial = [
      { rho: 9, p: 9 },
      { where: `0 < x < ${size}`, rho: `x < ${size / 2} ? 1 : 2`, u: "t + 3", p: 1 },
    ];
    const [left, right] = sidesOf(line({ domain: { x: [0, size] }, boundary: "inflow", initial }));
    expect([isSteady(left), sideAt(left, 0, 0, 5), sideAt(right, size, 0)]).toEqual([true, [1, 3, 0, 1], [2, 3, 0, 1]]);
  }
});

test("the double Mach reflection's sides follow the shock and the wedge", () => {
  const [left, right, bottom, top] = conditionsOf(builtIn("double-mach")).sides;
  const behind = [8, 7.14471, -4.125, 116.5].map((value) => expect.closeTo(value, 5));
  expect([isSteady(left), right.kind, isSteady(bottom), isSteady(top)]).toEqual([true, "outflow", true, false]);
  expect([sideAt(left, 0, 0.5), sideAt(bottom, 0.16, 0), sideAt(bottom, 0.17, 0)]).toEqual([behind, behind, "wall"]);
  const foot = 1 / 6 + 5 / Math.sqrt(3);
  expect([sideAt(top, foot - 1e-6, 1, 0.2), sideAt(top, foot + 1e-6, 1, 0.2)]).toEqual([behind, [1.4, 0, 0, 1]]);
});

test("a side may change its kind in time", () => {
  const [gate] = sidesOf(line({ boundary: { left: ["reflecting", { where: "t > 1", kind: "open" }], right: "wall" } }));
  expect([isSteady(gate), sideAt(gate, 0, 0, 0.5), sideAt(gate, 0, 0, 1.5)]).toEqual([false, "wall", "outflow"]);
});

test("a side that is unphysical or uncovered is bad input at t = 0 and a failed run later", () => {
  const withLeft = (left) => square({ boundary: { left, right: "wall", bottom: "wall", top: "wall" } });
  expect(refusal(() => sidesOf(withLeft({ rho: "y - 0.5", p: 1 })))).toContain("the boundary's density is -");
  expect(refusal(() => sidesOf(withLeft({ where: "y < 0.5", kind: "wall" })))).toContain(
    "no segment of boundary.left covers",
  );
  expect(refusal(() => sidesOf(withLeft({ where: "y < 0.5", kind: "periodic" })))).toContain(
    "periodic only as a whole",
  );
  const [left] = sidesOf(withLeft({ rho: 1, p: "1 - t" }));
  expect(() => sideAt(left, 0, 0.25, 1.5)).toThrow(RunError);
  expect(() => sideAt(left, 0, 0.25, 1.5)).toThrow("pressure is -0.5 at t = 1.5, x = 0, y = 0.25 (boundary.left");
});

test("a stored problem says that its data were a function, and keeps its inflow to the bit without it", async () => {
  const initial = (x, y) => ({ rho: y < 0.3 ? 1 : 2, u: -0 * x, v: Math.sin(6 * y), p: 1 });
  const { problem, conditions } = await prepareProblem(resolveProblem(square({ boundary: "inflow", initial })));
  const stored = resolveProblem(JSON.parse(JSON.stringify(problem)), { tEnd: 2 });
  expect(stored.initial).toBe("function");
  const [left] = conditionsOf(stored).sides;
  for (const y of [0, 0.123, 0.3 - 1e-9, 0.3 + 1e-9, 0.777, 1]) {
    expect(sideAt(left, 0, y)).toEqual(sideAt(conditions.sides[0], 0, y));
    expect(sideAt(left, 0, y)).toEqual([initial(0, y).rho, 0, expect.closeTo(Math.sin(6 * y), 5), 1]);
  }
  expect(stored.inflow.bottom).toHaveLength(2);
  await expect(prepareProblem(stored)).rejects.toThrow("Pass it again");
});

test.each([
  [() => ({ rho: 1, p: -1 }), "the initial pressure is -1 at x = "],
  [() => ({ rho: 1, vx: 1, p: 1 }), 'must return { rho, u, v, p }, without "vx"'],
  [() => [1, 0, 1], "must return { rho, u, v, p }"],
  [() => undefined, "must return { rho, u, v, p }"],
])("initial function %# is refused", async (initial, message) => {
  await expect(prepareProblem(resolveProblem(line({ initial })))).rejects.toThrow(message);
});
