import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { builtIn, listCases, loadProblem, readSummary, sweep } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { readManifest, writeManifest } from "../../orchestrator/sweep/folder.js";
import { scratch } from "../results/scratch.js";
import { runTask } from "./problems.js";

const path = scratch();
// The fixture has been submitted, and this machine's own Slurm must not be asked about it.
vi.stubEnv("PATH", "");

describe("a sweep that 0.1 left half done", () => {
  const out = path("old");
  const options = { cases: path("old", "cases.toml"), out, jobs: 1 };
  const { cases } = readManifest(packagePath("test", "fixtures", "sweep-1-half-done"));
  const settingsOf = ({ name }) => readSummary(path("old", name)).settings;
  const edit = (name, from, to) =>
    writeFileSync(path("old", name), readFileSync(path("old", name), "utf8").replace(from, to));
  beforeEach(() => {
    rmSync(out, { recursive: true, force: true });
    cpSync(packagePath("test", "fixtures", "sweep-1-half-done"), out, { recursive: true });
  });

  test("goes on with the settings that it stored, in a Slurm task and by the same call", async () => {
    expect((await listCases(undefined, options)).rows.map(({ status }) => status).join()).toBe(
      "finished,interrupted,pending,pending,pending",
    );
    expect((await runTask(out, 2)).stdout).toMatch(/: finished/);
    const { rows } = await sweep(undefined, options);
    expect(rows.map(({ status }) => status)).toEqual(new Array(5).fill("finished"));
    expect(rows.map(({ flux }) => flux).join()).toBe("rusanov,rusanov,hllc,rusanov,rusanov");
    expect(cases.map(settingsOf)).toEqual(cases.map(({ problem }) => problem));
  });

  test.each([
    ["another flux", { flux: "hllc" }, /case 0, scheme\.flux is rusanov there, and hllc here/],
    ["another cfl", { cfl: 0.5 }, /case 0, scheme\.cfl is 0\.9 there, and 0\.5 here/],
    ["no preset", ["cases.toml", 'preset = "fast"', ""], /case 2, /],
    ["another preset", ["cases.toml", '"fast"', '"reference"'], /case 2, /],
    ["one setting fewer", ["cases.toml", "t_end = 0.001", ""], /case 0, t_end is 0\.001 there, and 0\.012 here/],
    ["an edited problem file", ["mine.toml", "t_end", 'scheme.slope = "mc"\nt_end'], /case 4, scheme\.slope is minmod/],
  ])("is refused with %s", async (_, change, message) => {
    if (Array.isArray(change)) edit(...change);
    await expect(listCases(undefined, { ...options, ...(!Array.isArray(change) && change) })).rejects.toThrow(message);
  });

  test.each([
    [1, () => builtIn("sod")],
    [2, () => builtIn("woodward-colella", { preset: "fast" })],
    [3, () => ({ ...builtIn("isentropic-vortex"), t_end: 0.1 })],
    [4, () => loadProblem(path("old", "mine.toml"))],
  ])("recognises case %i when the caller passes a resolved problem", async (index, problem) => {
    rmSync(path("old", "slurm"), { recursive: true });
    await writeManifest(out, { varied: ["degree"], cases: [cases[index]] });
    const call = { vary: { degree: [1] }, cells: 6, levels: 1, out };
    expect((await listCases(problem(), call)).rows).toMatchObject([{ slope: cases[index].problem.scheme.slope }]);
    await expect(listCases({ ...problem(), gamma: 1.5 }, call)).rejects.toThrow(/other settings/);
  });
});

test("a sweep that began under other defaults keeps them for the same request alone, and says so", async () => {
  const options = { vary: { degree: [1] }, cells: 6, levels: 0, out: path("new") };
  await sweep("toro-1", options);
  const manifest = readManifest(path("new"));
  const [{ name, problem }] = manifest.cases;
  rmSync(path("new", name), { recursive: true });
  problem.scheme.detector = "strict";
  await writeManifest(path("new"), manifest);

  const onWarning = vi.fn();
  expect((await sweep("toro-1", { ...options, onWarning })).rows[0].status).toBe("finished");
  expect(readSummary(path("new", name)).settings.scheme.detector).toBe("strict");
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/detector is strict there.*keeps the settings/)]]);
  await expect(sweep("toro-1", { ...options, detector: "positivity" })).rejects.toThrow(/other settings/);
});
