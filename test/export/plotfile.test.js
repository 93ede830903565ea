import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exportSolution, integrate, sample, writeSolution } from "../../orchestrator/index.js";
import { roundSolution } from "../analysis/flows.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";

const path = scratch();
const amrex = (results, name, options) => exportSolution(results, path(name), { format: "amrex", ...options });
const line = (state, more, mesh) => syntheticSolution(bareProblem(more), state, mesh);
const uniform = (time) => line(() => ({ rho: 1, p: 1 }), {}, { time });
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The components of a plotfile's base level, which must be one grid. */
async function baseLevelOf(solution, options) {
  await amrex(solution, "plt", options);
  const [, count, ...lines] = readFileSync(path("plt", "Header"), "utf8").split("\n");
  const fab = readFileSync(path("plt", "Level_0", "Cell_D_00000"));
  const values = new Float64Array(new Uint8Array(fab.subarray(fab.indexOf("\n") + 1)).buffer);
  const zones = values.length / count;
  return Object.fromEntries(
    lines.slice(0, count).map((name, k) => [name, [...values.slice(k * zones, (k + 1) * zones)]]),
  );
}

test.each([
  ["cartesian", 1],
  ["cylindrical", 2],
  ["spherical", 3],
])("a %s zone holds the average by true volume, in split cells too", async (geometry, n) => {
  const { density } = await baseLevelOf(roundSolution(geometry, undefined, (r) => ({ rho: 1 + r ** 3 })));
  const exact = (a, b) => 1 + ((n / (n + 3)) * (b ** (n + 3) - a ** (n + 3))) / (b ** n - a ** n);
  expect(density).toEqual(Array.from({ length: 32 }, (_, k) => expect.closeTo(exact(k / 16, (k + 1) / 16), 12)));
});

test("a zone that straddles two subcells takes a share of each", async () => {
  const step = line((x) => ({ rho: x < 0.4 ? 6 : 1, p: 1 }), { cells: [1], degree: 2 }, { troubled: () => true });
  expect((await baseLevelOf(step)).density).toEqual([6, 6, 3, 1, 1, 1].map((rho) => expect.closeTo(rho, 13)));
  expect((await baseLevelOf(step, { blockSize: 2 })).density).toEqual([5, 1].map((rho) => expect.closeTo(rho, 13)));
});

test("a polynomial that dips below zero between its nodes gives zones of the same mass, none thinner than its nodes", async () => {
  const cliff = line((x) => ({ rho: x < 0.2 ? 1 : 1e-6, p: x < 0.2 ? 1 : 1e-6 }), { cells: [1] });
  const { density, eden } = await baseLevelOf(cliff);
  expect(Math.min(...density, ...eden)).toBeGreaterThanOrEqual(1e-6);
  expect(mean(density)).toBeCloseTo(integrate(cliff, "rho"), 14);
  expect(density[0]).toBeGreaterThan(2 * mean(density));
});

test("a tracer that overshoots stays within 0 and 1, keeps its mass, and leaves the density alone", async () => {
  const edge = line((x) => ({ rho: 1 + x, p: 1, dye: x < 0.5 ? 1 : 0 }), { cells: [1], tracers: ["dye"] });
  const { density, dye } = await baseLevelOf(edge);
  expect([Math.min(...dye) >= 0, Math.max(...dye) <= 1, dye[0] - dye[7] > 0.5]).toEqual([true, true, true]);
  expect(mean(dye.map((fraction, k) => fraction * density[k]))).toBeCloseTo(integrate(edge, "rho * dye"), 14);
  expect(density).toEqual(density.map((_, k) => expect.closeTo(1 + (k + 0.5) / 8, 14)));
});

