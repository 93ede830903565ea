import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Table } from "apache-arrow";
import polars from "nodejs-polars";
import { expect, test } from "vitest";
import {
  Field,
  InputError,
  integrate,
  MeshMemoryError,
  parseProblem,
  problemOf,
  readSummary,
  resume,
  simulate,
} from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { onWorkers } from "../runtime/workers.js";
import { BLAST_TOML, WAVE } from "./problems.js";

const path = scratch();
const one = { threads: 1 };
const timeOf = (solution) => solution.getChild("t").get(0);
const densityOf = (solution) => solution.getChild("rho").toArray();

test("a run gives an Arrow table, and a summary with its error and every setting", async () => {
  const { solution, summary } = await simulate(WAVE, { degree: 5 });
  expect(solution).toBeInstanceOf(Table);
  expect(integrate(solution, "rho")).toBeCloseTo(1, 13);
  expect(new Field(solution).at(0.5)[0]).toBeCloseTo(1.2, 6);
  expect(summary).toMatchObject({ status: "finished", problem: "wave", time: 0.25, leaves: 10, troubledFraction: 0 });
  expect(summary.threads).toBe(availableParallelism());
  expect(summary.dofUpdates).toBe(summary.steps * 10 * 6);
  expect(summary.settings).toMatchObject({ gamma: 1.4, scheme: { degree: 5, flux: "hllc", cfl: 0.9 } });
  expect(summary.settings).toEqual(problemOf(solution));
  expect(Math.abs(summary.drift.mass)).toBeLessThan(1e-13);
  expect(summary.error.rho.l1).toBeLessThan(1e-7);
  expect(densityOf((await simulate(problemOf(solution))).solution)).toEqual(densityOf(solution));
});

test("a folder gets the documented files, in which Polars finds the mass", async () => {
  const out = path("new", "blast");
  const result = await simulate(parseProblem(BLAST_TOML), { ...one, tEnd: 0.01, snapshots: 1, out, tables: false });
  expect(readdirSync(out)).toEqual(["checkpoint.arrow", "final.arrow", "snapshot-0000.arrow", "summary.json"]);
  expect(result).toEqual({ summary: readSummary(out) });
  const frame = polars.readIPC(readFileSync(path("new", "blast", "final.arrow")));
  expect(frame.getColumn("weight").mul(frame.getColumn("rho")).sum()).toBeCloseTo(1, 11);
  expect([frame.getColumn("level").max(), frame.getColumn("cell").max() + 1]).toEqual([2, result.summary.leaves]);
});

test("snapshots land on their times exactly", async () => {
  const spaced = await simulate(WAVE, { ...one, tEnd: 0.3, snapshots: 3 });
  expect(spaced.snapshots.map(timeOf)).toEqual([0.1, 0.2, 0.3]);
  expect(new Field(spaced.snapshots[0]).at(0.35)[0]).toBeCloseTo(1.2, 5);
  const thirds = await simulate(WAVE, { ...one, snapshots: 3 });
  expect(thirds.summary.snapshots).toEqual([1 / 12, 1 / 6, 1 / 4]);
  const listed = await simulate(WAVE, { ...one, snapshots: [1 / 7, 0] });
  expect(listed.snapshots.map(timeOf)).toEqual([0, 1 / 7]);
  expect(listed.summary).toMatchObject({ snapshots: [0, 1 / 7], time: 0.25 });
});

test("progress runs from the start to the end", async () => {
  const reports = [];
  const { summary } = await simulate(WAVE, { ...one, snapshots: 4, onProgress: (report) => reports.push(report) });
  const times = reports.map(({ time }) => time);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(reports[0]).toMatchObject({ time: 0, tEnd: 0.25, steps: 0, leaves: 10 });
  expect(reports.at(-1)).toMatchObject({ time: 0.25, steps: summary.steps, wallSeconds: summary.wallSeconds });
});

test("two simulations at once give what each gives alone", async () => {
  const run = (gamma) => simulate(parseProblem(BLAST_TOML), { threads: 2, tEnd: 0.01, snapshots: 3, set: { gamma } });
  const together = await onWorkers(() => Promise.all([run(1.4), run(5 / 3)]));
  const alone = [await run(1.4), await run(5 / 3)];
  expect(together.map(({ solution }) => densityOf(solution))).toEqual(alone.map(({ solution }) => densityOf(solution)));
  expect(densityOf(alone[0].solution)).not.toEqual(densityOf(alone[1].solution));
});

