import fc from "fast-check";
import { expect, test } from "vitest";
import { Scope } from "../../orchestrator/problem/expression/expression.js";
import { BINARY, FUNCTIONS } from "../../orchestrator/problem/expression/operators.js";
import { Extent, TIME } from "../../orchestrator/problem/expression/term.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { line } from "./support.js";

const compile = (text) => new Scope({ definitions: { r: "hypot(x, y)" } }, 3).compile(text, ["rho"]);
const named = (wanted) =>
  fc.constantFrom(...[...FUNCTIONS].filter(([, { arity }]) => wanted(arity)).map(([name]) => name));

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("x", "y", "t", "r", "x", "z", "1", "2", "3", "0.5", "(-2)"),
    fc.tuple(tie("formula"), fc.constantFrom(...BINARY.keys()), tie("formula")).map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(
        named((arity) => arity === 1),
        tie("formula"),
      )
      .map(([name, a]) => `${name}(${a})`),
    fc
      .tuple(
        named((arity) => arity !== 1),
        tie("formula"),
        tie("formula"),
      )
      .map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc.tuple(fc.constantFrom("-", "!"), tie("formula")).map(([sign, a]) => `(${sign}${a})`),
    fc.tuple(tie("formula"), tie("formula"), tie("formula")).map(([is, a, b]) => `(${is} ? ${a} : ${b})`),
  ),
}));

test("over any box, a formula keeps within its bounds, and its narrowed form has its values", () => {
  const side = fc.tuple(fc.integer({ min: -400, max: 400 }), fc.constantFrom(0.01, 0.3, 4));
  const property = fc.property(formula, fc.tuple(side, side, side, side), (text, sides) => {
    const extent = new Extent();
    for (const [k, [at, width]] of sides.entries()) extent.set(k, at / 101 + 0.001, at / 101 + 0.001 + width);
    const { at, low, high, nan, narrowed } = compile(text).over(extent);
    for (let n = 0; n < 12; n++) {
      const point = sides.map(([, width], k) => extent.low[k] + width * ((n * Math.sqrt(2 + k * k + k / 2)) % 1));
      const value = at(...point);
      const slack = Number.isFinite(value) ? 1e-12 * Math.abs(value) : 0;
      expect(Number.isNaN(value) ? nan : low <= value + slack && value - slack <= high).toBe(true);
      expect(narrowed.at(...point) + 0).toBe(value + 0);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ["x < 0.5 ? 1 : 2", 0b01],
  ["x < 2 ? sin(y) : floor(9 * y)", 0],
  ["r < 0.5 || y > 3", 0b11],
  ["x > -1 && mod(y, 0.4)", 0b10],
  ["y < sqrt(x - 2)", 0],
  ["abs(x - 0.5) + max(x, y)", 0],
  ["atan2(y - 0.5, x - 2)", 0b11],
])("in the unit square, %s may jump along the axes %d", (text, axes) => {
  expect(compile(text).over(new Extent().set(0, 0, 1).set(1, 0.01, 1).set(TIME, 0)).jumps).toBe(axes);
});

test.each([
  ["0.3 < t < 0.300001", [0.3, 0.300001]],
  ["t > 0 && t < 1", []],
  ["mod(t, 0.4) < 0.1", [0.1, 0.4, 0.5, 0.8, 0.9]],
  ["x < 2 * (t - 0.25)", [0.25]],
  [
    "sin(10 * t) > 0.99",
    [0, 1].flatMap((n) => [Math.asin(0.99), Math.PI - Math.asin(0.99)].map((a) => (a + 2 * Math.PI * n) / 10)),
  ],
])("a valve that is open where %s has its edges at %j", (where, times) => {
  const boundary = { left: ["wall", { where, rho: 1, p: 1 }], right: "wall" };
  const [{ edges }] = conditionsOf(resolveProblem(line({ boundary }))).sides;
  const found = [];
  for (let time = edges.first(0, 1); time < 1; time = edges.first(time, 1)) found.push(time);
  expect(found).toEqual(times.map((time) => expect.closeTo(time, 13)));
});
