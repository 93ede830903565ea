// The cost of a step: whole steps, limiter checks included.

import { GCProfiler, getHeapStatistics } from "node:v8";
import { builtIn, resolveProblem, simulate } from "../../dist/index.js";
import { conditionsOf } from "../../dist/setup/conditions.js";
import { Solver } from "../../dist/stepping/solver.js";
import { timeInTurn, trialOf } from "./tools.js";

export async function kernels(report, { repeats }) {
  const smooth = [];
  for (const degree of [2, 4, 6]) smooth.push(await trialOf("smooth-waves", { degree }, 0.5));
  const [two, four, six, scalar] = await timeInTurn([...smooth, { ...smooth[1], kernel: "scalar" }], repeats);
  report("smooth 2D flow, degree 2, per DOF update", two, "ns");
  report("smooth 2D flow, degree 4", four, "ns");
  report("smooth 2D flow, degree 6", six, "ns");
  report("SIMD over scalar, degree 4", scalar / four, "times", { least: 1.7 });
  const { summary } = await simulate("circular-sod", { threads: 1, tables: false });
  report("circular Sod problem, 81 x 81, degree 4", (1e9 * summary.wallSeconds) / summary.dofUpdates, "ns");
}

/** What a DOF update costs with each feature, over the same flow without it. */
export async function features(report, { repeats }) {
  const gas = { rho: "1 + 0.2 * cos(pi * x) * cos(2 * pi * y)", u: "0.2 * sin(pi * x)", v: "0.1 * sin(pi * y)", p: 1 };
  const domain = { x: [0, 1], y: [0, 1] };
  const plain = { t_end: 0.012, domain, boundary: "wall", initial: [gas], mesh: { cells: 64 } };
  const additions = {
    "a tracer": { tracers: ["dye"], initial: [{ ...gas, tracers: { dye: "0.5 + 0.3 * cos(pi * x) * cos(pi * y)" } }] },
    gravity: { gravity: { potential: "0.05 * cos(pi * x) * cos(pi * y)" } },
    cooling: { cooling: { function: "0.1 * sqrt(T)", floor: 0.01 } },
    "radial symmetry": { domain: { ...domain, geometry: "cylindrical" } },
  };
  const trialWith = (keys) => ({ problem: resolveProblem({ ...plain, ...keys }), kernel: "simd", threads: 1 });
  const [base, ...costs] = await timeInTurn([{}, ...Object.values(additions)].map(trialWith), repeats);
  for (const [k, name] of Object.keys(additions).entries()) {
    report(`a smooth 2D update at degree 4, with ${name}`, costs[k] / base, "times", { most: 1.3 });
  }
}

export async function space(report, { repeats }) {
  const flat = builtIn("smooth-waves", { tEnd: 0.015 });
  const [{ rho, u, v, p }] = flat.initial;
  const initial = [{ rho: `(${rho}) * (1 + 0.1 * sin(2 * pi * z))`, u, v, w: "0.5 + 0.1 * sin(2 * pi * (x - z))", p }];
  // About as many nodes as the plane has.
  const cube = {
    t_end: 0.05,
    domain: { ...flat.domain, z: [0, 1] },
    boundary: "periodic",
    initial,
    mesh: { cells: 10 },
  };
  const trials = [flat, resolveProblem(cube)].map((problem) => ({ problem, kernel: "simd", threads: 1 }));
  const [plane, solid] = await timeInTurn(trials, repeats);
  report("smooth 3D flow, degree 4, per DOF update", solid, "ns");
  report("  over that in 2D", solid / plane, "times", { most: 1.8 });
}

/** On the slice of each run that one thread does in three seconds. */
export async function threads(report, { repeats }) {
  const runs = [
    ["smooth-waves", "300 x 300 uniform cells", { cells: 300 }, 1.8],
    ["shock-interface", "100 x 100 cells and 2 levels", { cells: 100, levels: 2 }, 1.8],
    ["taylor-green", "24³ cells", { cells: 24 }, 1.8],
    ["spherical-sod", "--preset fast", { preset: "fast" }, 1.8],
    ["woodward-colella", "--preset reference", { preset: "reference" }, 1.4],
  ];
  for (const [name, what, overrides, least] of runs) {
    const trial = await trialOf(name, overrides, 3);
    const [one, two] = await timeInTurn([trial, { ...trial, threads: 2 }], repeats);
    report(`two threads over one: ${name}, ${what}`, one / two, "times", { least });
  }
}

export async function scaling(report, { repeats }) {
  const sizes = [32, 100, 316];
  const trials = [];
  for (const cells of sizes) trials.push(await trialOf("smooth-waves", { cells }, 0.6));
  const costs = await timeInTurn(trials, repeats);
  for (const k of [1, 2]) {
    report(`cost per update on ${sizes[k]}² cells over that on ${sizes[k - 1]}²`, costs[k] / costs[k - 1], "times", {
      most: 1.2,
    });
  }
}

export async function allocation(report) {
  const problem = builtIn("circular-sod", { cells: 8, tEnd: 600 });
  const solver = await Solver.start(problem, conditionsOf(problem), { threads: 1 });
  solver.advance(problem.t_end / 2, Number.POSITIVE_INFINITY);
  const collections = new GCProfiler();
  collections.start();
  const [steps, bytes] = [solver.steps, getHeapStatistics().used_heap_size];
  solver.advance(problem.t_end, Number.POSITIVE_INFINITY);
  let allocated = getHeapStatistics().used_heap_size - bytes;
  for (const { beforeGC, afterGC } of collections.stop().statistics) {
    allocated += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  report("JavaScript heap allocated in a step, uniform mesh", allocated / (solver.steps - steps), "bytes");
  await solver.close();
}
