import { basename } from "node:path";
import { InputError } from "../errors.js";
import { type Extras, encodeCsv } from "../results/export-rows.js";
import { seriesOf } from "../results/export-series.js";
import { formatOfName, numbered, writeInFolder } from "../results/export-target.js";
import { csvLine, csvText } from "../results/export-text.js";
import { encodePvd, encodeVtu } from "../results/export-vtk.js";
import type { Field } from "../results/field.js";
import { isHistoryFile, openHistory } from "../results/history.js";
import { problemOf, type Solution } from "../results/solution.js";
import { systemOf } from "../systems/index.js";
import { probe } from "./probe.js";
import { quantityIn } from "./quantities.js";
import { openResult } from "./reference.js";

type Result = Field | Solution | string;

export interface ExportOptions {
  /** Derived quantities to add, such as "vorticity", or expressions. */
  fields?: string[];
}

function open(result: Result, { fields = [] }: ExportOptions): [Field, Extras] {
  const flow = openResult(result);
  const quantities = fields.map((name) => quantityIn(flow, name));
  return [flow.field, Object.fromEntries(quantities.map((quantity) => [quantity.name, probe(flow, quantity)]))];
}

/** Refuses, before anything is written, what is not a result or does not belong with the first. */
function checkAlike(results: Result[]): void {
  const systems = results
    .map((result) => (typeof result === "object" && "problem" in result ? result.problem : problemOf(result)))
    .map(systemOf);
  if (systems.length === 0) throw new InputError("there is no result to export.");
  const [first] = systems;
  const odd = systems.find(({ variables }) => variables.join() !== first.variables.join());
  if (!odd) return;
  const [least, most] = [first.dimension, odd.dimension].sort();
  const kinds = least < most ? `${least}D and ${most}D results` : "results with different tracers";
  throw new InputError(`${kinds} cannot share a file. Export them apart.`);
}

function* csvOf(results: Result[], options: ExportOptions): Generator<string> {
  for (const [k, result] of results.entries()) yield* encodeCsv(...open(result, options), k === 0);
}

function historyCsv(path: string): string {
  const { columns } = openHistory(path);
  const values = [...columns.values()];
  const lines = values[0].map((_, row) => csvLine(values.map((column) => column[row])));
  return `${[...columns.keys()].map(csvText).join(",")}\n${lines.join("")}`;
}

async function writeSeries(results: Result[], path: string, options: ExportOptions): Promise<string[]> {
  const steps = [];
  let name = "";
  for (const result of results) {
    const [field, extras] = open(result, options);
    const file = numbered(path, steps.length, ".vtu");
    await writeInFolder(file, encodeVtu(field, extras));
    steps.push({ time: field.time, path: file, file: basename(file) });
    name ||= field.problem.name;
  }
  await writeInFolder(path, encodePvd(name, steps));
  return [...steps.map((step) => step.path), path];
}

/**
 * Writes results in the format that `path` ends in, and returns the files written. A ".csv" holds the rows of them all,
 * a ".vtu" holds one, and a ".pvd" lists a ".vtu" beside it for each, or for each snapshot of a result folder.
 * A "history.arrow" goes to a ".csv".
 */
export async function exportSolution(
  results: Result | Result[],
  path: string,
  options: ExportOptions = {},
): Promise<string[]> {
  const format = formatOfName(path, ["csv", "vtu", "pvd"]);
  const given = Array.isArray(results) ? results : [results];
  if (isHistoryFile(given[0])) {
    if (format !== "csv" || given.length > 1 || options.fields?.length) {
      throw new InputError(`${given[0]} is a history, which is exported alone, to a .csv file and without fields.`);
    }
    await writeInFolder(path, historyCsv(given[0]));
    return [path];
  }
  const all =
    format === "pvd"
      ? given.flatMap<Result>((result) => (typeof result === "string" ? seriesOf(result) : [result]))
      : given;
  checkAlike(all);
  if (format === "pvd") return writeSeries(all, path, options);
  if (format === "vtu" && all.length > 1) {
    throw new InputError(`${path} can hold one result, not ${all.length}. End its name in .pvd for a series.`);
  }
  await writeInFolder(path, format === "csv" ? csvOf(all, options) : encodeVtu(...open(all[0], options)));
  return [path];
}
