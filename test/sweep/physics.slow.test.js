import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildOf } from "../../orchestrator/compiler/build.js";
import { cacheFolders } from "../../orchestrator/compiler/cache.js";
import { fileName } from "../../orchestrator/compiler/modules.js";
import { builtIn, convergence, profile } from "../../orchestrator/index.js";
import { aderdg } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { blastInBox, exactly } from "../stepping/physics.js";

const path = scratch();

test("a sweep compiles each build of its refinement studies once, says so, and lists each last row of a history", async () => {
  const set = { tracers: ["ejecta", "shell", "wind"] };
  for (const degree of [2, 4]) {
    const name = fileName(buildOf(builtIn("supernova-remnant", { degree, set })));
    for (const folder of cacheFolders()) rmSync(join(folder, name), { force: true });
  }
  const flags = ["--set", `tracers=${JSON.stringify(set.tracers)}`, "--t-end", "2000 * year", "--accuracy", 3e-2];
  const sweep = ["sweep", "supernova-remnant", "--vary", "n_H=1,2,3", "--json", "--out", path("remnants")];
  const { status, stdout, stderr } = await aderdg([...sweep, ...flags]);
  expect(status).toBe(0);
  expect(stderr.match(/^compiling.*degree \d/gm)).toEqual([2, 4].map((N) => `compiling simd kernels, 1D, degree ${N}`));
  const rows = JSON.parse(stdout);
  expect(rows.map(({ met }) => met)).toEqual([1, 1, 1]);
  for (const row of rows) expect(row.ejecta_mass / (5 * 1.989e33)).toBeCloseTo(1, 2);
});

test.each(["w", "inner"])("a 3D study finds third order in %s", async (field) => {
  const phase = "2 * (x + y - t)";
  const tracers = { inner: `0.5 + 0.2 * cos(${phase})`, outer: 0 };
  const flow = { rho: 1, u: 0.5, v: 0.5, w: `0.1 * sin(${phase})`, p: 1, tracers };
  const domain = { x: [0, 1], y: [0, 1], z: [0, 1] };
  const problem = exactly(flow, { t_end: 0.2, domain, tracers: Object.keys(tracers) });
  const { rows } = await convergence(problem, { degrees: [2], cells: ["4x4x2", "8x8x4"], field, out: path("cube") });
  expect(rows[1]).toMatchObject({ cells: 8, cellsY: 8, cellsZ: 4 });
  expect(rows[1].orderL1).toBeGreaterThan(2.7);
});

test("a profile in 3D with tracers finds the scalar kernel's bits", async () => {
  const { rows } = await profile(blastInBox("cube"), { kernels: ["simd"], tEnd: 0.002, repeats: 1 });
  expect(rows).toMatchObject([{ kernel: "simd", difference: 0 }]);
});
