import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { Field, integrate, parseProblem, readHistory, resume, simulate, sweep } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";
import { expectHistory } from "./histories.js";
import { BLAST_TOML, WAVE } from "./problems.js";

const path = scratch();
const rowsIn = (file) => tableFromIPC(readFileSync(file)).toArray();
const HISTORY = { integrals: { moment: "rho * sin(2 * pi * x)" }, probes: { gauge: 0.33, end: 1 } };
const wave = (history) => ({ ...WAVE, gas_constant: 2, history: { ...HISTORY, ...history } });

function expectWave(rows) {
  for (const { t, ...row } of rows) {
    const rho = (x) => 1 + 0.2 * Math.sin(2 * Math.PI * (x - t));
    expect(row).toMatchObject({
      mass: expect.closeTo(1, 13),
      energy: expect.closeTo(1 / 0.4 + 0.5, 13),
      moment: expect.closeTo(0.1 * Math.cos(2 * Math.PI * t), 7),
      gauge_rho: expect.closeTo(rho(0.33), 5),
      gauge_u: expect.closeTo(1, 10),
      gauge_T: expect.closeTo(0.5 / rho(0.33), 5),
      end_rho: expect.closeTo(rho(1), 5),
    });
  }
}

test("a history follows a travelling wave at each base step, and changes no bit of it", async () => {
  const { history, summary, solution } = await simulate(wave(), { threads: 1 });
  const rows = history.toArray().map((row) => row.toJSON());
  expectWave(rows);
  expect([rows.length, rows[0].t, rows.at(-1).t]).toEqual([summary.steps + 1, 0, 0.25]);
  expect(summary.history).toEqual(rows.at(-1));
  const plain = await simulate(WAVE, { threads: 1 });
  expect(plain.solution.getChild("rho").toArray()).toEqual(solution.getChild("rho").toArray());
  expect(plain).not.toHaveProperty("history");
});

test("rows fall on the multiples of `every` and on each end, with no double at a snapshot", async () => {
  await simulate(wave({ every: 0.1 }), { threads: 1, out: path("every"), snapshots: 5 });
  const { history } = await resume(path("every"), { threads: 1, tEnd: 0.5 });
  expect([...history.getChild("t")]).toEqual([0, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5]);
  expectWave(rowsIn(path("every", "history.arrow")));
});

test("on an adaptive mesh with troubled cells, the last row is that of the solution", async () => {
  const points = Array.from({ length: 21 }, (_, k) => [k / 20, 0.45]);
  const probes = Object.fromEntries(points.map((point, k) => [`at${k}`, point]));
  const problem = { ...parseProblem(BLAST_TOML), history: { integrals: { kinetic: "rho * (u^2 + v^2)" }, probes } };
  const { solution, summary } = await simulate(problem, { threads: 1, tEnd: 0.02 });
  const field = new Field(solution);
  expect(new Set(points.map(([x, y]) => field.troubled[field.locate(x, y)])).size).toBe(2);
  expect(summary.history.kinetic).toBeCloseTo(
    integrate(solution, (rho, u, v) => rho * (u * u + v * v)),
    13,
  );
  for (const [k, [x, y]] of points.entries()) {
    const read = ["rho", "u", "v", "p"].map((name) => summary.history[`at${k}_${name}`]);
    expect(read).toEqual([...field.at(x, y)].map((value) => expect.closeTo(value, 12)));
  }
});

test.each([
  ["sphere", (4 * Math.PI) / 3],
  ["axisymmetric", Math.PI],
])("a history is by true volume, and has the tracers: %s", (shape, volume) => expectHistory(shape, volume));

test("a kill between a history and its checkpoint loses and doubles no row", async () => {
  const options = { threads: 1, checkpointEvery: 1e-6 };
  const onProgress = ({ steps }) => steps === 9 && cpSync(path("whole"), path("killed"), { recursive: true });
  await simulate(wave(), { ...options, out: path("whole"), onProgress });
  const whole = readFileSync(path("whole", "history.arrow"));
  const early = readFileSync(path("killed", "history.arrow"));
  for (const [name, left] of Object.entries({ early, whole })) {
    cpSync(path("killed"), path(`left ${name}`), { recursive: true });
    writeFileSync(path(`left ${name}`, "history.arrow"), left);
    await resume(path(`left ${name}`), { checkpointEvery: 60 });
    expect(readFileSync(path(`left ${name}`, "history.arrow")).equals(whole)).toBe(true);
  }

  writeFileSync(path("whole", "history.arrow"), early);
  await expect(resume(path("whole"))).rejects.toThrow(/history\.arrow is damaged: it ends before the checkpoint/);
  rmSync(path("whole", "history.arrow"));
  const warnings = [];
  await resume(path("whole"), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("the history starts again at t = 0.25")]);
});

test("an integral that is not a number is warned of once", async () => {
  const warnings = [];
  await simulate(wave({ integrals: { bad: "log(rho - 1)" } }), {
    threads: 1,
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringContaining("bad is NaN at t = 0")]);
});

test("a sweep's table takes each last row, and a varied parameter keeps its column", async () => {
  const initial = { rho: "mass", p: 1 };
  const problem = {
    ...wave({ integrals: { steps: "2 * rho" } }),
    parameters: { mass: 1 },
    initial,
    solution: undefined,
  };
  const { rows } = await sweep(problem, { vary: { mass: [2, 3] }, out: path("sweep"), jobs: 1 });
  expect(rowsIn(path("sweep", "results.arrow"))).toEqual(rows);
  for (const { mass, ...row } of rows) {
    const near = (value) => expect.closeTo(value, 12);
    expect(row).toMatchObject({ "history.mass": near(mass), "history.steps": near(2 * mass), gauge_rho: near(mass) });
  }
});

test("a result with a history of version 1 opens and goes on", async () => {
  cpSync(packagePath("test", "fixtures", "history-1"), path("old"), { recursive: true });
  expect([...(await readHistory(path("old"))).getChild("t")]).toEqual([0, 0.1, 0.2, 0.25]);
  await resume(path("old"), { tEnd: 0.3 });
  const rows = rowsIn(path("old", "history.arrow"));
  expect(rows.length).toBe(5);
  expectWave(rows);
});
