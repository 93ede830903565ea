import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { listWords } from "../problem/suggest.js";
import { FINAL_FILE, isFolder } from "../results/solution.js";
import { readSummary, SUMMARY_FILE, type Summary } from "../results/summary.js";
import { isResumable } from "../run/folder.js";
import { holderOf } from "../run/lock.js";
import { isOwnName } from "../run/refinement/goal.js";
import { systemOf } from "../systems/index.js";
import { beforeStudy, withShortfall } from "./accuracy.js";
import { FAILURE_FILE, problemDifference } from "./folder.js";
import { PROBLEM_FLAGS } from "./settings.js";
import type { Case, CaseStatus, Job, SweepRow } from "./types.js";
import { allWarnings, readWarnings, WARNINGS_FILE } from "./warnings.js";

type Value = string | number | undefined;

const SETTINGS: Record<string, (entry: Case) => Value> = {
  problem: ({ problem }) => problem.name,
  degree: ({ problem }) => problem.scheme.degree,
  cells: ({ problem }) => problem.mesh.cells[0],
  cellsY: ({ problem }) => problem.mesh.cells[1],
  levels: ({ problem }) => problem.mesh.levels,
  width: ({ problem: { domain, mesh } }) => (domain.x[1] - domain.x[0]) / mesh.cells[0] / 2 ** mesh.levels,
  t_end: ({ problem }) => problem.t_end,
  cfl: ({ problem }) => problem.scheme.cfl,
  flux: ({ problem }) => problem.scheme.flux,
  slope: ({ problem }) => problem.scheme.slope,
  detector: ({ problem }) => problem.scheme.detector,
  kernel: ({ kernel }) => kernel,
};

const TOTALS: Record<string, (summary: Summary) => Value> = {
  threads: ({ threads }) => threads,
  time: ({ time }) => time,
  steps: ({ steps }) => steps,
  wallSeconds: ({ wallSeconds }) => wallSeconds,
  dofUpdates: ({ dofUpdates }) => dofUpdates,
  leaves: ({ leaves }) => leaves,
  troubledFraction: ({ troubledFraction }) => troubledFraction,
  driftMass: ({ drift }) => drift.mass,
  driftEnergy: ({ drift }) => drift.energy,
  errorL1: ({ error }) => error?.rho?.l1,
  errorL2: ({ error }) => error?.rho?.l2,
  errorMax: ({ error }) => error?.rho?.max,
};

const RESERVED = ["case", "status", "reason", ...Object.keys(SETTINGS), ...Object.keys(TOTALS)];

/** True for a key whose column every table has. */
export function isStandard(key: string): boolean {
  return Object.hasOwn(PROBLEM_FLAGS, key) || key === "problem" || key === "kernel";
}

/** The column of a varied key. A parameter may be called "time" or "width", as a column of every table is. */
export function columnOf(key: string): string {
  return RESERVED.includes(key) && !isStandard(key) && key !== "threads" ? `parameters.${key}` : key;
}

/** The columns that only some cases have. One whose name another column has taken becomes `GROUP.NAME`. */
function extrasOf({ problem, goal, columns }: Case, summary?: Summary): Case["columns"] {
  const { estimate, met } = summary?.accuracy ?? {};
  // A case may have been resumed on its own with another quantity than the sweep's.
  const of = (summary?.accuracy ?? goal)?.of ?? (goal?.of && "rho");
  const groups = {
    mesh: problem.domain.z && { cellsZ: (summary?.settings ?? problem).mesh.cells[2] },
    accuracy: goal && { accuracy: goal.asked, ...(of && { accuracyOf: of }), estimate, met: Number(met) },
    history: summary?.history,
  };
  const extras: Case["columns"] = {};
  const isTaken = (name: string) =>
    [...RESERVED, "warnings"].includes(name) ||
    Object.hasOwn(extras, name) ||
    (Object.hasOwn(columns, name) && (name !== "accuracy" || isOwnName(problem, name)));
  for (const [group, values] of Object.entries(groups)) {
    for (const [name, value] of Object.entries(values ?? {})) {
      const isKnown = typeof value === "string" || Number.isFinite(value);
      extras[isTaken(name) ? `${group}.${name}` : name] = isKnown ? (value as string | number) : null;
    }
  }
  return extras;
}

/** The row of a case, with the totals of its summary if it has one, and with the warnings of its run. */
export function rowOf(
  entry: Case,
  status: CaseStatus,
  reason: string | null = null,
  summary?: Summary,
  warned: string[] = [],
): SweepRow {
  const run = entry.goal && summary ? { ...entry, problem: summary.settings } : entry;
  const settings = Object.entries(SETTINGS).map(([column, of]) => [column, of(run) ?? null]);
  const totals = Object.entries(TOTALS).map(([column, of]) => [column, (summary && of(summary)) ?? null]);
  // The column shows the threads that a case asked for, until its summary says how many it had.
  const own = summary ? { ...entry.columns, threads: summary.threads } : entry.columns;
  // A varied parameter of this name keeps the column.
  const warnings = entry.columns.warnings ?? (allWarnings(entry, withShortfall(warned, summary)).join("\n") || null);
  const row = { case: entry.name, status, reason, ...Object.fromEntries([...settings, ...totals]), ...own };
  return { ...row, ...extrasOf(entry, summary), warnings };
}

function summaryIn(path: string): Summary | undefined {
  try {
    return readSummary(path);
  } catch (error) {
    // A running case removes its summary, and a damaged one is written again when the case is resumed.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The row of a case, from the files in its folder. */
export function readRow(folder: string, entry: Case): SweepRow {
  const path = join(folder, entry.name);
  if (!isFolder(path)) return rowOf(entry, "pending");
  // A network file system may cache that a file is absent. Listing the folder makes it ask the server.
  const files = readdirSync(path);
  const has = (file: string) => files.includes(file);
  const summary = has(SUMMARY_FILE) ? summaryIn(path) : undefined;
  const difference = summary && problemDifference(beforeStudy(summary.settings, entry), entry.problem);
  if (difference) {
    throw new InputError(`${path} holds a run with other settings: ${difference}. Move it out of the sweep's folder.`);
  }
  const warned = has(WARNINGS_FILE) ? readWarnings(path) : [];
  if (summary?.status === "finished" && has(FINAL_FILE)) return rowOf(entry, "finished", null, summary, warned);
  if (holderOf(path)) return rowOf(entry, "running", null, undefined, warned);
  if (has(FAILURE_FILE))
    return rowOf(entry, "failed", readFileSync(join(path, FAILURE_FILE), "utf8").trim(), summary, warned);
  return rowOf(entry, isResumable(path) ? "interrupted" : "pending", null, summary, warned);
}

/** Warns of cases that began without a velocity that their table gives, as in a release that did not read v or w. */
export function lostVelocities(folder: string, cases: Case[], jobs: Job[]): string[] {
  return jobs.flatMap(({ index, velocities = [] }) => {
    const { name, problem } = cases[index];
    const summary = velocities.length > (problem.velocities?.length ?? 0) && summaryIn(join(folder, name));
    if (!summary) return [];
    const carried = systemOf(summary.settings).columns;
    const lost = velocities.filter((velocity) => !carried.includes(velocity));
    if (lost.length === 0) return [];
    const fault = `case ${name} began without the velocity ${listWords(lost, "and")} of its initial data, and keeps that`;
    return `${fault}. A case that starts now has it. For all to have it, start the sweep again with --force.`;
  });
}
