import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Field, InputError, integrate, sample } from "../../orchestrator/index.js";
import { bareProblem, syntheticSolution } from "./synthetic.js";

/** A flow whose conserved variables are polynomials of degree 3 at most along each axis, with its gradient. */
const flow = (x, y) => ({ rho: 5 + x + 0.5 * y, u: x - y, v: y ? 2 * x : 0, p: 9 + x * x * y + x });
const flowGradient = (x, y) => [1, 1, 2, 2 * x * y + 1, 0.5, -1, 0, x * x];
const plane = { domain: { x: [-1, 2], y: [1, 2] }, cells: [3, 2] };
const around =
  (x0, y0) =>
  ({ x, y, width }) =>
    Math.abs(x - x0) < width && Math.abs(y - y0) < width;
const between = (min, max) => fc.integer({ min: 0, max: 1e9 }).map((k) => min + (k / 1e9) * (max - min));

describe("on a 2D mesh of 20 levels", () => {
  const solution = syntheticSolution(bareProblem({ ...plane, levels: 20 }), flow, { split: around(0.3, 1.7) });
  const field = new Field(solution);
  const nearby = fc.tuple(between(-0.25, 0.25), between(-0.25, 0.25), fc.integer({ min: 0, max: 22 }));
  const points = nearby.map(([a, b, k]) => [0.3 + a / 2 ** k, 1.7 + b / 2 ** k]);

  test("a point lies in the cell that is found for it", () => {
    expect(field.level[field.locate(0.3, 1.7)]).toBe(20);
    const inside = (point) => {
      const cell = field.locate(...point);
      return point.every(
        (at, axis) => Math.abs(at - field.position(cell, axis)) <= 0.5000001 * field.width(cell, axis),
      );
    };
    fc.assert(fc.property(points, inside), { seed: 1, numRuns: 300 });
  });

  test("polynomial conserved variables give exact values and derivatives", () => {
    const exact = ([x, y]) => {
      const [state, gradient] = [field.at(x, y), field.gradient(x, y)];
      for (const [k, value] of Object.values(flow(x, y)).entries()) expect(state[k]).toBeCloseTo(value, 11);
      const rounding = 1e-11 / field.width(field.locate(x, y), 1);
      for (const [k, value] of flowGradient(x, y).entries())
        expect(Math.abs(gradient[k] - value)).toBeLessThan(rounding);
    };
    fc.assert(fc.property(points, exact), { seed: 2 });
  });

  test("the weights integrate polynomials exactly", () => {
    expect(integrate(solution, () => 1)).toBeCloseTo(3, 13);
    expect(integrate(solution, "rho")).toBeCloseTo(3 * (5 + 0.5 + 0.75), 12);
    expect(integrate(solution, "p")).toBeCloseTo(27 + 3 * 1.5 + 1.5, 12);
  });

  test("the domain's corners, and points beyond them, belong to the corner cells", () => {
    expect([field.locate(-1, 1), field.locate(-9, -9)]).toEqual([0, 0]);
    expect(field.at(2, 2)[0]).toBeCloseTo(8, 12);
    expect(field.at(7, 7)[0]).toBeCloseTo(8, 12);
  });

  test("samples run along x first, at the centres of the grid", () => {
    const { x, y, rho } = sample(field, [3, 2]);
    expect([...x]).toEqual([-0.5, 0.5, 1.5, -0.5, 0.5, 1.5]);
    expect([...y]).toEqual([1.25, 1.25, 1.25, 1.75, 1.75, 1.75]);
    expect(rho[5]).toBeCloseTo(5 + 1.5 + 0.875, 12);
  });
});

test("a troubled cell is constant on each subcell, and its gradient is their difference", () => {
  const problem = bareProblem({ cells: [2], degree: 2 });
  const field = new Field(syntheticSolution(problem, (x) => ({ rho: 1 + x, p: 1 }), { troubled: ({ x }) => x > 0.5 }));
  expect([...field.firstRow]).toEqual([0, 3, 8]);
  for (const x of [0.601, 0.699]) expect(field.at(x)[0]).toBeCloseTo(1.65, 14);
  expect(field.at(0.1)[0]).toBeCloseTo(1.1, 14);
  for (const x of [0.1, 0.51, 0.75, 1]) expect(field.gradient(x)[0]).toBeCloseTo(1, 12);
  expect(Object.keys(sample(field, 3))).toEqual(["x", "rho", "u", "p"]);
});

test("cells are found in astronomical units, far from the origin", () => {
  const problem = bareProblem({ domain: { x: [3e18, 3.1e18] }, cells: [7], levels: 20, degree: 9 });
  const state = (x) => ({ rho: (1e-24 * x) / 3e18, p: 1e-12 });
  const field = new Field(syntheticSolution(problem, state, { split: around(3.03e18, 0) }));
  expect(field.at(3.03e18)[0] / 1.01e-24).toBeCloseTo(1, 12);
});

test("a table with rows missing, and a grid of the wrong shape, are refused", () => {
  const solution = syntheticSolution(bareProblem(), () => ({ rho: 1, p: 1 }));
  for (const part of [solution.slice(0, 12), solution.slice(0, 15), solution.slice(1)]) {
    expect(() => new Field(part)).toThrow(/not a whole solution/);
  }
  expect(() => sample(solution, [4, 4])).toThrow(/the solution is 1D/);
  expect(() => sample(solution, 0)).toThrow(InputError);
  expect(() => integrate(solution, "mass")).toThrow(/Choose from rho/);
});
