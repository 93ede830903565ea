// A run starts its workers only after 30 ms of work, and never waits for them, so a short run on "two threads" may use
// one. A test that claims anything about threads proves that a worker ran, in one of three ways:
//   - in the test's own process, with `onWorkers`;
//   - for a short run of the command, with `{ bin: EAGER_COMMAND }`, and finds WORKER_RAN in its output;
//   - for a long run of the command as it is shipped, with the options WITNESSED, and finds the same words.

import { fileURLToPath } from "node:url";
import { PENDING } from "../../dist/runtime/control.js";
import { Team } from "../../dist/runtime/team.js";
import { Solver } from "../../dist/stepping/solver.js";

export const WORKER_RAN = "a worker ran";
export const EAGER_COMMAND = fileURLToPath(new URL("eager-command.js", import.meta.url));
export const WITNESSED = {
  env: { ...process.env, NODE_OPTIONS: `--import=${new URL("witness.js", import.meta.url)}` },
};

const PATIENCE_MILLISECONDS = 60_000;

/** Shares a job in chunks of two items, and holds the calling thread back until a worker has finished some. */
function shareWithWorker(team, job, list, count) {
  const { jobs, control } = team;
  const chunks = Math.ceil(count / 2);
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  const run = (...chunk) => {
    while (Atomics.wait(control, PENDING, chunks, 1) !== "not-equal") {
      if (Date.now() > deadline) throw new Error("no worker took a chunk");
    }
    job.run(...chunk);
  };
  team.jobs = jobs.with(job.id, { ...job, run });
  team.share(job, list, count, 2);
  team.jobs = jobs;
}

/**
 * Makes every solver start its workers at once, and has them take part in the first job of each kind, however small.
 * Calls `onHelped` after each such job. Returns a function that undoes it all.
 */
export function insistOnWorkers(onHelped) {
  const { start, restore } = Solver;
  const { run } = Team.prototype;
  for (const [name, create] of Object.entries({ start, restore })) {
    Solver[name] = async (...args) => {
      const solver = await create.apply(Solver, args);
      await solver.mesh.engine.team.gather();
      return solver;
    };
  }
  const shared = new WeakSet();
  Team.prototype.run = function (job, list, count) {
    if (!this.workers?.length || count <= 2 || shared.has(job)) return run.call(this, job, list, count);
    shared.add(job);
    shareWithWorker(this, job, list, count);
    if (this.wasHelped) onHelped();
  };
  return () => {
    Object.assign(Solver, { start, restore });
    Team.prototype.run = run;
  };
}

/** Gives the result of `action`, and rejects if no worker ran any of its kernels. */
export async function onWorkers(action) {
  let helped = false;
  const undo = insistOnWorkers(() => {
    helped = true;
  });
  try {
    const result = await action();
    if (!helped) throw new Error("no worker ran");
    return result;
  } finally {
    undo();
  }
}
