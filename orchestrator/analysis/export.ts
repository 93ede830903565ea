import { basename, extname } from "node:path";
import { InputError } from "../errors.js";
import { replacePlotfiles, seriesName } from "../export/amrex/folder.js";
import { writePlotfile } from "../export/amrex/plotfile.js";
import { encodePvd, encodeVtu } from "../export/vtk.js";
import { quote } from "../problem/suggest.js";
import { type Extras, encodeCsv } from "../results/export-rows.js";
import { seriesOf } from "../results/export-series.js";
import { formatOfName, numbered, writeInFolder } from "../results/export-target.js";
import { csvLine, csvText } from "../results/export-text.js";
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
  /** With "amrex", the path is a folder for an AMReX plotfile. Otherwise the path's ending chooses the format. */
  format?: "amrex";
  /** The zones along each axis of a cell in a plotfile: an even number, by default 2N + 2 at degree N. */
  blockSize?: number;
}

/** At this size, the children of one 3D cell already take some 200 MB. */
const MOST_BLOCK_SIZE = 64;

function open(result: Result, { fields = [] }: ExportOptions): [Field, Extras] {
  const flow = openResult(result);
  const quantities = fields.map((name) => quantityIn(flow, name));
  return [flow.field, Object.fromEntries(quantities.map((quantity) => [quantity.name, probe(flow, quantity)]))];
}

/** Checks, before anything is written, that each is a result and that all have the same variables. */
function checkAlike(results: Result[]): void {
  const systems = results
    .map((result) => (typeof result === "object" && "problem" in result ? result.problem : problemOf(result)))
    .map(systemOf);
  if (systems.length === 0) throw new InputError("there is no result to export.");
  const [first] = systems;
  const odd = systems.find(
    ({ dimension, columns }) => dimension !== first.dimension || columns.join() !== first.columns.join(),
  );
  if (!odd) return;
  const [least, most] = [first.dimension, odd.dimension].sort();
  const kinds = least < most ? `${least}D and ${most}D results` : "results with different variables";
  throw new InputError(`${kinds} cannot be exported together. Export them apart.`);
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

/** Each result folder is replaced by its snapshots and its final solution. */
function withSnapshots(results: Result[]): Result[] {
  return results.flatMap<Result>((result) => (typeof result === "string" ? seriesOf(result) : [result]));
}

function writePlotfiles(given: Result[], folder: string, { fields = [], blockSize }: ExportOptions): Promise<string[]> {
  if (blockSize !== undefined && !(blockSize % 2 === 0 && blockSize >= 2 && blockSize <= MOST_BLOCK_SIZE)) {
    throw new InputError(`the block size must be an even number from 2 to ${MOST_BLOCK_SIZE}, not ${blockSize}.`);
  }
  const results = withSnapshots(given);
  checkAlike(results);
  const isSeries = results.length > 1 || results[0] !== given[0];
  return replacePlotfiles(folder, isSeries ? results.map((_, k) => seriesName(k)) : [""], (path, k) => {
    // Pressure and temperature come from the solution itself. Found from a zone's averages, they would count the
    // spread of velocities within the zone as heat, which swamps a cold flow's own.
    const [field, { p, ...others }] = open(results[k], { fields: ["p", "temperature", ...fields] });
    const extras = Object.entries({ pressure: p, ...others }).filter(([name]) => !field.system.tracers.includes(name));
    return writePlotfile(path, field, Object.fromEntries(extras), blockSize ?? 2 * field.degree + 2);
  });
}

function formatOf(path: string, { format, blockSize }: ExportOptions): "amrex" | "csv" | "vtu" | "pvd" {
  if (format === "amrex") return format;
  if (format !== undefined) {
    throw new InputError(
      `the format must be "amrex", not ${quote(String(format))}. For the others, end the name in .csv, .vtu or .pvd.`,
    );
  }
  if (blockSize !== undefined) throw new InputError('a block size needs the format "amrex".');
  if (extname(path) === "") {
    throw new InputError(
      `cannot write ${path}: its name must end in .csv, .vtu or .pvd, unless the format is "amrex".`,
    );
  }
  return formatOfName(path, ["csv", "vtu", "pvd"]);
}

/**
 * Writes results in the format that `path` ends in, and returns the paths written. A ".csv" holds the rows of them all,
 * and a ".vtu" holds one result. A ".pvd" is a series, with a ".vtu" beside it for each result or snapshot.
 * With the format "amrex", `path` is a plotfile, or for a series a folder of plotfiles.
 * A "history.arrow" can be written as a ".csv".
 */
export async function exportSolution(
  results: Result | Result[],
  path: string,
  options: ExportOptions = {},
): Promise<string[]> {
  const format = formatOf(path, options);
  const given = Array.isArray(results) ? results : [results];
  if (isHistoryFile(given[0])) {
    if (format !== "csv" || given.length > 1 || options.fields?.length) {
      throw new InputError(`${given[0]} is a history, which is exported alone, to a .csv file and without fields.`);
    }
    await writeInFolder(path, historyCsv(given[0]));
    return [path];
  }
  if (format === "amrex") return writePlotfiles(given, path, options);
  const all = format === "pvd" ? withSnapshots(given) : given;
  checkAlike(all);
  if (format === "pvd") return writeSeries(all, path, options);
  if (format === "vtu" && all.length > 1) {
    throw new InputError(`${path} can hold one result, not ${all.length}. End its name in .pvd for a series.`);
  }
  await writeInFolder(path, format === "csv" ? csvOf(all, options) : encodeVtu(...open(all[0], options)));
  return [path];
}
