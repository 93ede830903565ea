import { join } from "node:path";
import { Field } from "../results/field.js";
import type { SweepResult, SweepRow } from "../sweep/types.js";
import type { Experiment, Method } from "./experiments.js";
import { brief, type Content, type Html, html } from "./html.js";

/** An experiment and how it went. */
export interface Run extends Experiment {
  row: SweepRow;
  path: string;
}

/** A figure of the page: what is shown, then what it is and what it says. */
export interface Figure {
  id: string;
  title: string;
  /** Every run that it is made from, finished or not. */
  runs: Run[];
  content: Content;
  caption: Content;
}

export function runsOf({ folder, rows }: SweepResult, experiments: Experiment[]): Run[] {
  return experiments.map((experiment, k) => ({ ...experiment, row: rows[k], path: join(folder, rows[k].case) }));
}

export function select(runs: Run[], group: string, method: Method = "ours"): Run[] {
  return runs.filter((run) => run.group === group && run.method === method);
}

export function finished(runs: Run[]): Run[] {
  return runs.filter(({ row }) => row.status === "finished");
}

/** For the plots: each finished run under its degree. */
export function byDegree(runs: Run[]): { result: Field; label: string }[] {
  return finished(runs).map(({ path, row }) => ({ result: new Field(path), label: `N = ${row.degree}` }));
}

export function describeMesh({ cells, cellsY, levels, width }: SweepRow): string {
  const base = `${cells}${cellsY ? ` × ${cellsY}` : ""} cells`;
  if (levels === 0) return `${base} of width ${brief(width)}`;
  return `${base} with ${levels} ${levels === 1 ? "level" : "levels"}, down to a width of ${brief(width)}`;
}

/** A run's mesh, flagged where it is coarser than the paper's. */
export function meshNote({ row }: Run, paperWidth: number): Html {
  const ratio = row.width / paperWidth;
  if (ratio < 1.001) return html`The mesh is ${describeMesh(row)}, as fine as the paper's.`;
  return html`<strong class="coarser">Coarser than the paper's mesh</strong> by a factor of ${brief(ratio)}:
    ${describeMesh(row)}, where the paper has ${brief(paperWidth)}.`;
}

/** How the L1 error goes with the degree, in words. */
export function errorTrend(runs: Run[]): string {
  const rows = finished(runs).map(({ row }) => row);
  const errors = rows.map(({ errorL1 }) => Number(errorL1));
  if (rows.length < 2) return "";
  if (errors.some((error, k) => error >= errors[k - 1]))
    return "The mean error of the density does not fall with every degree.";
  const gain = errors[0] / errors[errors.length - 1];
  return `The mean error of the density falls with each degree, by a factor of ${gain.toFixed(1)} in all.`;
}
