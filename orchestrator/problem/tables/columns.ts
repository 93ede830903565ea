// What the headings of a table of states mean, whatever the format of its file.

import { AXES, type AxisName } from "../../axes.js";
import { InputError } from "../../errors.js";
import { type Variable, variablesIn } from "../../systems/state.js";
import { listWords, nearestWord, quote } from "../suggest.js";
import { type Conversion, convert } from "./expressions.js";
import type { Sheet } from "./sheet.js";

export type ColumnName = AxisName | Variable | "T";

export interface ColumnOptions {
  /** That of the problem which the table is for. Only in 3D is z read. By default, the table's own. */
  dimension?: number;
  /** The problem's tracers, whose columns are read too. */
  tracers?: readonly string[];
  /** The columns' names, in place of the file's own. */
  columns?: string[];
  /** Expressions that give the columns, in place of what the headings mean. */
  conversion?: Conversion;
}

/** The numbers of a table, before anything is made of them. */
export interface Columns {
  /** By their meaning: an axis, a variable or a tracer. */
  columns: Partial<Record<string, Float64Array>> & { x: Float64Array };
  /** T, and w outside 3D. A table may hold these without needing them, so what is not a number there is NaN. */
  optional: Partial<Record<"T" | "w", Float64Array>>;
  /** The heading of each of those columns. */
  headings: Partial<Record<ColumnName, string>>;
  /** The headings that mean nothing here. */
  passedOver: string[];
  /** Columns of the time or of an unused third coordinate. A point must not appear with two values of one. */
  layers: Record<string, Float64Array>;
  /** Whether the problem's own expressions gave the columns, so that nothing about them need be guessed. */
  isExplicit?: boolean;
  /** "t.csv:12". */
  placeOf(row: number): string;
}

const meanings = (headings: Partial<Record<ColumnName, string>>) =>
  new Map(Object.entries(headings).flatMap(([name, list]) => list.split(" ").map((one) => [one, name as ColumnName])));

const PLAIN = meanings({
  x: "x",
  y: "y",
  rho: "rho density dens ρ",
  u: "u vx ux v_x velx vel velocity speed velocity_x x_velocity",
  v: "v vy uy v_y vely velocity_y y_velocity",
  p: "p pressure pres press",
});

/** The headings of Athena++, PLUTO and others. They count only where no plain heading gives the same. */
const OF_CODES = meanings({ x: "x1 x1v", y: "x2 x2v", rho: "den", u: "vel1 vx1 v1", v: "vel2 vx2 v2", p: "prs" });

const IN_3D = meanings({ z: "z x3 x3v", w: "w vz uz v_z velz velocity_z z_velocity vel3 vx3 v3" });

/** A radial velocity, or one with its unit in its name. It serves, with a warning, for want of a better. */
export const LIKELY_VELOCITY =
  /^(([uv]_?r(ad)?|radial_velocity)(_([ck]?m[_/]?s|cgs|si))?|(u|vx|vel|velocity)_([ck]?m[_/]?s|cgs|si))$/;

/** A third coordinate, or the time. */
const LAYERS = ["z", "x3", "x3v", "t"];

/** The other columns of `aderdg export`, the cell numbers of Athena++, and third components. */
const NEEDLESS = [...LAYERS, ...IN_3D.keys(), ..."cell level weight troubled i j k".split(" ")];

