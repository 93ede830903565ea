import { InputError } from "../errors.js";
import { keyName, parseKey, plainKey } from "../problem/keys.js";
import { isTable, valueAt } from "../problem/schema/document.js";
import { homeOf } from "../problem/schema/schema.js";
import { quote } from "../problem/suggest.js";
import type { Problem } from "../problem/types.js";

/** One setting of a case. */
export interface Setting {
  /** The key in its standard spelling: see `canonicalKey`. */
  key: string;
  value: unknown;
  /** For messages: "--vary degree" or "cases.toml:14". */
  where: string;
}

/** Far more than a cluster's queue takes, and few enough to validate in minutes. */
export const MOST_CASES = 100_000;

/** The keys that choose a case's problem, or how it is run. Every other key changes a value in the problem. */
export const RUN_KEYS = ["problem", "preset", "kernel", "snapshots", "threads"];

/** The flags that change a problem: each one's column, and its option in the library. */
export const PROBLEM_FLAGS = {
  degree: "degree",
  cells: "cells",
  levels: "levels",
  t_end: "tEnd",
  cfl: "cfl",
  flux: "flux",
  slope: "slope",
  detector: "detector",
} as const;

function isFlag(key: string): boolean {
  return Object.hasOwn(PROBLEM_FLAGS, key) || RUN_KEYS.includes(key);
}

/** "degree" for "--degree" and "scheme.degree", "t_end" for "t-end" and "tEnd", "p0" for "parameters.p0". */
export function canonicalKey(written: string): string {
  const path = parseKey(
    written
      .trim()
      .replace(/^--/, "")
      .replace(/^tEnd$/, "t_end"),
  );
  const [first, second] = path.map((key) => plainKey(String(key)));
  if (path.length === 1 && isFlag(first)) return first;
  if (path.length === 2 && isFlag(second) && homeOf(second) === first) return second;
  if (path.length === 2 && first === "parameters" && !isFlag(second)) return String(path[1]);
  return keyName(path);
}

/** The key as `--set` takes it. A flag's name means the flag, even where a parameter has that name. */
export function keyToSet(key: string): string {
  return Object.hasOwn(PROBLEM_FLAGS, key) && homeOf(key) ? `${homeOf(key)}.${key}` : key;
}

/** The number or word that a key has in a resolved problem, if it has one. */
export function resolvedValue(problem: Problem, key: string): string | number | undefined {
  const path = parseKey(key);
  const places = [["parameters", key], ["definitions", key], [homeOf(key) ?? "", key], path];
  const value = places.map((place) => valueAt(problem, place)).find((found) => found !== undefined);
  return value === undefined || typeof value === "number" ? value : textOf(value);
}

export function textOf(value: unknown): string {
  return Array.isArray(value) || isTable(value) ? JSON.stringify(value) : String(value);
}

/** Splits at the commas outside brackets and quotes, so that a list or an expression is one value. */
export function splitValues(text: string): string[] {
  const values = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|'[^']*'|[\s\S]/g)) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (token === "," && depth <= 0) values.push("");
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

/** Reads the texts of `--vary`, each KEY=A,B,C. */
export function parseVary(assignments: string[]): Record<string, string[]> {
  const vary = new Map<string, string[]>();
  for (const assignment of assignments) {
    const at = assignment.indexOf("=");
    const key = assignment.slice(0, at).trim();
    const values = splitValues(assignment.slice(at + 1));
    if (at < 0 || key === "" || values.includes("")) {
      throw new InputError(`--vary ${quote(assignment)}: write KEY=A,B,C with no empty value, as in degree=2,4,6.`);
    }
    if (vary.has(key)) throw new InputError(`--vary ${key}: ${key} is varied twice. List all its values at once.`);
    vary.set(key, values);
  }
  return Object.fromEntries(vary);
}

/** One axis of a sweep: the alternative settings of one key. */
export function axisOf(key: string, values: unknown, where: string): Setting[][] {
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError(`${where}: ${key} must be a list of one value or more, as in [2, 4, 6].`);
  }
  return values.map((value) => [{ key: canonicalKey(key), value, where }]);
}

/** One alternative from each axis, in every combination. The last axis changes fastest. */
export function combine(axes: Setting[][][]): Setting[][] {
  const count = axes.reduce((product, axis) => product * axis.length, 1);
  if (count > MOST_CASES) throw new InputError(`the sweep has ${count} cases. The limit is ${MOST_CASES}.`);
  let cases: Setting[][] = [[]];
  for (const axis of axes) cases = cases.flatMap((before) => axis.map((settings) => [...before, ...settings]));
  for (const settings of cases) {
    for (const setting of settings) {
      const first = settings.find(({ key }) => key === setting.key);
      if (first === setting) continue;
      throw new InputError(`${setting.where}: ${setting.key} is already set by ${first?.where}. Give it once.`);
    }
  }
  return cases;
}
