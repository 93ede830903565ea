import { PLANAR_VARIABLES } from "../equations/state.js";
import type { Summary } from "../results/summary.js";
import { formatDuration, formatNumber } from "./output.js";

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

function describeError({ error }: Summary): string[] {
  const variable = (["rho", "p", ...PLANAR_VARIABLES] as const).find((name) => error?.[name]);
  const norms = variable && error?.[variable];
  if (!norms) return [];
  return [entry("error", `${norms.l1.toExponential(3)} (mean absolute, in ${variable}) against ${error.against}`)];
}

/** What people want to know of a finished run. */
export function describeRun(summary: Summary): string {
  const { steps, dofUpdates, wallSeconds, threads, kernel, troubledFraction, drift } = summary;
  const work = `${steps} base steps, ${formatNumber(dofUpdates)} DOF updates in ${formatDuration(wallSeconds)}`;
  return [
    `${summary.problem} reached t = ${summary.time}`,
    entry("mesh", describeMesh(summary)),
    entry("work", `${work} (${kernel} kernels, ${threads} ${threads === 1 ? "thread" : "threads"})`),
    entry("troubled", `${(100 * troubledFraction).toFixed(2)}% of cell updates`),
    entry("drift", `mass ${drift.mass.toExponential(1)}, energy ${drift.energy.toExponential(1)}`),
    ...describeError(summary),
  ].join("\n");
}
