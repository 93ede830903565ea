import { join } from "node:path";
import { InputError } from "../../errors.js";
import { isTable } from "../../problem/schema/document.js";
import { writeWhole } from "../../results/files.js";
import { checkVersion, VERSIONS } from "../../results/format.js";
import { readRecord, SLURM_FOLDER } from "../folder.js";
import type { SweepRow } from "../types.js";
import { hasEnded, isOnPath, type QueuedTask, squeue } from "./commands.js";
import { logPath } from "./script.js";

/**
 * A job array of this sweep. It is recorded before it is submitted, and is known to Slurm by its random name, so it is
 * found again even if the submitting command dies before it learns the job's id.
 */
export interface JobArray {
  name: string;
  /** The case of each task. */
  cases: number[];
  job?: string;
  /** The cluster's name, which is absent for the local one. Until the job has an id, it may be a list of names. */
  cluster?: string;
}

/** The last task that a case was given to. `task` is absent once Slurm has forgotten it. */
export interface Placement {
  task?: QueuedTask;
  job?: string;
  cluster?: string;
  log?: string;
}

const ARRAYS_FILE = "arrays.json";
/** The states in which a task was stopped from outside, through no fault of its own. */
const STOPPED = ["CANCELLED", "DEADLINE", "NODE_FAIL", "PREEMPTED", "REVOKED", "TIMEOUT"];

export function readArrays(folder: string): JobArray[] {
  const path = join(folder, SLURM_FOLDER, ARRAYS_FILE);
  const stored = readRecord(path) ?? [];
  // Version 1 is the bare list.
  const { version, arrays } = isTable(stored) ? stored : { version: 1, arrays: stored };
  checkVersion(path, "arrays", version as number);
  if (Array.isArray(arrays) && arrays.every((array) => array?.name && Array.isArray(array.cases))) return arrays;
  throw new InputError(`${path} is damaged: it does not list job arrays.`);
}

export function writeArrays(folder: string, arrays: JobArray[]): Promise<void> {
  const text = `${JSON.stringify({ version: VERSIONS.arrays, arrays })}\n`;
  return writeWhole(join(folder, SLURM_FOLDER, ARRAYS_FILE), text, { durable: true });
}

/** Asks Slurm for the tasks of the wanted cases. Slurm is not called if none of them was ever submitted. */
export async function placementsOf(
  folder: string,
  wanted: (index: number) => boolean,
): Promise<Map<number, Placement>> {
  const arrays = readArrays(folder).filter(({ cases }) => cases.some(wanted));
  const placements = new Map<number, Placement>();
  // A folder that was copied to a machine without Slurm has nothing queued.
  if (arrays.length === 0 || !isOnPath("squeue")) return placements;
  const namesOn = (cluster?: string) => arrays.filter((array) => array.cluster === cluster).map(({ name }) => name);
  const clusters = [...new Set(arrays.map(({ cluster }) => cluster))];
  const listed = (await Promise.all(clusters.map((cluster) => squeue(namesOn(cluster), cluster)))).flat();
  const tasks = new Map(listed.map((task) => [`${task.jobName} ${task.index}`, task]));
  for (const { name, cases, job, cluster } of arrays) {
    for (const [k, index] of cases.entries()) {
      const task = tasks.get(`${name} ${k}`) ?? tasks.get(`${name} undefined`);
      const log = job && logPath(join(folder, SLURM_FOLDER), job, k);
      if (wanted(index) && (task || job)) placements.set(index, { task, job, cluster, log });
    }
  }
  return placements;
}

export function isActive(placement: Placement | undefined): boolean {
  return placement?.task !== undefined && !hasEnded(placement.task);
}

/** A row as its folder has it, with what Slurm knows added. */
export function withPlacement(row: SweepRow, placement: Placement | undefined): SweepRow {
  const { task, log } = placement ?? {};
  if (!placement || row.status === "finished") return row;
  if (task && !hasEnded(task)) {
    if (task.state === "RUNNING" || task.state === "COMPLETING") return { ...row, status: "running", reason: null };
    return { ...row, status: "queued", reason: task.reason === "None" ? null : `Slurm: ${task.reason}` };
  }
  if (row.status === "failed") return row;
  // A task that was killed leaves its lock, which looks held for a while from another machine.
  const status = row.status === "running" && task ? "interrupted" : row.status;
  if (task && STOPPED.includes(task.state)) return { ...row, status, reason: `Slurm: ${task.state}` };
  const see = log ? ` See ${log}.` : "";
  if (!task) return status === "pending" ? { ...row, reason: `its task left the queue with no result.${see}` } : row;
  if (status === "interrupted" && task.state === "FAILED")
    return { ...row, status, reason: `its task was stopped.${see}` };
  return { ...row, status: "failed", reason: `its task ended as ${task.state}, with no result.${see}` };
}

export function isUnderWay({ status }: SweepRow): boolean {
  return status === "queued" || status === "running";
}
