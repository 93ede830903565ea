import { expect, test } from "vitest";
import { compileStateExpression } from "../../orchestrator/problem/expression/state-expression.js";
import { refusal } from "./support.js";

const cube = { domain: { x: [0, 1], y: [0, 1], z: [0, 1] }, gamma: 1.5, gas_constant: 4, tracers: ["dye"] };
const plane = {
  gamma: 1.4,
  domain: { x: [0, 1], y: [0, 1] },
  parameters: { T: 7, w: 8, z: 9 },
  definitions: { twice: "2 * T" },
};
const state = Float64Array.of(2, 3, 4, 16, 5, 0.25);
const evaluate = (problem, text) => compileStateExpression(problem, text, ["--field"]).at(state, 10, 20, 30, 40);

test("an expression reads the state, the temperature, the place and the time", () => {
  const names = "rho u v w p dye T x y z t gamma gas_constant".split(" ");
  expect(names.map((name) => evaluate(cube, name))).toEqual([2, 3, 4, 5, 16, 0.25, 2, 10, 20, 30, 40, 1.5, 4]);
  expect(compileStateExpression(cube, "dye * T + x", ["f"]).reads).toEqual(["dye", "T"]);
});

test("a parameter keeps its meaning unless it hides a variable that the expression names", () => {
  expect(evaluate(plane, "w + z + twice + rho")).toBe(33);
  expect(refusal(() => evaluate(plane, "log10(T)"))).toContain('"T" is a variable here, and parameters.T hides it');
});

test("an unknown name is refused with those that exist", () => {
  expect(refusal(() => evaluate({ gamma: 1.4, domain: plane.domain }, "w"))).toContain('a 2D problem has no "w"');
  expect(refusal(() => evaluate(cube, "cloud"))).toContain("The variables are rho, u, v, w, p, dye and T.");
});