/** A heading without the "#" that NumPy puts before a header, its unit in brackets, or its quotes. */
const bareHeading = (heading: string) =>
  heading
    .slice(0, 200)
    .replace(/^\s*#|[[(].*/g, "")
    .trim()
    .replace(/^["']|["']$/g, "");

/** The same in lower case, with underscores between its words. */
export const plainHeading = (heading: string) =>
  bareHeading(heading)
    .toLowerCase()
    .replace(/[\s-]+/g, "_");

/** The coordinate or variable that a heading from `plainHeading` stands for, if any. */
export const meaningOf = (heading: string) => PLAIN.get(heading) ?? OF_CODES.get(heading);

/** A tracer's heading may be in another case, unless it then means something else: X may be a tracer, and x is not. */
function tracerOf(written: string, tracers: readonly string[]): string | undefined {
  const [exact, plain] = [written.trim(), plainHeading(written)];
  if (tracers.includes(exact)) return exact;
  const isFree = !meaningOf(plain) && !NEEDLESS.includes(plain);
  const alike = tracers.filter((name) => isFree && name.toLowerCase() === plain);
  return alike.length === 1 ? alike[0] : undefined;
}

export const SAY_WHICH =
  'In a problem, say which is which beside the file, as in columns = { x = "10^logR", rho = "d" }.';

/**
 * Refuses a heading that looks like a misspelling of one that the table lacks. Many real headings, such as ye and mu, are
 * one letter away from y, u or v. So those are not compared, and `tableOf` warns if the table seems to need one.
 */
function refuseSlips(unknown: string[], found: Map<string, number>, place: string): void {
  const isTelling = (heading: string, name: string) => heading.length > 2 || name === "p" || name === "rho";
  const absent = [...PLAIN]
    .filter(([heading, name]) => !found.has(name) && isTelling(heading, name) && (name !== "v" || found.has("y")))
    .map(([heading]) => heading);
  for (const heading of unknown) {
    const nearest = nearestWord(heading, absent);
    if (!nearest) continue;
    const advice = `Did you mean ${quote(PLAIN.get(nearest) ?? nearest)}? If not, remove the column, or choose the others with "columns".`;
    throw new InputError(`${place}: unknown column ${quote(heading)}. ${advice}`);
  }
}

/** The columns of T and w, where they could count. Only the capital T is a temperature, since t is the time. */
function optionalColumns(written: string[], headings: string[], found: Map<string, number>) {
  const ofW = headings.includes("w") ? headings.indexOf("w") : headings.findIndex((one) => IN_3D.get(one) === "w");
  const ofT = written.map(bareHeading).indexOf("T");
  const inWords = headings.findIndex((heading) => heading === "temperature" || heading === "temp");
  return [
    { name: "T", index: found.has("p") ? -1 : ofT < 0 ? inWords : ofT },
    { name: "w", index: found.has("w") ? -1 : ofW },
  ]
    .filter(({ index }) => index >= 0)
    .map((column) => ({ ...column, needed: false, optional: true }));
}

/** Which of a table's columns to read, by their index. `gather` takes their values in the same order. */
export function chooseColumns(written: string[], place: string, { dimension, tracers = [] }: ColumnOptions = {}) {
  const ofTracers = written.map((heading) => tracerOf(heading, tracers));
  const headings = written.map((heading, i) => (ofTracers[i] ? "" : plainHeading(heading)));
  const found = new Map<string, number>();
  for (const [i, heading] of headings.entries()) {
    const name = ofTracers[i] ?? PLAIN.get(heading) ?? (dimension === 3 ? IN_3D.get(heading) : undefined);
    if (name && found.has(name)) throw new InputError(`${place}: two columns give ${name}. Remove one.`);
    if (name) found.set(name, i);
  }
  // Beside an x, an x2 is more likely its square than a second axis.
  const isNumbered = !found.has("x");
  for (const [i, heading] of headings.entries()) {
    const name = OF_CODES.get(heading);
    if (name && !found.has(name) && (name !== "y" || isNumbered)) found.set(name, i);
  }
  const likely = headings.findIndex((heading) => LIKELY_VELOCITY.test(heading));
  if (likely >= 0 && !["y", "u", "v"].some((name) => found.has(name))) found.set("u", likely);

  const taken = [...found.values()];
  const unknown = headings.filter((heading, i) => heading && !taken.includes(i) && !NEEDLESS.includes(heading));
  refuseSlips(
    unknown.filter((heading) => !meaningOf(heading) && !LIKELY_VELOCITY.test(heading)),
    found,
    place,
  );
  const variables = [...variablesIn(dimension === 3 ? 3 : 2), ...tracers];
  const optional = optionalColumns(written, headings, found);
  if (!found.has(AXES[0]) || !(optional.length || variables.some((name) => found.has(name)))) {
    const given = listWords(headings.slice(0, 12).map(quote), "and");
    throw new InputError(
      `${place}: no column is ${found.has("x") ? listWords(variables) : "x"}. The columns are ${given}. ${SAY_WHICH}`,
    );
  }

  const layers = LAYERS.filter((name) => headings.includes(name) && !taken.includes(headings.indexOf(name)));
  const needed = [...found].map(([name, index]) => ({ name, index, needed: true }));
  return {
    wanted: [...needed, ...layers.map((name) => ({ name, index: headings.indexOf(name), needed: false })), ...optional],
    gather: (values: Float64Array[], placeOf: Columns["placeOf"]): Columns => ({
      columns: Object.fromEntries(needed.map(({ name }, k) => [name, values[k]])) as Columns["columns"],
      optional: Object.fromEntries(optional.map(({ name }, k) => [name, values[needed.length + layers.length + k]])),
      headings: Object.fromEntries([...needed, ...optional].map(({ name, index }) => [name, headings[index]])),
      passedOver: unknown,
      layers: Object.fromEntries(layers.map((name, k) => [name, values[needed.length + k]])),
      placeOf,
    }),
  };
}

/** The columns that a problem's expressions give. Of the other headings, only velocities and tracers may be missed. */
export function convertColumns(sheet: Sheet, conversion: Conversion, { tracers = [] }: ColumnOptions): Columns {
  const isLayer = (heading: string) => [...LAYERS, "time"].includes(bareHeading(heading));
  const { columns, placeOf, unused, others } = convert(sheet, conversion, isLayer);
  const mayBeMissed = (heading: string, plain = plainHeading(heading)) =>
    ["u", "v"].includes(meaningOf(plain) ?? "") || LIKELY_VELOCITY.test(plain) || tracerOf(heading, tracers);
  const { T, w, ...rest } = columns;
  const cold = T?.findIndex((value) => value <= 0) ?? -1;
  if (cold >= 0) throw new InputError(`${placeOf(cold)}: T is ${T[cold]}. It must be positive.`);
  return {
    columns: { ...rest, x: columns.x, ...(w && { w }) },
    optional: { T, w },
    headings: Object.fromEntries(Object.keys(columns).map((name) => [name, name])),
    passedOver: unused.filter((heading) => mayBeMissed(heading)),
    layers: others,
    isExplicit: true,
    placeOf,
  };
}
