import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { measureError } from "../../orchestrator/analysis/error.js";
import { whyNoSolution } from "../../orchestrator/analysis/reference.js";
import { packagePath } from "../../orchestrator/paths.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { still, vortexSolution } from "./flows.js";

const path = scratch();
const uniform = still(() => 1);
const square = { x: [0, 1], y: [0, 1] };
const flat = (settings, options) => syntheticSolution(bareProblem(settings), uniform, options);

function expectNorms({ l1, l2, max }, expected, tolerance) {
  for (const [k, value] of [l1, l2, max].entries()) expect(Math.abs(value / expected[k] - 1)).toBeLessThan(tolerance);
}

test("an error of 1e-10 that changes sign within cells has the norms of a sine", () => {
  const wave = (x) => ({ rho: 1 + 1e-10 * Math.sin(14 * Math.PI * x) });
  const report = measureError(flat({ domain: { x: [-1, 2] }, cells: [10], degree: 4 }), wave);
  expectNorms(report.rho, [2e-10 / Math.PI, 1e-10 / Math.SQRT2, 1e-10], 1e-3);
  expect(Object.keys(report)).toEqual(["against", "rho"]);
});

test.each([1, 2])("in %dD the error of interpolation shows, though it is 0 at the nodes", (dimension) => {
  // In each cell, x² less its linear interpolant is h² (s² - 1/12), with s from -1/2 to 1/2.
  const cells = 200 / dimension ** 2;
  const mesh = dimension === 2 ? { domain: square, cells: [cells, cells] } : { cells: [cells] };
  const parabola = still((x) => 1 + x * x);
  const { rho } = measureError(syntheticSolution(bareProblem({ ...mesh, degree: 1 }), parabola), parabola);
  const norms = [1 / (9 * Math.sqrt(3)), 1 / Math.sqrt(180), 1 / 6].map((norm) => norm / cells ** 2);
  expectNorms(rho, norms, dimension === 2 ? 0.01 : 0.003);
});

test.each([1, 2])("in %dD a formula's jump inside a cell counts exactly, in any units", (dimension) => {
  const [length, density] = [3e18, 1e-24];
  const mesh =
    dimension === 2 ? { domain: { x: [0, length], y: [0, length] }, cells: [3, 3] } : { domain: { x: [0, length] } };
  const solution = syntheticSolution(
    bareProblem(mesh),
    still(() => density),
  );
  const { rho } = measureError(solution, (x) => ({ rho: (x < 0.00123 * length ? 3 : 1) * density }));
  expectNorms(rho, [0.00246 * density, 2 * Math.sqrt(0.00123) * density, 2 * density], 1e-9);
});

test("a shock that lies 3e-6 from a table's jump has the error of that displacement alone", () => {
  const problem = bareProblem({ cells: [4], levels: 15, degree: 6 });
  const split = ({ x, width }) => Math.abs(x - 0.5) < width;
  const solution = syntheticSolution(
    problem,
    still((x) => (x < 0.5 ? 6 : 1)),
    { split },
  );
  writeFileSync(path("jump.csv"), "x,rho\n0,6\n0.500003,6\n0.500003,1\n1,1\n");
  expectNorms(measureError(solution, path("jump.csv")).rho, [1.5e-5, 5 * Math.sqrt(3e-6), 5], 1e-8);
  writeFileSync(path("jump.csv"), "x,rho\n0,6\n0.5,6\n0.5,1\n1,1\n");
  expect(measureError(solution, path("jump.csv")).rho.max).toBeLessThan(1e-13);
});

test.each([1, 2])("in %dD a coarse result sees one subcell 20 levels down in another, and the reverse", (dimension) => {
  const domain = dimension === 2 ? square : { x: [0, 1] };
  const near = (x, y, reach) => Math.abs(x - 0.5) < reach && (dimension === 1 || Math.abs(y - 0.5) < reach);
  const subcell = 2 ** -21 / 5;
  const spike = still((x, y) => (x > 0.5 && (dimension === 1 || y > 0.5) && near(x, y, subcell) ? 1e14 + 1 : 1));
  const fine = syntheticSolution(bareProblem({ domain, cells: [2, 2], levels: 20, degree: 2 }), spike, {
    split: ({ x, y, width }) => near(x, y, width),
    troubled: ({ level }) => level === 20,
  });
  const coarse = flat({ domain, cells: [3, 7], degree: 3 });
  const volume = subcell ** dimension;
  for (const report of [measureError(coarse, fine), measureError(fine, coarse)]) {
    expectNorms(report.rho, [1e14 * volume, 1e14 * Math.sqrt(volume), 1e14], 1e-7);
  }
});

