import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, RunError } from "../../errors.js";
import { writeWhole } from "../../results/files.js";
import { makeFolder } from "../../run/folder.js";
import { FAILURE_FILE, SLURM_FOLDER } from "../folder.js";
import type { Case, Job, SweepOptions, SweepResult } from "../types.js";
import { isUnderWay, type JobArray, readArrays, writeArrays } from "./arrays.js";
import { arrayLimit, clustersIn, onCluster, sbatch } from "./commands.js";
import { type FullQueue, fullQueueIn } from "./limits.js";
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

/** Submits a sweep's jobs to Slurm in their order, in as few arrays as the cluster's limits allow. */
export class Submitter {
  /** The cases that the queue has had no room for. */
  readonly waiting: number[];
  private readonly total: number;
  private arraySize?: number;
  /** How many tasks of the sweep were queued when Slurm last refused another. */
  private capacity?: number;

  constructor(
    private readonly result: SweepResult,
    private readonly cases: Case[],
    jobs: Job[],
    private readonly options: SweepOptions,
  ) {
    this.waiting = jobs.map(({ index }) => index);
    this.total = jobs.length;
  }

  private get underWay(): number {
    return this.result.rows.filter(isUnderWay).length;
  }

  /**
   * Submits what fits, and marks its rows as queued. Several limits may apply, and other jobs count towards them, so
   * the room is found by halving the array that Slurm refuses. Where a refusal takes minutes, the arrays instead start
   * again from one task, and double until the next refusal.
   */
  async fill(): Promise<void> {
    const { waiting, options, capacity, underWay } = this;
    if (waiting.length === 0 || (underWay > 0 && underWay === capacity)) return;
    const isFirst = this.arraySize === undefined;
    this.arraySize ??= await arrayLimit(clustersIn(options.slurm?.args));
    // The first call keeps to `jobs` by making each array wait for the one before. Later arrays are small, and would
    // then run almost one task at a time, so later calls submit no more than `jobs` allows.
    let room = isFirst || !options.jobs ? waiting.length : Math.min(waiting.length, options.jobs - underWay);
    let size = isFirst ? room : Math.max(1, (capacity ?? 0) - underWay);
    let previous: JobArray | undefined;
    let refused: FullQueue | undefined;
    while (room > 0 && !options.signal?.aborted) {
      size = Math.min(size, room, this.arraySize);
      try {
        previous = await this.submit(waiting.slice(0, size), isFirst && options.jobs ? previous : undefined);
      } catch (error) {
        if (options.signal?.aborted) return;
        const full = fullQueueIn(error);
        if (!full) throw this.refusal(error);
        if (size === 1 || (full.isSlow && refused?.isSlow)) return this.holdBack(error, full);
        size = full.isSlow ? 1 : Math.ceil(size / 2);
        refused = full;
        continue;
      }
      this.mark(waiting.splice(0, size), "queued", null);
      options.onSubmit?.({
        job: previous.job as string,
        tasks: size,
        ...(previous.cluster && { cluster: previous.cluster }),
      });
      room -= size;
      size = refused && !refused.isSlow ? Math.ceil(size / 2) : 2 * size;
    }
  }

  private mark(indices: number[], status: "queued" | "pending", reason: string | null): void {
    const { rows } = this.result;
    for (const index of indices) rows[index] = { ...rows[index], status, reason };
  }

  private refusal(error: unknown): Error {
    const { message } = error as Error;
    const submitted = this.total - this.waiting.length;
    if (submitted === 0) return new InputError(message);
    return new RunError(
      `${message}\n${submitted} of ${this.total} cases were submitted. The same command submits the rest.`,
    );
  }

  /** Leaves the waiting cases for later, and says so once. */
  private holdBack(error: unknown, { limit }: FullQueue): void {
    const { waiting, options, underWay } = this;
    const waits = options.slurm?.wait !== false;
    // With none of its own tasks queued, the sweep waits only if the limit is known to be one that other jobs fill.
    if (underWay === 0 && !(limit && waits)) throw this.refusal(error);
    if (this.capacity === undefined) {
      const cause = `Slurm takes no more jobs for now${limit ? ` (${limit})` : ""}`;
      const remedy = waits ? "They will be submitted as it makes room" : "Give the same command later, to submit them";
      this.mark(waiting, "pending", cause);
      options.onWarning?.(`${cause}, with ${waiting.length} of ${this.total} cases left over. ${remedy}.`);
    }
    this.capacity = underWay;
  }

  /** Submits one array, which starts when the array `after` has ended. */
  private async submit(indices: number[], after?: JobArray): Promise<JobArray> {
    const { cases, options } = this;
    const { folder } = this.result;
    const { threads, memoryLimit, checkpointEvery, jobs } = options;
    // A job's id means something only on its own cluster.
    const cluster = after?.cluster ?? clustersIn(options.slurm?.args);
    const array: JobArray = { name: `aderdg-${randomBytes(5).toString("hex")}`, cases: indices, cluster };
    const script = join(folder, SLURM_FOLDER, `${array.name}.sh`);
    const arrays = readArrays(folder);
    makeFolder(join(folder, SLURM_FOLDER));
    await writeWhole(script, batchScript(folder, indices, { threads, memoryLimit, checkpointEvery }));
    await writeArrays(folder, [...arrays, array]);
    // If the new task dies without leaving a reason, that of an earlier attempt must not be reported for it.
    for (const index of indices) rmSync(join(folder, cases[index].name, FAILURE_FILE), { force: true });

    const placing = [`--job-name=${array.name}`, `--array=0-${indices.length - 1}${jobs ? `%${jobs}` : ""}`];
    // The limit after % holds within one array, so under a limit each array waits for the one before.
    if (after) placing.push(`--dependency=afterany:${after.job}`, ...onCluster(cluster));
    try {
      Object.assign(array, await sbatch([...requestOf(folder, cases, options), ...placing], script, options.signal));
    } catch (error) {
      // After any other failure, such as a time-out, Slurm may have taken the array all the same.
      if (fullQueueIn(error)) {
        await writeArrays(folder, arrays);
        rmSync(script);
      }
      throw error;
    }
    await writeArrays(folder, [...arrays, array]);
    return array;
  }
}
