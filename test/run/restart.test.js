import { cpSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readHistory, resume, simulate, sweep } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { everything, expectSameRun } from "./restart.js";

const path = scratch();

function plainCube(file) {
  const { tracers, gravity, cooling, initial, history, ...rest } = everything("cube", file);
  return { ...rest, initial: initial.map(({ tracers, ...block }) => block), history: { probes: history.probes } };
}

test.each([
  ["axisymmetric", (file) => everything("axisymmetric", file), { tEnd: 0.03, levels: 1 }],
  ["3D", plainCube, { tEnd: 0.03, cells: 3 }],
])("a copy of a running %s folder ends on the same bits, without its cooling file", async (name, make, options) => {
  const [whole, killed, file] = [path(name), path(`${name} killed`), path("lambda.csv")];
  const onProgress = ({ steps }) => steps === 3 && cpSync(whole, killed, { recursive: true });
  const settings = { threads: 1, checkpointEvery: 1e-6, out: whole, onProgress, ...options };
  const { summary, history } = await simulate(make(file), settings);
  rmSync(file);
  expect((await readHistory(killed)).numRows).toBeLessThan(summary.steps);
  await resume(killed, { threads: 1, tables: false });
  expectSameRun(killed, whole);
  expect(new Set(history.getChild("t")).size).toBe(summary.steps + 1);
});

test("a sweep notices that its cooling file has changed", async () => {
  const problem = { ...everything("axisymmetric", path("table.csv")), t_end: 0 };
  const again = () => sweep(problem, { vary: { levels: [0] }, out: path("sweep"), jobs: 1 });
  await again();
  writeFileSync(path("table.csv"), "1,1\n2,2\n");
  await expect(again()).rejects.toThrow("a file of initial data or of cooling has changed");
});
