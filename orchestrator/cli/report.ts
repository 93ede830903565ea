import type { Accuracy, Summary } from "../results/summary.js";
import { systemOf } from "../systems/index.js";
import { VARIABLES } from "../systems/state.js";
import { formatDuration, formatNumber, formatTable } from "./output.js";

/** One line of a run's report. */
export function entry(label: string, text: string): string {
  return label.padEnd(10) + text;
}

function describeMesh({ settings: { mesh, scheme }, leaves, levels }: Summary): string {
  const finest = levels.findLast(({ cells }) => cells > 0)?.level ?? 0;
  const base = mesh.cells.join(" x ");
  const cells =
    mesh.levels === 0 ? `${base} cells` : `${leaves} cells, down to level ${finest} below a base of ${base}`;
  return `${cells}; degree ${scheme.degree}, ${scheme.flux}, ${scheme.slope}`;
}

function describeDrift({ drift, hypersonic, settings }: Summary): string {
  const mass = `mass ${drift.mass.toExponential(1)}`;
  if (!systemOf(settings).hasEnergy) return mass;
  const cause = hypersonic ? " (cold hypersonic gas took its pressure from its entropy)" : "";
  return `${mass}, energy ${drift.energy.toExponential(1)}${cause}`;
}

function describeError({ error }: Summary): string[] {
  const variable = (["rho", "p", ...VARIABLES] as const).find((name) => error?.[name]);
  const norms = variable && error?.[variable];
  if (!norms) return [];
  return [entry("error", `${norms.l1.toExponential(3)} (mean absolute, in ${variable}) against ${error.against}`)];
}

type Run = Accuracy["runs"][number];

/** The line before a run towards an accuracy. */
export function describeNext(
  number: number,
  next: Omit<Run, "difference" | "seconds"> & { seconds: number | null },
): string {
  const { degree, cells, levels, seconds } = next;
  const time = seconds === null ? "" : `, expected to take ${formatDuration(seconds)}`;
  return `run ${number}: degree ${degree}, ${cells.join(" x ")} cells, ${levels} ${levels === 1 ? "level" : "levels"}${time}`;
}

/** The line after such a run. */
export function describeLast({ runs, estimate }: Accuracy): string {
  const { seconds, difference } = runs[runs.length - 1];
  const found = `; difference ${difference?.toExponential(2)}, estimated error ${estimate?.toExponential(2)}`;
  return `  took ${formatDuration(seconds)}${difference === null ? "" : found}`;
}

function describeAccuracy({ accuracy }: Summary): string[] {
  if (!accuracy) return [];
  const { asked, of, estimate, met, reason, runs } = accuracy;
  const reached = estimate === null ? "no estimate" : `${estimate.toExponential(2)} estimated`;
  const measure = of === undefined ? "of the mean density" : `relative, in ${of}`;
  const rows = runs.map(({ degree, cells, levels, seconds, difference }) => [
    degree,
    cells.join("x"),
    levels,
    seconds.toFixed(2),
    difference?.toExponential(2),
  ]);
  const table = formatTable(["degree", "cells", "levels", "seconds", "difference"], rows).split("\n");
  return [
    entry("accuracy", `${reached} (${measure}), ${asked.toExponential()} asked: ${met ? "met" : "NOT met"}`),
    ...(reason ? [entry("because", reason)] : []),
    ...table.map((line) => entry("", line)),
  ];
}

/** What people want to know of a finished run. */
export function describeRun(summary: Summary): string {
  const { steps, dofUpdates, wallSeconds, threads, kernel, troubledFraction } = summary;
  const work = `${steps} base steps, ${formatNumber(dofUpdates)} DOF updates in ${formatDuration(wallSeconds)}`;
  return [
    `${summary.problem} reached t = ${summary.time}`,
    entry("mesh", describeMesh(summary)),
    entry("work", `${work} (${kernel} kernels, ${threads} ${threads === 1 ? "thread" : "threads"})`),
    entry("troubled", `${(100 * troubledFraction).toFixed(2)}% of cell updates`),
    entry("drift", describeDrift(summary)),
    ...describeError(summary),
    ...describeAccuracy(summary),
  ].join("\n");
}
