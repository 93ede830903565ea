import { InputError } from "../errors.js";
import type { SnapshotPlan } from "../results/checkpoint.js";

/** A snapshot's file name has four digits. */
const MOST_SNAPSHOTS = 10_000;

export function planSnapshots(snapshots: number | readonly number[] = 0, tEnd: number): SnapshotPlan {
  const count = Array.isArray(snapshots) ? snapshots.length : (snapshots as number);
  if (!Number.isInteger(count) || count < 0 || count > MOST_SNAPSHOTS) {
    throw new InputError(`snapshots must be a whole number from 0 to ${MOST_SNAPSHOTS}, not ${count}.`);
  }
  if (count === 0) return { times: [] };
  if (typeof snapshots === "number") {
    if (tEnd === 0) throw new InputError("snapshots cannot be spaced over a t_end of 0. Leave them out.");
    return { count, span: tEnd };
  }
  for (const time of snapshots) {
    if (typeof time !== "number" || !(time >= 0 && time <= tEnd)) {
      throw new InputError(`snapshots has the time ${time}. Each must be a number from 0 to t_end, ${tEnd}.`);
    }
  }
  return { times: [...new Set(snapshots)].sort((a, b) => a - b) };
}

/** When the snapshot of this number falls, which may be after the end. An extended run keeps its spacing. */
export function snapshotTime(plan: SnapshotPlan, number: number, tEnd: number): number {
  if ("times" in plan) return plan.times[number] ?? Number.POSITIVE_INFINITY;
  const time = (plan.span * (number + 1)) / plan.count;
  // The time that the user would write: a third of 0.3 is 0.1, not 0.09999999999999999.
  const meant = [tEnd, Number(time.toPrecision(12))].find((round) => Math.abs(round - time) <= 1e-15 * time);
  return meant ?? time;
}