test.each(["x", "y"])("a contact that moves along %s leaves the error of the distance travelled", (axis) => {
  const [across, along] = axis === "x" ? ["u", "v"] : ["v", "u"];
  const problem = resolveProblem({
    t_end: 0.1,
    domain: square,
    boundary: "outflow",
    initial: [
      { rho: 1, [across]: 0.7, p: 1 },
      { where: `${axis} < 0.5`, rho: 3, [across]: 0.7, [along]: 5, p: 1 },
    ],
    mesh: { cells: [2, 2], levels: 0 },
    solution: { exact: "riemann" },
  });
  const start = (x, y) => ({ ...({ x, y }[axis] < 0.5 ? { rho: 3, [along]: 5 } : { rho: 1 }), [across]: 0.7, p: 1 });
  const report = measureError(syntheticSolution(problem, start, { time: 0.1 }));
  expectNorms(report.rho, [0.14, 2 * Math.sqrt(0.07), 2], 1e-12);
  expect(report[along].l1).toBeCloseTo(0.35, 12);
  expect(report[across].max + report.p.max).toBeLessThan(1e-12);
});

test("a problem's expressions are taken at the result's time", () => {
  const report = measureError(vortexSolution({ time: 1.5 }));
  for (const variable of ["rho", "u", "v", "p"]) expect(report[variable].max).toBeLessThan(2e-5);
});

test("a mismatch of time, domain or dimension is refused, unless the user allows for it", () => {
  const [solution, later, wider] = [flat(), flat({}, { time: 2 }), flat({ domain: { x: [0, 2] } })];
  expect(() => measureError(solution, later)).toThrow(/t = 0, and the other result at t = 2/);
  expect(measureError(solution, later, { anyTime: true }).rho.max).toBe(0);
  expect(() => measureError(solution, wider)).toThrow(/spans \[0, 1\], and the other result spans \[0, 2\]/);
  expect(() => measureError(wider, solution, { window: { x: [0, 1.5] } })).toThrow(/lies in both/);
  expect(measureError(wider, solution, { window: { x: [0, 1] } }).rho.max).toBeLessThan(1e-14);
  expect(() => measureError(solution, flat({ domain: square, cells: [2, 2] }))).toThrow(/is 2D/);
  writeFileSync(path("short.csv"), "x,p\n0,3\n0.1,3\n0.2,3\n");
  expect(() => measureError(solution, path("short.csv"))).toThrow(/spans only \[0, 0.2\]/);
  expect(measureError(solution, path("short.csv"), { window: { x: [0, 0.2] } }).p.l1).toBeCloseTo(2, 12);
  writeFileSync(path("timed.csv"), "t,x,rho\n2,0,1\n2,1,1\n");
  expect(() => measureError(solution, path("timed.csv"))).toThrow(/timed.csv at t = 2/);
  const early = syntheticSolution(builtIn("woodward-colella"), uniform);
  expect(() => measureError(early, packagePath("benchmarks", "reference", "woodward-colella.csv"))).toThrow(
    /t = 0.038/,
  );
  expect(() => measureError(solution, (x) => ({ rho: Math.sqrt(x - 0.5) }))).toThrow(/rho = NaN at x/);
  expect(() => measureError(solution)).toThrow(/has no \[solution\]/);
});

test("a problem's own solution holds only at its time, and until the boundary interferes", () => {
  expect(whyNoSolution(builtIn("woodward-colella"), 0.038)).toBeUndefined();
  expect(whyNoSolution(builtIn("woodward-colella"), 0.02)).toMatch(/at t = 0.038, and the result at t = 0.02/);
  // Sod's shock moves at 1.752, and so reaches the right wall at t = 0.285.
  const closed = builtIn("sod-classic", { set: { "boundary.left": "wall", "boundary.right": "wall" } });
  expect(whyNoSolution(closed, 0.28)).toBeUndefined();
  expect(whyNoSolution(closed, 0.29)).toMatch(/right side/);
});
