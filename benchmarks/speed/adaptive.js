// What the adaptive mesh saves, and what a run without it would cost.

import { availableParallelism } from "node:os";
import { measureError, simulate } from "../../dist/index.js";
import { breakDown, nanosecondsPerUpdate } from "../../dist/profile/trial.js";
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
 * The cost per update is timed on a slice of the real run. The updates, which go as the square of the cells,
 * are counted on a whole coarser run, since a slice does not see the later wave speeds.
 */
export async function projection(report) {
  const [fine, coarse] = [100_000, 800].map((cells) => ({ degree: 6, cells, levels: 0 }));
  const nanoseconds = await nanosecondsPerUpdate({ ...(await trialOf("woodward-colella", fine, 8)), threads });
  const { summary } = await simulate("woodward-colella", coarse);
  const updates = summary.dofUpdates * (fine.cells / coarse.cells) ** 2;
  report(`woodward-colella, 100,000 uniform cells, degree 6: a slice, ${threads} threads`, nanoseconds, "ns");
  report(`projection of the whole, ${updates.toExponential(1)} updates`, (nanoseconds * updates) / 3.6e12, "hours");
}
