import { rmSync, writeFileSync } from "node:fs";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { problemOf, resolveProblem, resume, simulate, sweep } from "../../orchestrator/index.js";
import { prepareProblem } from "../../orchestrator/run/prepare.js";
import { line, square, stateAt } from "../problem/support.js";
import { scratch } from "./scratch.js";

const path = scratch();

const aligned = (rows) => rows.map((row) => row.map((field) => String(field).padStart(24)).join("")).join("\n");
const fortran = (value) =>
  value.toExponential(15).replace(/e(.)(\d+)/, (_, sign, n) => `E${sign}${n.padStart(3, "0")}`);

/** A star with rho = 3 − r and T = 5 − 2 r, in the layout of MESA's profiles: from the surface inwards. */
const STAR = `${aligned([
  [1, 2, 3],
  ["model_number", "version_number", "star_age"],
  [7, '"r23.05"', fortran(1e9)],
  [],
  [1, 2, 3, 4, 5, 6, 7],
  ["zone", "logR", "logT", "logRho", "ye", "y", "velocity"],
  ...[2, 1.5, 1, 0.5, 1e-3].map((r, k) => [
    k + 1,
    ...[...[r / 2, 5 - 2 * r, 3 - r].map(Math.log10), 0.5, r / 4, -r].map(fortran),
  ]),
])}\n`;
const COLUMNS = { x: "10^logR * r_sun", rho: "10^logRho", T: "10^logT" };

function star(columns = COLUMNS, changes = {}, text = STAR) {
  writeFileSync(path("profile.data"), text);
  const initial = [
    { rho: 9, p: 9 },
    { file: path("profile.data"), columns },
  ];
  return line({ parameters: { r_sun: 2 }, gas_constant: 10, initial, ...changes });
}

async function open(problem, x = 0.75, y = 0) {
  const warnings = [];
  const prepared = await prepareProblem(resolveProblem(problem), (text) => warnings.push(text));
  return { state: stateAt(prepared.conditions.initial, x, y, 0, 6), warnings, problem: prepared.problem };
}

const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("a stellar model is read through expressions, whose T overrides an earlier block's p", async () => {
  const { state, warnings } = await open(star());
  expect(state.slice(0, 4)).toEqual(near([2.25, 0, 0, 2.25 * 10 * 3.5]));
  expect(warnings).toEqual([expect.stringMatching(/velocity u, so it is 0. These are passed over: "velocity"\./)]);
});

test("expressions may give a tracer, use a column's number and the coordinates, and give v across x", async () => {
  const columns = { v: "column_7", u: "speed", ...COLUMNS, He: "y" };
  const { state, warnings, problem } = await open(star(columns, { tracers: ["He"], definitions: { speed: "2 * x" } }));
  expect(state).toEqual(near([2.25, 1.5, -0.75, 78.75, 0, 0.1875]));
  expect([warnings, problem.velocities]).toEqual([[], ["u", "v"]]);
  expect((await open(star({ ...COLUMNS, v: "velocity" }))).state.slice(1, 3)).toEqual(near([0, -0.75]));
});

test.each([
  ["r/Rsun,log(rho),P [bar]\n", { x: "r_Rsun", rho: "10^log_rho", p: "P" }],
  ["# Model S\n# r  log rho  P (dyn cm-2)\n", { x: "r", rho: "10^log_rho", p: "P" }],
  ["# 1:r 2:lr 3:P\n", { x: "r", rho: "10^lr", p: "P" }],
  ["", { x: "column_1", rho: "10^column_2", p: "column_3" }],
])("the headings %j have names in expressions", async (header, columns) => {
  expect((await open(star(columns, {}, `${header}0,0,1\n1,1,5\n`))).state.slice(0, 4)).toEqual(near([7.75, 0, 0, 4]));
});

test("an Arrow grid is read through expressions too", async () => {
  const table = tableFromArrays({ R: [0, 10, 0, 10], Z: [0, 0, 10, 10], n: [1, 2, 3, 4] });
  writeFileSync(path("grid.arrow"), tableToIPC(table, "file"));
  const initial = { file: path("grid.arrow"), columns: { x: "R / 10", y: "Z / 10", rho: "2 * n" }, p: 1 };
  expect((await open(square({ initial }), 0.5, 0.25)).state[0]).toBeCloseTo(4, 12);
});

