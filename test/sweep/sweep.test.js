import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import polars from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { gatherSweep, listCases, readSummary, simulate, sweep } from "../../orchestrator/index.js";
import { Lock } from "../../orchestrator/run/lock.js";
import { scratch } from "../results/scratch.js";
import { bitsOf } from "./problems.js";

const path = scratch();

describe("a sweep in which one case fails", () => {
  const cases = [{ cells: 10 }, { cells: 40, levels: 1 }, { cells: 20, cfl: 50 }, { cells: 20 }];
  const options = { cases, degree: 2, levels: 0, jobs: 1, out: path("tubes") };
  const written = (row) => statSync(path("tubes", row.case, "summary.json"), { bigint: true }).mtimeNs;
  const progress = [];
  let rows;
  beforeAll(async () => {
    ({ rows } = await sweep("sod", { ...options, onProgress: (state) => progress.push(state) }));
  });

  test("gives the failure a row with its reason, and finishes the others, the longest first", () => {
    expect(rows.map(({ status }) => status)).toEqual(["finished", "finished", "failed", "finished"]);
    expect(rows[2].reason).toMatch(/could not be kept positive at t = /);
    expect(written(rows[1])).toBeLessThanOrEqual(written(rows[3]));
    expect(written(rows[3])).toBeLessThanOrEqual(written(rows[0]));
    expect(progress.at(-1)).toEqual({ fraction: 1, cases: 4, finished: 3, failed: 1, running: 0 });
  });

  test("gives a case the bits and the totals of a single run", async () => {
    const { summary } = await simulate("sod", { cells: 40, levels: 1, degree: 2, out: path("single") });
    expect(bitsOf(path("tubes", rows[1].case))).toBe(bitsOf(path("single")));
    const { dofUpdates, troubledFraction, drift, error } = summary;
    expect(rows[1]).toMatchObject({
      width: 1 / 80,
      dofUpdates,
      troubledFraction,
      driftMass: drift.mass,
      errorL1: error.rho.l1,
    });
  });

  test("writes a table that Polars reads as the rows", () => {
    expect(polars.readIPC(readFileSync(path("tubes", "results.arrow"))).toRecords()).toEqual(rows);
  });

  test("runs again only what has not finished", async () => {
    const before = [0, 1].map((k) => written(rows[k]));
    rmSync(path("tubes", rows[3].case), { recursive: true });
    const again = await sweep("sod", options);
    expect([0, 1].map((k) => written(rows[k]))).toEqual(before);
    expect(again.rows.map(({ errorL1 }) => errorL1)).toEqual(rows.map(({ errorL1 }) => errorL1));
    expect((await gatherSweep(path("tubes"))).rows).toEqual(again.rows);
  });

  test("refuses other settings, and names the first", async () => {
    await expect(sweep("sod", { ...options, tEnd: 0.01 })).rejects.toThrow(/t_end is 0.012 there, and 0.01 here/);
    await expect(sweep("sod", { ...options, snapshots: 2 })).rejects.toThrow(/snapshots is not set there, and 2 here/);
    await expect(sweep("sod", { ...options, cases: cases.slice(1) })).rejects.toThrow(
      /it has 4 cases, and this one has 3/,
    );
  });

  test("is refused while another holds its folder", async () => {
    const lock = new Lock(path("tubes"));
    await expect(sweep("sod", options)).rejects.toThrow(/another run .* is writing/);
    lock.release();
  });

  test("with force, gives way to another sweep and keeps the user's own files", async () => {
    writeFileSync(path("tubes", rows[0].case, "notes.txt"), "mine");
    await sweep("sod", { ...options, cases: [{ cells: 8 }, cases[1]], degree: 1, force: true });
    const left = [rows[0].case, "0_cells=8", rows[1].case, "results.arrow", "sweep.json"];
    expect(readdirSync(path("tubes")).sort()).toEqual(left);
    expect(readSummary(path("tubes", rows[1].case)).settings.scheme.degree).toBe(1);
    expect(readdirSync(path("tubes", rows[0].case))).toEqual(["notes.txt"]);
  });
});

test("one bad case keeps every case from starting", async () => {
  await expect(sweep("sod", { vary: { degree: [2, 10] }, out: path("never") })).rejects.toThrow(/not 10/);
  expect(existsSync(path("never"))).toBe(false);
});

test("a folder of other results is refused", async () => {
  mkdirSync(path("taken"));
  writeFileSync(path("taken", "results.arrow"), "");
  await expect(sweep("sod", { vary: { degree: [2] }, out: path("taken") })).rejects.toThrow(/holds other results/);
});

test("a changed file of initial data counts as other settings", async () => {
  const table = (rho) => writeFileSync(path("start.csv"), `x,rho,u,p\n0,${rho},0,1\n1,1,0,1\n`);
  const problem = {
    t_end: 0.01,
    domain: { x: [0, 1] },
    boundary: "wall",
    initial: { file: path("start.csv") },
    mesh: { cells: 4 },
  };
  const options = { vary: { degree: [2] }, out: path("from-file") };
  table(2);
  expect((await sweep(problem, options)).rows[0]).toMatchObject({ status: "finished", errorL1: null });
  table(3);
  await expect(listCases(problem, options)).rejects.toThrow(/file of initial data has changed/);
});

describe("a sweep's folder of format 1", () => {
  const copy = (name) => {
    cpSync(fileURLToPath(new URL("../fixtures/sweep-1", import.meta.url)), path(name), { recursive: true });
    return path(name);
  };
  const edit = (file, from, to) => writeFileSync(file, readFileSync(file, "utf8").replace(from, to));

  test("gives the table that it was written with", async () => {
    const stored = polars.readIPC(readFileSync(`${copy("old")}/results.arrow`)).toRecords();
    expect(stored.map(({ status }) => status)).toEqual(["finished", "failed"]);
    expect((await gatherSweep(path("old"))).rows).toMatchObject(stored);
  });

  test("is refused by name as a later format, or with a case that lies outside it", async () => {
    edit(`${copy("later")}/sweep.json`, '"version":1', '"version":4');
    await expect(gatherSweep(path("later"))).rejects.toThrow(/sweep\.json has version 4 of the sweep format/);
    edit(`${copy("astray")}/sweep.json`, '"name":"0_', '"name":"../0_');
    await expect(gatherSweep(path("astray"))).rejects.toThrow(/sweep\.json is damaged/);
  });
});
