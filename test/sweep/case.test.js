import { mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import polars from "nodejs-polars";
import { expect, test, vi } from "vitest";
import { gatherSweep, listCases, sweep } from "../../orchestrator/index.js";
import { runCase } from "../../orchestrator/sweep/case.js";
import { readManifest } from "../../orchestrator/sweep/folder.js";
import { scratch } from "../results/scratch.js";
import { NOWHERE, runTask } from "./problems.js";

const path = scratch();
const TUBE = { cells: 10, levels: 0, degree: 2, jobs: 1 };

test("each case's warnings are in its row, are reported once, and survive an interruption", async () => {
  const lost = { "initial.1.where": NOWHERE };
  const options = { ...TUBE, cases: [{ cfl: 0.9 }, lost, { ...lost, cfl: 1.01 }], out: path("warned") };
  const onWarning = vi.fn();
  const { rows } = await sweep("toro-1", { ...options, onWarning });
  const warnings = rows.map((row) => row.warnings);
  expect(warnings).toEqual([
    null,
    expect.stringMatching(/block 2/),
    expect.stringMatching(/cfl = 1\.01.*\n.*block 2/s),
  ]);
  expect(onWarning.mock.calls.filter(([message]) => /block 2/.test(message))).toHaveLength(1);
  const table = polars.readIPC(readFileSync(path("warned", "results.arrow")));
  expect(table.getColumn("warnings").toArray()).toEqual(warnings);

  const entry = readManifest(path("warned")).cases[1];
  rmSync(path("warned", entry.name), { recursive: true });
  const stop = new AbortController();
  const stopped = await runCase(path("warned"), entry, { signal: stop.signal, onProgress: () => stop.abort() });
  expect(stopped).toMatchObject({ status: "interrupted", warnings: warnings[1] });
  for (const again of [await sweep("toro-1", options), await gatherSweep(path("warned"))]) {
    expect(again.rows).toMatchObject(warnings.map((text) => ({ status: "finished", warnings: text })));
  }
});

test("a warning that both the plan and the run find is in the row once, with its line", async () => {
  const text = `t_end = 0.01
domain.x = [0, 1]
boundary.left = ["wall", { where = "t > 1", kind = "outflow" }]
boundary.right = "wall"
initial = [{ rho = 1, p = 1 }]
mesh.cells = 4
`;
  writeFileSync(path("shut.toml"), text);
  const options = { ...TUBE, vary: { cfl: [0.9] }, out: path("shut") };
  const { rows } = await sweep(path("shut.toml"), options);
  expect(rows[0].warnings.split("\n")).toEqual([expect.stringMatching(/shut\.toml:3: segment 2/)]);
});

test("a varied parameter called warnings keeps its column", async () => {
  const initial = { rho: "warnings", p: 1 };
  const problem = { t_end: 1, parameters: { warnings: 1 }, domain: { x: [0, 1] }, boundary: "wall", initial };
  const { rows } = await listCases(problem, { ...TUBE, vary: { warnings: [2] } });
  expect(rows[0].warnings).toBe(2);
});

test("a task, and a sweep, wait for the locks of runs that were killed on another node", async () => {
  const options = { ...TUBE, vary: { cfl: [0.9] }, out: path("killed") };
  const name = (await sweep("sod", options)).rows[0].case;
  const leaveLock = (folder, secondsLeft) => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/run.lock`, JSON.stringify({ host: "node17", pid: 1, folder: statSync(folder).ino }));
    utimesSync(`${folder}/run.lock`, new Date(), new Date(Date.now() - 1000 * (60 - secondsLeft)));
  };
  rmSync(path("killed", name), { recursive: true });
  leaveLock(path("killed", name), 1.5);
  expect((await runTask(path("killed"), 0)).stdout).toMatch(/: finished/);

  rmSync(path("killed", name), { recursive: true });
  leaveLock(path("killed"), 0.3);
  leaveLock(path("killed", name), 0.8);
  expect((await sweep("sod", options)).rows).toMatchObject([{ status: "finished", warnings: null }]);
});