test("an isothermal gas with swirl has its pressure and its swirl in every format, and no energy", async () => {
  const gas = { gamma: 1, sound_speed: 3, velocities: ["u", "w"], tracers: ["dye"] };
  const disc = roundSolution("cylindrical", undefined, () => ({ rho: 2, u: 1, w: 5, dye: 0.25 }), gas);
  const firstOf = (columns) => Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[0]]));
  const near = (named) =>
    Object.fromEntries(Object.entries(named).map(([name, one]) => [name, expect.closeTo(one, 12)]));
  expect(firstOf(await baseLevelOf(disc))).toEqual(
    near({
      density: 2,
      xmom: 2,
      ymom: 0,
      zmom: 10,
      x_velocity: 1,
      y_velocity: 0,
      z_velocity: 5,
      dye: 0.25,
      pressure: 18,
      temperature: 9,
    }),
  );
  const state = { rho: 2, u: 1, w: 5, p: 18, dye: 0.25 };
  expect(firstOf(sample(disc, 1))).toEqual(near({ x: 1, ...state }));
  expect(firstOf(sample(disc, 1, { radial: [0] }))).toEqual(near({ r: 1, ...state, "radial-velocity": 1 }));
  const [csv, vtu] = await Promise.all(
    ["disc.csv", "disc.vtu"].map(async (name) => readFileSync((await exportSolution(disc, path(name)))[0], "utf8")),
  );
  expect(csv).toMatch(/^t,cell,level,x,weight,rho,u,w,p,dye,troubled\n.*,2,1,5,18,0.25,0\n/);
  const arrayOf = (name) => Buffer.from(new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(vtu)[1], "base64");
  expect([8, 16, 24].map((at) => arrayOf("velocity").readDoubleLE(at))).toEqual([1, 0, 5]);
  expect(arrayOf("p").readDoubleLE(8)).toBe(18);
});

test("an export replaces the whole of an earlier one, and keeps the user's own files", async () => {
  mkdirSync(path("run"));
  for (const [name, time] of Object.entries({ "snapshot-0000": 0.1, "snapshot-0001": 0.2, final: 0.3 })) {
    await writeSolution(path("run", `${name}.arrow`), uniform(time));
  }
  expect(await amrex(path("run"), "out")).toEqual([0, 1, 2].map((k) => path("out", `plt0000${k}`)));
  writeFileSync(path("out", "notes.txt"), "");
  writeFileSync(path("out", "plt00002", "slice.png"), "");
  mkdirSync(path("out", ".aderdg-export-killed"));
  expect(await amrex(path("run", "final.arrow"), "out")).toEqual([path("out")]);
  expect(readdirSync(path("out")).sort()).toEqual(["Header", "Level_0", "job_info", "notes.txt", "plt00002"]);
  expect(readdirSync(path("out", "plt00002"))).toEqual(["slice.png"]);
});

test("an export that fails leaves the earlier one as it was", async () => {
  await amrex([uniform(0), uniform(1)], "kept");
  const before = readdirSync(path("kept"), { recursive: true });
  await expect(amrex([uniform(2), uniform(3).slice(0, 5)], "kept")).rejects.toThrow("not a whole solution");
  expect(readdirSync(path("kept"), { recursive: true })).toEqual(before);
  expect(readFileSync(path("kept", "plt00000", "Header"), "utf8")).toContain("\n0 1 0\n");
});

test("another program's plotfile, and a file, are not replaced", async () => {
  mkdirSync(path("theirs", "plt00007"), { recursive: true });
  writeFileSync(path("theirs", "plt00007", "Header"), "theirs");
  await expect(amrex(uniform(), "theirs")).rejects.toThrow(/plt00007 holds a Header that aderdg did not write/);
  await expect(amrex(uniform(), "theirs/plt00007/Header")).rejects.toThrow("it is a file");
  expect(readFileSync(path("theirs", "plt00007", "Header"), "utf8")).toBe("theirs");
});

const withTracer = (name) => line(() => ({ rho: 1, p: 1, [name]: 1 }), { tracers: [name] });

test.each([
  ["an odd block size", uniform(), { blockSize: 5 }, "must be an even number from 2 to 64, not 5"],
  ["an unknown format", uniform(), { format: "hdf5" }, 'the format must be "amrex", not "hdf5"'],
  ["a folder without a format", uniform(), { format: undefined }, 'unless the format is "amrex"'],
  ["a block size without a format", uniform(), { format: undefined, blockSize: 4 }, 'needs the format "amrex"'],
  ["an unknown field", uniform(), { fields: ["vorticity"] }, 'no field "vorticity"'],
  ["a tracer named eden", withTracer("eden"), {}, '"eden" has another meaning in a plotfile'],
  ["a tracer named Temp", withTracer("Temp"), {}, '"Temp" has another meaning in a plotfile'],
])("%s is refused, and leaves no folder", async (_, solution, options, message) => {
  await expect(amrex(solution, "refused", options)).rejects.toThrow(message);
  expect(existsSync(path("refused"))).toBe(false);
});
