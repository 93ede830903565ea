import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, RunError } from "../../errors.js";
import { writeWhole } from "../../results/files.js";
import { makeFolder } from "../../run/folder.js";
import { FAILURE_FILE, SLURM_FOLDER } from "../folder.js";
import type { Case, Job, SweepOptions } from "../types.js";
import { type JobArray, readArrays, writeArrays } from "./arrays.js";
import { arrayLimit, sbatch } from "./commands.js";
import { batchScript, logPattern } from "./script.js";

/** The options of `sbatch` that every array of the sweep has. */
function requestOf(folder: string, cases: Case[], { slurm = {}, memory, threads }: SweepOptions): string[] {
  const most = cases.reduce((count, entry) => Math.max(count, entry.threads ?? 0), threads ?? 0);
  const asked = {
    partition: slurm.partition,
    time: slurm.time,
    "cpus-per-task": slurm.cpusPerTask ?? (most || undefined),
    mem: memory && `${Math.ceil(memory / 2 ** 20)}M`,
    account: slurm.account,
  };
  return [
    "--nodes=1",
    "--ntasks=1",
    // A pre-empted task returns to the queue, and continues from its checkpoint and in its log.
    "--requeue",
    "--open-mode=append",
    `--chdir=${folder}`,
    `--output=${logPattern(join(folder, SLURM_FOLDER))}`,
    ...Object.entries(asked).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`)),
    ...(slurm.args ?? []),
  ];
}

/** Submits the jobs in their order, in as few arrays as the cluster allows. */
export async function submit(folder: string, cases: Case[], jobs: Job[], options: SweepOptions): Promise<void> {
  const { threads, memoryLimit, checkpointEvery } = options;
  const request = requestOf(folder, cases, options);
  const limit = await arrayLimit();
  const arrays = readArrays(folder);
  makeFolder(join(folder, SLURM_FOLDER));
  let previous: string | undefined;
  for (let first = 0; first < jobs.length && !options.signal?.aborted; first += limit) {
    const indices = jobs.slice(first, first + limit).map(({ index }) => index);
    const array: JobArray = { name: `aderdg-${randomBytes(5).toString("hex")}`, cases: indices };
    const script = join(folder, SLURM_FOLDER, `${array.name}.sh`);
    await writeWhole(script, batchScript(folder, indices, { threads, memoryLimit, checkpointEvery }));
    arrays.push(array);
    await writeArrays(folder, arrays);
    // An earlier attempt's reason must not pass for that of a task that dies without one.
    for (const index of indices) rmSync(join(folder, cases[index].name, FAILURE_FILE), { force: true });

    const placing = [
      `--job-name=${array.name}`,
      `--array=0-${indices.length - 1}${options.jobs ? `%${options.jobs}` : ""}`,
    ];
    // The limit after % holds within one array, so under a limit each array waits for the one before.
    if (options.jobs && previous) placing.push(`--dependency=afterany:${previous}`);
    try {
      array.job = await sbatch([...request, ...placing], script);
    } catch (error) {
      const { message } = error as Error;
      if (first === 0) throw new InputError(message);
      throw new RunError(`${message}\n${first} of ${jobs.length} cases are queued. The same command submits the rest.`);
    }
    await writeArrays(folder, arrays);
    previous = array.job;
    options.onSubmit?.({ job: array.job, tasks: indices.length });
  }
}