test("an aborted run with initial data from a function resumes to the same bits, without the function", async () => {
  const initial = (x) => (x < 0.1 ? { rho: 2, u: 1, p: 3 } : { rho: 1, p: 1 });
  const problem = { ...WAVE, initial, boundary: { left: "inflow", right: "wall" }, solution: undefined };
  const options = { ...one, levels: 2, snapshots: 5 };
  const controller = new AbortController();
  const onProgress = ({ time }) => time >= 0.1 && controller.abort();
  const stopped = simulate(problem, { ...options, out: path("aborted"), signal: controller.signal, onProgress });
  await expect(stopped).rejects.toMatchObject({ name: "AbortError" });
  expect(readSummary(path("aborted"))).toMatchObject({ status: "interrupted" });
  expect(existsSync(path("aborted", "final.arrow"))).toBe(false);

  const [resumed, unbroken] = [await resume(path("aborted"), one), await simulate(problem, options)];
  expect(densityOf(resumed.solution)).toEqual(densityOf(unbroken.solution));
  expect({ ...resumed.summary, wallSeconds: 0 }).toEqual({ ...unbroken.summary, wallSeconds: 0 });
});

test("resuming a finished run changes nothing, and extending it keeps the snapshots' spacing", async () => {
  const out = path("extended");
  await simulate(WAVE, { ...one, out, tEnd: 0.2, snapshots: 2 });
  const files = () => readdirSync(out).map((name) => readFileSync(path("extended", name), "hex"));
  const before = files();
  await resume(out, one);
  expect(files()).toEqual(before);
  await expect(resume(out, { tEnd: 0.1 })).rejects.toThrow(/t_end is 0.1, but the checkpoint is already at t = 0.2/);
  expect(files()).toEqual(before);

  const { summary, solution } = await resume(out, { ...one, tEnd: 0.45 });
  expect(summary).toMatchObject({ time: 0.45, settings: { t_end: 0.45 }, snapshots: [0.1, 0.2, 0.3, 0.4] });
  expect(new Field(path("extended", "snapshot-0003.arrow")).time).toBe(0.4);
  expect(new Field(solution).at(0.7)[0]).toBeCloseTo(1.2, 5);
});

test("a mesh that outgrows its memory leaves the solution that it had, and resumes with more", async () => {
  const out = path("outgrown");
  const problem = parseProblem(BLAST_TOML, { levels: 3, degree: 1, set: ["initial[0].p=hypot(x, y) < 0.1 ? 100 : 1"] });
  let error = new InputError();
  // The least limit that lets the run start is too little for its end.
  for (let memoryLimit = 2 ** 18; error instanceof InputError && memoryLimit < 2 ** 26; memoryLimit *= 1.25) {
    error = await simulate(problem, { ...one, out, memoryLimit }).catch((error) => error);
  }
  expect(error).toBeInstanceOf(MeshMemoryError);
  expect(error.message).toMatch(/Lower mesh\.levels/);
  const { status, time } = readSummary(out);
  expect([status, new Field(out).time]).toEqual(["failed", time]);
  expect(integrate(out, "rho")).toBeCloseTo(1, 12);
  const { summary } = await resume(out, { ...one, tEnd: time + 1e-3 });
  expect(summary).toMatchObject({ status: "finished", time: time + 1e-3 });
});

test("a reference that has gone costs a warning, not the run", async () => {
  writeFileSync(path("reference.csv"), "x,rho\n0,1\n1,1\n");
  const warnings = [];
  const solution = { file: path("reference.csv"), time: 0.25 };
  const spoil = () => writeFileSync(path("reference.csv"), "");
  const { summary } = await simulate(
    { ...WAVE, solution },
    { ...one, onProgress: spoil, onWarning: (text) => warnings.push(text) },
  );
  expect(summary.status).toBe("finished");
  expect(summary.error).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("reference.csv")]);
});

test("a callback that throws ends the run and frees its folder", async () => {
  const onProgress = () => {
    throw new Error("mine");
  };
  await expect(simulate(WAVE, { out: path("thrown"), onProgress })).rejects.toThrow("mine");
  expect(existsSync(path("thrown"))).toBe(false);
});

test.each([
  [{ degre: 3 }, /unknown option "degre". Did you mean "degree"\?/],
  [{ threads: 1.5 }, /threads must be a whole number/],
  [{ checkpointEvery: 0 }, /checkpointEvery must be a number of seconds above 0/],
  [{ snapshots: [0.1, 9] }, /snapshots has the time 9/],
  [{ snapshots: 1e6 }, /snapshots must be a whole number from 0 to 10000/],
  [{ signal: new AbortController() }, /signal must be an AbortSignal/],
  [{ out: "" }, /out must be text/],
])("the options %o are refused", async (options, message) => {
  const error = await simulate(WAVE, options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
