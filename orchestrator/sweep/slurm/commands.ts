import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { InputError, RunError } from "../../errors.js";
import { causeOf } from "../../results/files.js";

/** A task of a job array, as `squeue` lists it. */
export interface QueuedTask {
  jobName: string;
  /** Undefined where Slurm lists an array that never started as one job. */
  index: number | undefined;
  /** Slurm's word for it, such as PENDING or TIMEOUT. */
  state: string;
  reason: string;
}

/** The states, of those in squeue(1), from which a task never runs again. */
const ENDED = new Set([
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "REVOKED",
  "TIMEOUT",
]);

/** The default of MaxArraySize in slurm.conf(5). */
const DEFAULT_ARRAY_SIZE = 1001;

export function hasEnded(task: QueuedTask): boolean {
  return ENDED.has(task.state);
}

/**
 * Variables that Slurm's commands must not see. SQUEUE_* filter the listing, and a task hidden from it would be
 * submitted twice. A sweep started inside a job would pass that job's CPUs and memory off as its tasks' own.
 */
const WITHHELD = /^(SQUEUE_.*|SBATCH_WAIT|SLURM_CPUS_PER_TASK|SLURM_MEM_PER_.*)$/;

export function isOnPath(command: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, command)));
}

export function requireOnPath(command: string): void {
  if (isOnPath(command)) return;
  const advice = "Use the cluster's login node, or load its Slurm module.";
  throw new InputError(`${command} is not on the PATH, and a Slurm sweep needs it. ${advice}`);
}

async function call(command: string, args: string[], signal?: AbortSignal): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name)));
  try {
    return (await promisify(execFile)(command, args, { env, signal, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    const { stderr, code } = error as { stderr?: string; code?: unknown };
    const cause = typeof code === "number" ? `it exited with status ${code}.` : causeOf(error);
    throw new RunError(`${command} failed: ${stderr?.trim() || cause}`);
  }
}

/** The most tasks that one array may hold, from the output of `scontrol show config`. */
export function arrayLimitIn(config: string): number {
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_ARRAY_SIZE);
  const tasks = Number(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(config)?.[1] ?? size);
  if (size === 0) throw new InputError("This cluster has job arrays turned off (MaxArraySize = 0).");
  return Math.min(size, tasks);
}

/** The cluster that these options of sbatch send a job to, or a list to choose from. Undefined for the local one. */
export function clustersIn(options: string[] = []): string | undefined {
  const named = options.map((option) => /^(?:--clusters?=|-M)(.+)$/.exec(option)?.[1]).findLast(Boolean);
  return named ?? (process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS || undefined);
}

export function onCluster(cluster: string | undefined): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

export async function arrayLimit(clusters: string | undefined): Promise<number> {
  // Where scontrol is missing or barred, sbatch still refuses an array that is too large, and says so.
  const configOf = (cluster?: string) => call("scontrol", [...onCluster(cluster), "show", "config"]).catch(() => "");
  const configs = await Promise.all((clusters?.split(",") ?? [undefined]).map(configOf));
  return Math.min(...configs.map(arrayLimitIn));
}

/** Submits a script, and returns the job's id, with its cluster if Slurm names one. */
export async function sbatch(
  options: string[],
  script: string,
  signal?: AbortSignal,
): Promise<{ job: string; cluster?: string }> {
  const output = await call("sbatch", ["--parsable", ...options, script], signal);
  // A site's wrapper may print lines of its own, or drop --parsable.
  const [, job, cluster] = /^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(.*))?$/m.exec(output) ?? [];
  if (job === undefined) throw new RunError(`sbatch printed no job id, but: ${output.trim()}`);
  return cluster ? { job, cluster } : { job };
}

/** The tasks of the named jobs. Slurm forgets a task some minutes after it ends, and this needs no accounting. */
export async function squeue(jobNames: string[], cluster?: string): Promise<QueuedTask[]> {
  const listing = ["--noheader", "--all", "--array", "--states=all", "--format=%j|%K|%T|%r"];
  const output = await call("squeue", [...listing, ...onCluster(cluster), `--name=${jobNames.join(",")}`]);
  return output
    .split("\n")
    .filter((line) => line.includes("|"))
    .map((line) => {
      const [jobName, index, state, reason] = line.trim().split("|");
      return { jobName, index: /^\d+$/.test(index) ? Number(index) : undefined, state, reason };
    });
}
