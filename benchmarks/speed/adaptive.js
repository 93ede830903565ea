// What the adaptive mesh saves, and what the runs that are too long to time would cost.

import { availableParallelism } from "node:os";
import { builtIn, measureError, simulate } from "../../dist/index.js";
import { breakDown, nanosecondsPerUpdate, timeReached } from "../../dist/profile/trial.js";
import { trialOf } from "./tools.js";

const BASE = 16;
const threads = availableParallelism();

export async function adaptive(report) {
  const blast = (cells, levels) => simulate("circular-sod", { cells, levels });
  const coarser = await blast(4 * BASE, 0);
  const finest = await blast(8 * BASE, 0);
  const refined = await blast(BASE, 3);
  const ratio = (key) => refined.summary[key] / finest.summary[key];
  const distance = ({ solution }) => measureError(solution, finest.solution).rho.l1;
  report(`circular blast, ${BASE}² cells and 3 levels: updates over the finest mesh's`, ratio("dofUpdates"), "", {
    most: 1 / 3,
  });
  report("time over the finest mesh's", ratio("wallSeconds"), "", { most: 0.5 });
  report("distance from its answer, over the next coarser mesh's", distance(refined) / distance(coarser), "", {
    most: 1,
  });
  const { shares } = await breakDown({ ...(await trialOf("circular-sod", { cells: BASE, levels: 3 })), threads });
  report("share of regridding", 100 * shares.regridding, "%", { most: 15 });
}

/**
 * The cost per update is timed on a slice of the real run. The number of updates is extrapolated from two whole runs
 * on coarser base meshes, since a slice sees neither the mesh's growth nor the later wave speeds.
 */
async function project(name, overrides, coarse) {
  const whole = { problem: builtIn(name, overrides), kernel: "simd", threads };
  const problem = builtIn(name, { ...overrides, tEnd: await timeReached(whole, 8) });
  const nanoseconds = await nanosecondsPerUpdate({ ...whole, problem });
  const counts = [];
  for (const cells of [coarse, 2 * coarse])
    counts.push((await simulate(name, { ...overrides, cells })).summary.dofUpdates);
  const updates = counts[1] * (counts[1] / counts[0]) ** Math.log2(problem.mesh.cells[0] / (2 * coarse));
  return { nanoseconds, updates, hours: (nanoseconds * updates) / 3.6e12 };
}

export async function projections(report) {
  const runs = [
    ["woodward-colella", "100,000 uniform cells, degree 6", { degree: 6, cells: 100_000, levels: 0 }, 400],
    ["vortex-sheet", "--preset paper", { preset: "paper" }, 12],
    ["shock-interface", "--preset paper", { preset: "paper" }, 12],
  ];
  for (const [name, what, overrides, coarse] of runs) {
    const { nanoseconds, updates, hours } = await project(name, overrides, coarse);
    report(`${name}, ${what}: a slice, ${threads} threads`, nanoseconds, "ns");
    report(`projection of the whole, ${updates.toExponential(1)} updates`, hours, "hours");
  }
}
