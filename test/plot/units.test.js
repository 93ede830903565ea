import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { plotSolutions, plotSweep, resolveProblem } from "../../orchestrator/index.js";
import { writeHistory } from "../../orchestrator/results/history.js";
import { writeTable } from "../../orchestrator/sweep/table.js";
import { still } from "../analysis/flows.js";
import { scratch } from "../results/scratch.js";
import { syntheticSolution } from "../results/synthetic.js";
import { curvesOf, textsOf } from "./pictures.js";

const path = scratch();
const svg = { format: "svg", width: 300, height: 100, fields: ["rho"] };

/** `speed` and the end time follow from `mach`. */
const problemOf = ({ mach = 1, domain = { x: [0, "100 * pc"] }, cells = 100 } = {}) =>
  resolveProblem({
    name: "wind",
    t_end: "300 * kyr / mach",
    parameters: { pc: 3.086e18, year: 3.156e7, kyr: "1000 * year", mach, speed: "mach * 1e6" },
    domain,
    boundary: "outflow",
    initial: { rho: 1, p: 1 },
    mesh: { cells },
  });
const solutionOf = (problem, rho = () => 1) => syntheticSolution(problem, still(rho), { time: problem.t_end });

test("the axes of profiles and maps, and the time in the title, are in the units that are asked for", async () => {
  const profile = await plotSolutions(solutionOf(problemOf()), { ...svg, lengthUnit: "pc", timeUnit: "kyr" });
  expect(textsOf(profile)).toEqual(expect.arrayContaining(["wind, t = 300 kyr", "x (pc)", "100"]));
  const square = solutionOf(problemOf({ domain: { x: [0, "100 * pc"], y: [0, "40 * pc"] }, cells: 2 }));
  const map = await plotSolutions(square, { ...svg, lengthUnit: "10 * pc", timeUnit: "1000 * year" });
  const texts = ["wind, t = 300 × (1000 * year)", "x (10 * pc)", "y (10 * pc)", "10", "4"];
  expect(textsOf(map)).toEqual(expect.arrayContaining(texts));
});

test("a power law in x is a straight line on logarithmic axes", async () => {
  const solution = solutionOf(problemOf(), (x) => 3.086e18 / x);
  const zoom = { x: [3.086e18, 3.086e20] };
  const [curve] = curvesOf(await plotSolutions(solution, { ...svg, zoom, log: true, logX: true, range: [0.01, 1] }));
  expect([curve[0][0], curve.at(-1)[0]]).toEqual([expect.closeTo(0, 2), expect.closeTo(300, 2)]);
  for (const [x, y] of curve) expect(y).toBeCloseTo(x / 3, 0);
  expect(await plotSolutions(solution, { ...svg, logX: true, mesh: true })).not.toMatch(/NaN|Infinity/);
});

test("a short logarithmic axis over several decades has its ticks at powers of ten", async () => {
  const picture = await plotSolutions(solutionOf(problemOf()), { ...svg, log: true, range: [3e-28, 2e-23] });
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["10⁻²⁶", "10⁻²⁴"]));
});

test.each([
  [{ lengthUnit: "parsec" }, {}, /--length-unit.*unknown name "parsec"/],
  [{ timeUnit: "-year" }, {}, /--time-unit.*above 0/],
  [{ logX: true }, { domain: { x: [-1, 1] } }, /negative x/],
  [{ logX: true }, { domain: { x: [1, 2], y: [1, 2] }, cells: 2 }, /not for a map/],
])("the options %j are refused for %j", async (options, problem, message) => {
  await expect(plotSolutions(solutionOf(problemOf(problem)), { ...svg, ...options })).rejects.toThrow(message);
});

test("a legend names the parameter that was varied, and not those that follow from it", async () => {
  const runs = [2, 3].map((mach) => solutionOf(problemOf({ mach })));
  expect(textsOf(await plotSolutions(runs, svg))).toEqual(expect.arrayContaining(["mach = 2", "mach = 3"]));
});

test("a sweep's histories share one plot, each in its own unit of time, without the cases that have none", async () => {
  const rows = [1, 2, 4].map((mach) => ({ case: `case${mach}`, mach, flux: "hllc" }));
  await writeTable({ folder: path(), varied: ["mach", "flux"], rows });
  for (const { case: name, mach } of rows.slice(0, 2)) {
    const problem = problemOf({ mach });
    mkdirSync(path(name));
    const columns = { t: Float64Array.of(0, problem.t_end), toString: Float64Array.of(0, mach) };
    await writeHistory(path(name, "history.arrow"), problem, columns);
  }
  const picture = await plotSweep(path(), { format: "svg", width: 300, history: ["toString"], timeUnit: "kyr / mach" });
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["toString", "t (kyr / mach)", "mach = 1", "mach = 2"]));
  const curves = curvesOf(picture);
  expect(curves.map((curve) => curve.at(-1)[0])).toEqual([300, 300]);
  const [slow, fast] = curves.map(([start, end]) => start[1] - end[1]);
  expect(fast / slow).toBeCloseTo(2, 3);
});
