import { resolve } from "node:path";
import { type Dimension, dimensionOf as dimensionOfDomain, SIDE_NAMES } from "../../axes.js";
import { type KeyPath, keyName, plainKey, SettingError } from "../keys.js";
import { LIMITS } from "../limits.js";

/** A problem before it is validated: tables, lists and values of any kind. */
export type Document = Record<string, unknown>;

/** Starts the name of a reference table that ships in the package. */
export const PACKAGED = "aderdg:";

/** Tables whose keys are the user's own names, which keep their spelling. */
const NAME_TABLES: KeyPath = [
  "parameters",
  "definitions",
  "presets",
  "derived",
  "tracers",
  "integrals",
  "probes",
  "columns",
];

/**
 * Whether the keys under `path` are the user's own names. A preset that is itself called "parameters" is no such table.
 */
const holdsNames = (path: KeyPath): boolean =>
  NAME_TABLES.includes(path[path.length - 1]) && !holdsNames(path.slice(0, -1));

export function isTable(value: unknown): value is Document {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function valueAt(root: unknown, path: KeyPath): unknown {
  const step = (value: unknown, key: string | number) =>
    typeof value === "object" && value !== null && Object.hasOwn(value, key) ? (value as Document)[key] : undefined;
  return path.reduce(step, root);
}

/** The paths that fit a pattern, in which "*" is each key of a table or list. The last key need not be set. */
export function matches(value: unknown, [key, ...rest]: KeyPath, path: KeyPath = []): KeyPath[] {
  if (key === undefined) return [path];
  if (typeof value !== "object" || value === null) return [];
  const keys = key !== "*" ? [key] : Array.isArray(value) ? [...value.keys()] : Object.keys(value);
  return keys.flatMap((next) => matches(valueAt(value, [next]), rest, [...path, next]));
}

/** The paths of all that may be a state: the initial blocks, the segments of the sides, and the solution. */
export function statePaths(problem: object): KeyPath[] {
  const patterns = [["initial", "*"], ["boundary", "*", "*"], ["solution"]];
  return patterns.flatMap((pattern) => matches(problem, pattern)).filter((path) => isTable(valueAt(problem, path)));
}

/** Sets, or with `undefined` removes, an entry of a table or list that exists. */
export function setAt(root: unknown, path: KeyPath, value: unknown): void {
  const parent = valueAt(root, path.slice(0, -1)) as Document;
  const key = path[path.length - 1];
  if (value === undefined) delete parent[key];
  else parent[key] = value;
}

/** The spelling that the schema knows of a key inside the table at `path`. */
export function keyUnder(path: KeyPath, key: string): string {
  if (key === "__proto__") throw new SettingError([...path, key], `${key} cannot be a key.`);
  // T is the temperature and t is the time, so that one key keeps its case.
  return holdsNames(path) || key === "T" ? key : plainKey(key);
}

/** A copy with keys in their plain spelling, and with paths of files made absolute from `directory`. */
export function normalise(value: unknown, directory: string, path: KeyPath = []): unknown {
  if (path.length > LIMITS.keyDepth) {
    throw new SettingError(path, `keys are nested more than ${LIMITS.keyDepth} deep, which is the limit.`);
  }
  if (Array.isArray(value)) return value.map((entry, i) => normalise(entry, directory, [...path, i]));
  if (typeof value === "string" && path.at(-1) === "file" && !holdsNames(path.slice(0, -1))) {
    return value === "" || value.startsWith(PACKAGED) ? value : resolve(directory, value);
  }
  if (!isTable(value)) return value;
  const copy: Document = {};
  for (const [written, entry] of Object.entries(value)) {
    const key = keyUnder(path, written);
    if (Object.hasOwn(copy, key)) throw new SettingError([...path, key], `${keyName([...path, key])} is given twice.`);
    if (entry !== undefined) copy[key] = normalise(entry, directory, [...path, key]);
  }
  return copy;
}

export function dimensionOf(document: Document): Dimension {
  return dimensionOfDomain(isTable(document.domain) ? document.domain : {});
}

/** Spells out the short forms: one word for all sides, one entry for a list of them, and cells as 100 or "50x25". */
export function expandShortForms(document: Document): void {
  const dimension = dimensionOf(document);
  const { boundary, mesh } = document;
  if (typeof boundary === "string") {
    document.boundary = Object.fromEntries(SIDE_NAMES.slice(0, 2 * dimension).map((side) => [side, boundary]));
  }
  for (const path of [["initial"], ["mesh", "refine"], ...SIDE_NAMES.map((side) => ["boundary", side])]) {
    const value = valueAt(document, path);
    if (isTable(value)) setAt(document, path, [value]);
  }
  for (const path of [["tracers"], ...matches(document, ["history", "probes", "*"])]) {
    const value = valueAt(document, path);
    if (typeof value === "string" || typeof value === "number") setAt(document, path, [value]);
  }
  if (!isTable(mesh) || mesh.cells === undefined) return;
  const { cells } = mesh;
  const counts = typeof cells === "string" && /^[\d\s]+[x×,][\d\sx×,]+$/i.test(cells) ? cells.split(/[x×,]/i) : cells;
  const list = Array.isArray(counts) ? counts : [counts];
  mesh.cells = list.length === 1 ? new Array(dimension).fill(list[0]) : list;
}