test.each([
  [undefined, 'no header names a column "x". Its columns are "zone" (1), "logR" (2)'],
  [{ ...COLUMNS, rho: "10^logrho" }, 'Did you mean "logRho"? Its columns are "zone" (1)'],
  [{ ...COLUMNS, rho: "column_8" }, "neither a parameter nor a column"],
  [{ ...COLUMNS, rho: 4 }, '"column_3" for the third column'],
  [{ ...COLUMNS, rho: "4" }, "uses no column"],
  [{ ...COLUMNS, rho: "logRho +" }, "cannot read initial[1].columns.rho"],
  [{ ...COLUMNS, rho: "logRho" }, "profile.data:7: rho is 0. It must be positive."],
  [{ ...COLUMNS, T: "logT" }, "profile.data:7: T is 0. It must be positive."],
  [{ ...COLUMNS, u: "1 / logR" }, 'profile.data:7: u = "1 / logR" is Infinity in this row'],
  [{ ...COLUMNS, x: "logR * x" }, "a coordinate that is not known there"],
  [{ ...COLUMNS, p: "ye" }, "has both p and T"],
  [{ ...COLUMNS, density: "ye" }, 'unknown key "density" in initial[1].columns'],
  [{ rho: "ye" }, "lacks x"],
  [{ ...COLUMNS, y: "y" }, "is 2D, and this problem is 1D"],
  [COLUMNS, "For the column, write column_3", { parameters: { r_sun: 2, logT: 1 } }],
  [COLUMNS, "needs the gas constant", { parameters: { r_sun: 2, gas_constant: 3 }, gas_constant: undefined }],
  [{ ...COLUMNS, v: "velocity" }, "no meaning in a sphere", { domain: { geometry: "spherical", x: [1, 2] } }],
  [{ x: "r", p: "10^log(T)" }, "For that column, write log_T", {}, "r T log(T)\n0 10 1\n1 10 1\n"],
  [{ x: "r", p: "P" }, "write column_2 or column_3", {}, "r P P\n0 10 1\n1 10 1\n"],
])("the columns %j are refused: %s", async (columns, message, changes, text) => {
  const problem = star(columns, changes, text);
  problem.initial[1].columns = columns;
  await expect(open(problem)).rejects.toThrow(message);
});

const RUN = { degree: 2, threads: 1 };

test("a problem with expressions is stored as version 3, measured, run again, and resumed without its file", async () => {
  const solution = { file: path("profile.data"), columns: COLUMNS, time: 0 };
  const problem = star(COLUMNS, { solution, domain: { x: [0.5, 1] }, boundary: "inflow" });
  const first = await simulate(problem, { ...RUN, tEnd: 0, out: path("star") });
  expect(first.solution.schema.metadata.get("aderdg.version")).toBe("3");
  expect(first.summary.error.p.max).toBeLessThan(1e-10);
  const whole = await simulate(problemOf(first.solution), { threads: 1, tEnd: 0.01 });
  rmSync(path("profile.data"));
  const resumed = await resume(path("star"), { threads: 1, tEnd: 0.01 });
  expect(resumed.solution.getChild("rho").toArray()).toEqual(whole.solution.getChild("rho").toArray());
});

test("a sweep varies a parameter of the expressions or an expression itself, and is continued", async () => {
  const problem = star(COLUMNS, { t_end: 0, domain: { x: [0.5, 1] }, history: {} });
  const vary = { r_sun: [2, 4], "initial.1.columns.rho": ["10^logRho", "2 * 10^logRho"] };
  const options = { ...RUN, vary, out: path("stars"), jobs: 1 };
  const { rows } = await sweep(problem, options);
  // The integral of 3 − 2 x / r_sun from 0.5 to 1.
  expect(rows.map(({ mass }) => mass)).toEqual(near([1.125, 2.25, 1.3125, 2.625]));
  expect((await sweep(problem, options)).rows).toEqual(rows);
});
