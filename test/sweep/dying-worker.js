import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Lock } from "../../dist/run/lock.js";
import work from "../../dist/sweep/worker.js";

/** The pool's worker, but its thread dies in a case of degree 3, as it would on running out of heap. */
export default function workOrDie(task) {
  if (task.entry.problem.scheme.degree !== 3) return work(task);
  const folder = join(task.folder, task.entry.name);
  mkdirSync(folder, { recursive: true });
  new Lock(folder);
  process.exit(7);
}
