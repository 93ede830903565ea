import { expect, test } from "vitest";
import { quantityOf, sample } from "../../orchestrator/index.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { boxSolution, roundSolution } from "./flows.js";

const near = (values, digits = 11) => Array.from(values, (value) => expect.closeTo(value, digits));
const linear = boxSolution((x, y, z) => ({ rho: 2, u: -2 * y, v: 3 * z, w: 5 * x, p: 1 + z, dye: x }), {
  gas_constant: 4,
  parameters: { p0: 10 },
  time: 0.5,
});

test("a 3D grid runs along x fastest and along z slowest", () => {
  const { x, y, z, w, dye, ...others } = sample(linear, [2, 1, 3]);
  expect(Object.keys(others)).toEqual(["rho", "u", "v", "p"]);
  expect([...x]).toEqual([0.25, 0.75, 0.25, 0.75, 0.25, 0.75]);
  expect([...z]).toEqual([0.5, 0.5, 1.5, 1.5, 2.5, 2.5]);
  expect([[...y], [...w], [...dye]]).toEqual([Array(6).fill(1), near(x.map((at) => 5 * at)), near(x)]);
  expect(() => sample(linear, [2, 2])).toThrow("NXxNYxNZ");
});

test("a sample along a line has the distance, the coordinates, the variables and the fields", () => {
  const line = [
    [0, 0, 3],
    [1, 2, 1],
  ];
  const cut = sample(linear, 2, { line, fields: ["T", "p0 * t * dye"] });
  expect(Object.keys(cut).join()).toBe("s,x,y,z,rho,u,v,w,p,dye,T,p0 * t * dye");
  expect([...cut.s, ...cut.z, ...cut.T, ...cut["p0 * t * dye"]]).toEqual(
    near([0.75, 2.25, 2.5, 1.5, 3.5 / 8, 2.5 / 8, 1.25, 3.75]),
  );
  expect(() => sample(linear, 2, { line: [line[0], [1, 2, 4]] })).toThrow("must be a point of the domain");
  expect(() => sample(linear, 2, { line: [line[0], line[0]] })).toThrow("the same point");
  expect(() => sample(linear, 2, { line, radial: [0, 0, 0] })).toThrow("not both");
});

test("vorticity in 3D is the curl of the velocity", () => {
  const names = ["vorticity-x", "vorticity-y", "vorticity-z", "vorticity", "vorticity^2 / 2"];
  const limited = boxSolution((x, y, z) => ({ u: -2 * y, v: 3 * z, w: 5 * x }), { troubled: () => true });
  for (const solution of [linear, limited]) {
    expect(names.map((name) => quantityOf(solution, name)(0.7, 1.1, 2))).toEqual(near([-3, -5, 2, Math.sqrt(38), 19]));
  }
});

test("a field's name wins over a parameter's, and T is refused where a parameter hides the temperature", () => {
  const problem = bareProblem({ parameters: { T: 7, e: 5, speed: 3 } });
  const solution = syntheticSolution(problem, () => ({ rho: 2, u: -4, p: 1 }));
  const valueAt = (name) => quantityOf(solution, name)(0.5);
  expect(["internal-energy", "e", "speed", "temperature", "2 * speed"].map(valueAt)).toEqual(
    near([1.25, 1.25, 4, 0.5, 6]),
  );
  for (const name of ["T", "log10(T)", "p-T"]) expect(() => valueAt(name)).toThrow(/\bT\b.*parameter/);
});

const outflow =
  (centre) =>
  (...point) => {
    const [u, v, w] = centre.map((middle, axis) => point[axis] - middle);
    return { rho: 1, u, v, w, p: 1 + u ** 2 + (v ?? 0) ** 2 + (w ?? 0) ** 2, dye: 0 };
  };
const plane = bareProblem({ domain: { x: [-1, 1], y: [0, 2] }, cells: [5, 4] });

test.each([
  ["a plane", 2, [0.1, 0.9], (state) => syntheticSolution(plane, state)],
  ["a sphere in 1D", 3, [0], (state) => roundSolution("spherical", undefined, state)],
  ["an axisymmetric plane", 3, [0, 1], (state) => roundSolution("cylindrical", [0, 2], state)],
  ["a box", 3, [0, 0.9, 1.3], boxSolution],
])("shells in %s have the true-volume means of r and r²", (_, n, centre, make) => {
  const { r, p, "radial-velocity": speed } = sample(make(outflow(centre)), 12, { radial: centre });
  const mean = (power, a, b) => ((n / (n + power)) * (b ** (n + power) - a ** (n + power))) / (b ** n - a ** n);
  const whole = [...r].filter((middle) => middle + r[0] < 0.9).map((middle) => [middle - r[0], middle + r[0]]);
  expect(whole.length).toBeGreaterThan(3);
  expect([...speed.slice(0, whole.length)]).toEqual(
    near(
      whole.map((ends) => mean(1, ...ends)),
      3,
    ),
  );
  expect([...p.slice(0, whole.length)]).toEqual(
    near(
      whole.map((ends) => 1 + mean(2, ...ends)),
      3,
    ),
  );
  expect(p.every(Number.isFinite)).toBe(true);
});

test("a centre at a negative radius is refused", () => {
  const solution = roundSolution("cylindrical", [0, 1], () => ({}));
  expect(() => sample(solution, 4, { radial: [-0.5, 0] })).toThrow("x is a radius here");
});

test("a point outside a domain in cgs is refused, and the message writes its lengths with exponents", () => {
  const solution = syntheticSolution(bareProblem({ domain: { x: [0, 3e19] }, cells: [2] }), () => ({ rho: 1, p: 1 }));
  expect(() => sample(solution, 4, { line: [[0], [4e19]] })).toThrow(/is 4e\+19\. .* \[0, 3e\+19\]/);
});
