import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../results/scratch.js";
import { LONG_FLAGS, TUBE } from "../sweep/problems.js";
import { aderdg, start, until } from "./aderdg.js";

const path = scratch();

test("a failed case is a row of the printed table, and the exit status is 1", async () => {
  const { status, stdout } = await aderdg(["sweep", ...TUBE, "--vary", "cfl=0.9,50", "--jobs", 1, "--out", path("a")]);
  expect(status).toBe(1);
  const [header, ...rows] = stdout.trim().split("\n");
  expect(header).toMatch(
    /^case +cfl +status +wallSeconds +dofUpdates +troubledFraction +driftMass .* errorL1 .* warnings +reason$/,
  );
  expect(rows).toEqual([
    expect.stringMatching(/0 +0\.9 +finished/),
    expect.stringMatching(/1 +50 +failed .*kept positive/),
  ]);
});

test("--quiet leaves the table and the warnings", async () => {
  const sweep = (cfl) => aderdg(["sweep", ...TUBE, "--vary", `cfl=${cfl}`, "--quiet", "--out", path(`quiet ${cfl}`)]);
  expect(await sweep(0.9)).toMatchObject({ status: 0, stdout: expect.stringMatching(/finished/), stderr: "" });
  expect((await sweep(1.01)).stderr).toMatch(
    /^warning: scheme\.cfl = 1\.01 .*\nwarning: 1 of 1 cases has warnings.*\n$/,
  );
});

test("a dry run lists the cases and writes nothing", async () => {
  const { status, stdout } = await aderdg([
    "sweep",
    "sod",
    "--vary",
    "flux=rusanov,hllc",
    "--dry-run",
    "--out",
    path("b"),
  ]);
  expect([status, existsSync(path("b"))]).toEqual([0, false]);
  expect(stdout).toMatch(/0 +rusanov +pending\n +1 +hllc +pending/);
});

test("a flag of Slurm's is not ignored without --slurm", async () => {
  const { status, stderr } = await aderdg([
    "sweep",
    "sod",
    "--vary",
    "degree=2",
    "--partition",
    "p",
    "--out",
    path("c"),
  ]);
  expect([status, stderr]).toEqual([2, "error: --partition is for a Slurm job. Add --slurm.\n"]);
});

test("Ctrl-C leaves a checkpoint in each running case, and exits 130", async () => {
  const sweep = start(["sweep", ...LONG_FLAGS, "--vary", "t-end=100,200", "--jobs", 2, "--out", path("d")]);
  const cases = ["0_t_end=100", "1_t_end=200"];
  await until(sweep, () => cases.every((name) => existsSync(path("d", name))));
  sweep.child.kill("SIGINT");
  expect((await sweep.ended).status).toBe(130);
  for (const name of cases) expect(existsSync(path("d", name, "checkpoint.arrow"))).toBe(true);
});

test("convergence prints the orders of a smooth wave and plots its errors", async () => {
  const flags = ["--degrees", "1,3", "--cells", "20,40", "--jobs", 1, "--out", path("e"), "--plot", path("e.svg")];
  const { status, stdout } = await aderdg(["convergence", "density-wave", ...flags]);
  expect(status).toBe(0);
  const orders = stdout
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => Math.round(line.trim().split(/ +/)[4]));
  expect(orders).toEqual([Number.NaN, 2, Number.NaN, 4]);
  expect(readFileSync(path("e.svg"), "utf8")).toContain("degree 3: order 4.0");
});
