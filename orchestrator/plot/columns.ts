import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import { HISTORY_FILE } from "../results/history.js";
import { spanOf } from "./axes.js";
import { plotBars } from "./bars.js";
import { plotChart } from "./chart.js";
import { plotSolutions } from "./solutions.js";
import { labelsOf, type Row, readSweep } from "./sweep-table.js";
import type { Axis, Picture, PictureFormat, PictureOptions, Series, SolutionPlotOptions } from "./types.js";

/** Keys whose values trace out one curve, in order of preference. The other varied keys tell curves apart. */
const REFINING = ["cells", "levels", "mesh.tolerance", "degree"];

export interface SweepPlotOptions<Format extends PictureFormat = PictureFormat>
  extends PictureOptions<Format>,
    Pick<SolutionPlotOptions, "history" | "timeUnit"> {
  /** Columns: "wallSeconds" and "errorL1" unless given. A column of text along x makes bars. */
  x?: string;
  y?: string;
  /** A curve for each combination of these columns' values. By default, of the varied keys but one. */
  by?: string[];
  /** The axes that are logarithmic. By default, those whose values are positive and span a factor of 8. */
  log?: "x" | "y" | "xy" | "none";
}

function groupsOf(rows: Row[], keys: string[]): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const [k, label] of labelsOf(rows, keys).entries()) {
    (groups.get(label) ?? groups.set(label, []).get(label))?.push(rows[k]);
  }
  return [...groups];
}

function axisFor(rows: Row[], column: string, forced: boolean | undefined): Axis {
  const [low, high] = spanOf([rows.map((row) => Number(row[column]))]);
  return { label: column, log: forced ?? (low > 0 && high >= 8 * low) };
}

/** The folders of a sweep's cases that have a history so far, each labelled with what was varied. */
export function historiesOf(sweep: string): { result: string; label: string }[] {
  const { path, varied, rows } = readSweep(sweep);
  const labels = labelsOf(rows, varied);
  const cases = rows.map((row, k) => ({ result: join(dirname(path), String(row.case)), label: labels[k] }));
  const found = cases.filter(({ result }) => existsSync(join(result, HISTORY_FILE)));
  if (found.length > 0) return found;
  throw new InputError(`no case of ${sweep} has a history. A run writes one if its problem has a [history] table.`);
}

/** Draws one column of a sweep's table against another, for the cases that have both, or else the cases' histories. */
export async function plotSweep<Format extends PictureFormat = "png">(
  sweep: string,
  options: SweepPlotOptions<Format> = {},
): Promise<Picture<Format>> {
  const { x = "wallSeconds", y = "errorL1", log, history } = options;
  const odd = (history ? (["x", "y", "by"] as const) : (["timeUnit"] as const)).find((name) => options[name]);
  if (odd) throw new InputError(`${odd} is ${history ? "not" : "only"} for the histories of a sweep.`);
  if (history)
    return plotSolutions(historiesOf(sweep), { ...options, log: log?.includes("y"), logX: log?.includes("x") });
  const { path, names, varied, rows: all } = readSweep(sweep);
  const filled = names.filter((name) => all.some((row) => row[name] !== null));
  for (const name of [x, y, ...(options.by ?? [])].filter((column) => !filled.includes(column))) {
    const fault = names.includes(name) ? "no values in its column" : "no column";
    throw new InputError(
      `${path} has ${fault} ${quote(name)}. It has ${listWords(filled, "and")}.${didYouMean(name, filled)}`,
    );
  }
  const rows = all.filter((row) => row[x] !== null && row[y] !== null);
  const isText = (name: string) => rows.some((row) => typeof row[name] === "string");
  if (rows.length === 0) throw new InputError(`no case in ${path} has both ${x} and ${y}.`);
  if (isText(y))
    throw new InputError(`the column ${quote(y)} of ${path} is text. Put it along x, and numbers along y.`);

  const along = varied.includes(x)
    ? x
    : isText(x)
      ? undefined
      : [...REFINING, ...varied].find((key) => varied.includes(key) && !isText(key));
  const groups = groupsOf(rows, options.by ?? varied.filter((key) => key !== along && key !== y));
  const problems = new Set(rows.map((row) => row.problem));
  const picture = {
    ...options,
    title: options.title ?? (problems.size === 1 ? String(rows[0].problem ?? "") : undefined),
  };
  const yAxis = axisFor(rows, y, log?.includes("y"));
  if (isText(x)) {
    const categories = [...new Set(rows.map((row) => String(row[x])))];
    const series = groups.map(([label, cases]) => {
      if (new Set(cases.map((row) => row[x])).size < cases.length) {
        throw new InputError(`several cases share a bar of ${x}. Tell them apart with more columns in --by.`);
      }
      return { label, values: categories.map((name) => Number(cases.find((row) => row[x] === name)?.[y])) };
    });
    return plotBars({ categories, series, x: { label: x }, y: yAxis }, picture);
  }
  const series = groups.map(([label, cases]): Series => {
    const order = along && !options.by?.includes(along) ? along : x;
    const sorted = cases.toSorted((a, b) => Number(a[order]) - Number(b[order]));
    // A line would zigzag through cases that differ in something else.
    const style = new Set(cases.map((row) => row[order])).size === cases.length ? "line-points" : "points";
    return { label, x: sorted.map((row) => Number(row[x])), y: sorted.map((row) => Number(row[y])), style };
  });
  return plotChart({ series, x: axisFor(rows, x, log?.includes("x")), y: yAxis }, picture);
}
