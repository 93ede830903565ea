import fc from "fast-check";
import { expect, test } from "vitest";
import { Scope } from "../../orchestrator/problem/expression/expression.js";
import { power } from "../../orchestrator/problem/expression/power.js";
import { IN_TIME } from "../../orchestrator/problem/expression/term.js";
import { refusal } from "./support.js";

const NAMES = { gamma: 1.4, parameters: { a: 3, b: "2 * a" }, definitions: { r: "hypot(x, y)" } };
const compile = (text, names = NAMES) => new Scope(names, 2).compile(text, ["rho"]);
const evaluate = (text, names) => compile(text, names).at(3, 4, 0, 0.5);

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["-x**2", -9],
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["2^-x*8", 1],
  ["2 * x^2 + 1", 19],
  ["1 - 2 - x", -4],
  ["24 / x / y", 2],
  ["1e-1 + .4 + 1.E1 + 2.", 12.5],
  ["x < 4 && y > 4 || !(t == 0.5)", 0],
  ["x != 3 ? 1 : y >= 4 ? 2 : 3", 2],
  ["(x>1)?.5:1", 0.5],
  ["0 < x < 2", 0],
  ["0 < t <= x < y", 1],
  ["(0 < x) < 2", 1],
  ["(x > 1) * 5", 5],
  ["r + b + gamma", 12.4],
  ["min(y, x, 7) + max(x, y) + hypot(x, y, 12)", 20],
  ["floor(-t) + abs(-x) + sqrt(y) + mod(-x, y)", 5],
  ["atan2(x, x) * 4 - pi", 0],
  ["sin(x)^2 + cos(x)^2 + log(exp(t)) + tanh(0) + tan(pi / 4)", 2.5],
  ["2 × π − 2*pi\n + 1", 1],
])("%s is %d", (text, value) => {
  expect(evaluate(text)).toBeCloseTo(value, 13);
});

test.each([
  ["sqr(x)", 'unknown function "sqr". Did you mean "sqrt"?'],
  ["gama", 'unknown name "gama". Did you mean "gamma"?'],
  ["2x", "an operator is missing"],
  ["2 (x + 1)", "an operator is missing"],
  ["max(1 2)", "an operator is missing"],
  ["a(x + 1)", "Write a product as a*(...)"],
  ["0,5", "decimals with a point"],
  [",5", "comma"],
  ["x < 1 and y < 1", '"&&" for and'],
  ["x = 1", 'Write "=="'],
  ["x & y", 'Did you mean "&&"?'],
  ["sin(x, y)", "sin takes one argument, not 2"],
  ["(x + 1", "unclosed ("],
  ["x^", "exponent"],
  ["", "empty"],
  ["process.exit(1)", "rho"],
  ["constructor", 'unknown name "constructor"'],
  ["toString(1)", 'unknown function "toString"'],
  [`${"(".repeat(5000)}x${")".repeat(5000)}`, "nested more than 200 deep"],
  [`${"-".repeat(10_000)}x`, "nested more than 200 deep"],
  [`${"x?1:".repeat(4000)}0`, "nested more than 200 deep"],
  [`${"x+".repeat(9000)}x`, "more than 1000 operations deep"],
  ["x+".repeat(20_000), "longer than the limit of 20000"],
])("expression %# is refused with its cause", (text, cause) => {
  expect(refusal(() => compile(text))).toContain(cause);
});

test("expressions up to the limits work", () => {
  expect(evaluate(`${"(".repeat(200)}x${")".repeat(200)}`)).toBe(3);
  expect(evaluate(`${"x+".repeat(900)}x`)).toBe(2703);
});

test("a name that depends on itself is refused, and a chain of doublings costs one evaluation each", () => {
  expect(refusal(() => compile("a", { parameters: { a: "b", b: "a + 1" } }))).toContain('"a" depends on itself');
  const chain = (length) =>
    Object.fromEntries(Array.from({ length }, (_, i) => [`d${i}`, i ? `d${i - 1} + d${i - 1}` : "x"]));
  expect(evaluate("d100", { definitions: chain(101) })).toBe(3 * 2 ** 100);
  expect(refusal(() => compile("d4999", { definitions: chain(5000) }))).toContain("operations deep");
});

test("only an expression that reads t, itself or through a definition, depends on time", () => {
  const names = { definitions: { front: "x - t", place: "x" } };
  expect(["front < 0", "place < 0"].map((text) => (compile(text, names).uses & IN_TIME) !== 0)).toEqual([true, false]);
});

// Each operator's precedence and meaning. A tree is printed with only the brackets that mathematics needs.
const OPERATORS = {
  "+": [1, (a, b) => a + b],
  "-": [1, (a, b) => a - b],
  "*": [2, (a, b) => a * b],
  "/": [2, (a, b) => a / b],
  "^": [4, power],
};
const bracket = (node, least) => (node.rank < least ? `(${node.text})` : node.text);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc
      .constantFrom(["x", 3], ["y", 4], ["t", 0.5], ["2", 2], ["1.5", 1.5])
      .map(([text, value]) => ({ text, value, rank: 5 })),
    tie("tree").map((a) => ({ text: `-${bracket(a, 3)}`, value: -a.value, rank: 3 })),
    fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), tie("tree"), tie("tree")).map(([symbol, a, b]) => {
      const [rank, combine] = OPERATORS[symbol];
      const [left, right] = symbol === "^" ? [5, 3] : [rank, rank + 1];
      return { text: `${bracket(a, left)} ${symbol} ${bracket(b, right)}`, value: combine(a.value, b.value), rank };
    }),
  ),
}));

test("random formulas have the value of the tree that they were printed from", () => {
  const property = fc.property(tree, ({ text, value }) => Object.is(evaluate(text), value));
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("random text is a number or a refusal, and never a crash", () => {
  const token = fc.constantFrom(..."xyta12e.,()+-*/^<>=!&|?: []'\"_;é", "sin", "max", "this", "null", "true", "pi");
  const text = fc.oneof(fc.string({ unit: token, maxLength: 12 }), fc.string({ unit: "binary" }));
  const property = fc.property(text, (given) => {
    refusal(() => expect(evaluate(given)).toBeTypeOf("number"));
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});
