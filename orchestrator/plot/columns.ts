import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import { ArrowFile } from "../results/arrow-file.js";
import { checkFormat, storedIn } from "../results/format.js";
import { isFolder } from "../results/solution.js";
import { spanOf } from "./axes.js";
import { plotBars } from "./bars.js";
import { plotChart } from "./chart.js";
import type { Axis, Picture, PictureFormat, PictureOptions, Series } from "./types.js";

const TABLE_FILE = "results.arrow";

/** Keys whose values trace out one curve, in order of preference. The other varied keys tell curves apart. */
const REFINING = ["cells", "levels", "mesh.tolerance", "degree"];

export interface SweepPlotOptions<Format extends PictureFormat = PictureFormat> extends PictureOptions<Format> {
  /** Columns: "wallSeconds" and "errorL1" unless given. A column of text along x makes bars. */
  x?: string;
  y?: string;
  /** A curve for each combination of these columns' values. By default, of the varied keys but one. */
  by?: string[];
  /** The axes that are logarithmic. By default, those whose values are positive and span a factor of 8. */
  log?: "x" | "y" | "xy" | "none";
}

type Row = Record<string, number | string | null>;

const tableIn = (path: string) => (isFolder(path) ? join(path, TABLE_FILE) : path);

/** Whether a path is a sweep's folder or its table. */
export function isSweep(path: string): boolean {
  if (isFolder(path)) return existsSync(tableIn(path));
  const file = new ArrowFile(path);
  file.close();
  return file.schema.metadata.get("aderdg.format") === "sweep";
}

function readRows(path: string): { names: string[]; varied: string[]; rows: Row[] } {
  const file = new ArrowFile(path);
  try {
    checkFormat(path, file.schema, "sweep");
    const names = file.schema.fields.map(({ name }) => name);
    const rows = [...file.batches()].flatMap((batch) =>
      Array.from({ length: batch.numRows }, (_, row) =>
        Object.fromEntries(names.map((name, k) => [name, batch.getChildAt(k)?.get(row) ?? null])),
      ),
    );
    return { names, varied: storedIn(path, file.schema, "varied"), rows };
  } finally {
    file.close();
  }
}

function groupsOf(rows: Row[], keys: string[]): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const label = keys.map((key) => `${key} = ${row[key]}`).join(", ");
    (groups.get(label) ?? groups.set(label, []).get(label))?.push(row);
  }
  return [...groups];
}

function axisFor(rows: Row[], column: string, forced: boolean | undefined): Axis {
  const [low, high] = spanOf([rows.map((row) => Number(row[column]))]);
  return { label: column, log: forced ?? (low > 0 && high >= 8 * low) };
}

/** Draws one column of a sweep's table against another, for the cases that have both. */
export async function plotSweep<Format extends PictureFormat = "png">(
  sweep: string,
  options: SweepPlotOptions<Format> = {},
): Promise<Picture<Format>> {
  const path = tableIn(sweep);
  const { names, varied, rows: all } = readRows(path);
  const { x = "wallSeconds", y = "errorL1", log } = options;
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
