import { AXES, opposite, SIDE_NAMES } from "../equations/axes.js";
import { DEFAULT_GAMMA } from "../equations/named.js";
import { VARIABLES, variablesIn } from "../equations/state.js";
import { type Document, dimensionOf, isTable, setAt, valueAt } from "./document.js";
import { RESERVED_NAMES, Scope } from "./expression.js";
import { type KeyPath, keyName, parseKey, SettingError } from "./keys.js";
import { LIMITS } from "./limits.js";
import { type Validated, validate } from "./schema.js";
import { listWords, quote } from "./suggest.js";
import type { Domain, Mesh, Problem, Value } from "./types.js";

const DEFAULT_TOLERANCE_1D = 0.01;
const DEFAULT_TOLERANCE_2D = 0.05;

type Derived = NonNullable<Problem["derived"]>;

/** The settings that are one number, and may be written as an expression in the parameters. */
const NUMBERS = [
  "format",
  "parameters.*",
  "gamma",
  "t_end",
  ...["x.*", "y.*"].flatMap((ends) => [`domain.${ends}`, `mesh.refine.*.${ends}`]),
  ...["cells.*", "levels", "tolerance", "refine.*.level"].map((key) => `mesh.${key}`),
  ...["degree", "cfl", "sweeps"].map((key) => `scheme.${key}`),
  "solution.time",
].map(parseKey);

function matches(value: unknown, [key, ...rest]: KeyPath, path: KeyPath = []): KeyPath[] {
  if (key === undefined) return [path];
  if (typeof value !== "object" || value === null) return [];
  const keys = key !== "*" ? [key] : Array.isArray(value) ? [...value.keys()] : Object.keys(value);
  return keys.flatMap((next) => matches(valueAt(value, [next]), rest, [...path, next]));
}

/** Puts back what was written in place of each derived setting, unless someone has changed that setting since. */
export function unsettle(document: Document): void {
  const { derived } = document;
  delete document.derived;
  for (const [key, record] of Object.entries(isTable(derived) ? derived : {})) {
    const path = parseKey(key);
    const value = valueAt(document, path);
    if (typeof value === "number" && isTable(record) && value === record.value) setAt(document, path, record.from);
  }
}

function checkNames(document: Document): void {
  const taken = new Set(RESERVED_NAMES);
  for (const path of [...matches(document, ["parameters", "*"]), ...matches(document, ["definitions", "*"])]) {
    const name = String(path[1]);
    const fault = `${quote(name)} cannot be a name in [${path[0]}]`;
    if (name === "gamma") throw new SettingError(path, `${fault}. It belongs at the top, above the first table.`);
    if (taken.has(name)) throw new SettingError(path, `${fault}: it has a meaning already. Choose another.`);
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) {
      throw new SettingError(path, `${fault}. Use letters, digits and underscores, with a letter first.`);
    }
    taken.add(name);
  }
}

function evaluateNumbers(document: Document): Derived {
  const named = (table: unknown) => (isTable(table) ? (table as Record<string, Value>) : {});
  const { gamma = DEFAULT_GAMMA, parameters, definitions } = document;
  const names = { gamma: gamma as Value, parameters: named(parameters), definitions: named(definitions) };
  const scope = new Scope(names, dimensionOf(document));
  const derived: Derived = {};
  for (const path of NUMBERS.flatMap((pattern) => matches(document, pattern))) {
    const from = valueAt(document, path);
    if (typeof from === "boolean" && path[0] === "parameters") setAt(document, path, Number(from));
    if (typeof from !== "string") continue;
    const value = scope.number(from, path);
    setAt(document, path, value);
    if (Number(from) !== value) derived[keyName(path)] = { from, value };
  }
  return derived;
}

function refuseIn1D(document: Validated): void {
  const absent = VARIABLES.filter((name) => !variablesIn(1).includes(name));
  const patterns = [
    ...SIDE_NAMES.slice(2).map((side) => `boundary.${side}`),
    "mesh.refine.*.y",
    ...absent.flatMap((name) => [`initial.*.${name}`, `boundary.*.*.${name}`, `solution.${name}`]),
  ];
  for (const path of patterns.flatMap((pattern) => matches(document, parseKey(pattern)))) {
    if (Number(valueAt(document, path) ?? 0) !== 0) {
      throw new SettingError(path, `${keyName(path)} has no meaning in 1D. Remove it, or add y to [domain].`);
    }
  }
}

function checkSides({ boundary }: Pick<Problem, "boundary">, dimension: number): void {
  for (const [i, side] of SIDE_NAMES.slice(0, 2 * dimension).entries()) {
    const [path, other] = [["boundary", side], SIDE_NAMES[opposite(i)]];
    if (!boundary[side]) throw new SettingError(path, `boundary.${side} is missing. A 2D problem has four sides.`);
    if (boundary[side] === "periodic" && boundary[other] && boundary[other] !== "periodic") {
      const advice = "Make both periodic, or neither.";
      throw new SettingError(path, `boundary.${side} is periodic and boundary.${other} is not. ${advice}`);
    }
  }
}

function checkCells({ mesh, domain }: Validated & { domain: Domain }, dimension: number): void {
  const path = ["mesh", "cells"];
  if (mesh.cells.length !== dimension) {
    const wanted = dimension === 1 ? "one number in 1D (a 2D problem has y in [domain])" : "two numbers in 2D";
    throw new SettingError(path, `mesh.cells must be ${wanted}, not ${mesh.cells.slice(0, 4).join(" x ") || "none"}.`);
  }
  if (mesh.cells.reduce((product, count) => product * count) > LIMITS.baseCells) {
    const fault = `mesh.cells = ${mesh.cells.join(" x ")} cannot fit in memory`;
    throw new SettingError(path, `${fault}: the limit is ${LIMITS.baseCells} cells. Use fewer, with more mesh.levels.`);
  }
  for (const [axis, name] of AXES.entries()) {
    const [low, high] = domain[name] ?? [];
    if (low === undefined || high === undefined) continue;
    const width = (high - low) / (mesh.cells[axis] * 2 ** mesh.levels);
    if (width < 4 * Number.EPSILON * Math.max(-low, high)) {
      const advice = "Lower mesh.cells or mesh.levels, or move the origin into the domain.";
      throw new SettingError(
        ["domain", name],
        `the finest cells are too narrow to tell apart in domain.${name}. ${advice}`,
      );
    }
  }
}

function settleMesh({ mesh, domain }: Validated & { domain: Domain }, derived: Derived): Mesh {
  const { cells, levels, adapt, tolerance = domain.y ? DEFAULT_TOLERANCE_2D : DEFAULT_TOLERANCE_1D } = mesh;
  const refine = mesh.refine.map((region, i) => {
    for (const axis of AXES) {
      const [ends, span, path] = [region[axis], domain[axis], ["mesh", "refine", i, axis]];
      if (ends && span && (ends[1] <= span[0] || ends[0] >= span[1])) {
        throw new SettingError(path, `${keyName(path)} lies outside domain.${axis}, which is [${span.join(", ")}].`);
      }
    }
    const level = Math.min(region.level ?? levels, levels);
    if (level !== region.level) {
      const key = keyName(["mesh", "refine", i, "level"]);
      const from = derived[key]?.from ?? region.level;
      derived[key] = from === undefined ? { value: level } : { from, value: level };
    }
    return { ...region, level };
  });
  return { cells, levels, tolerance, adapt, refine };
}

function checkSolution({ solution }: Validated): void {
  if (!solution) return;
  const { exact, file, columns: _, time, ...state } = solution;
  const given = [exact && "exact", file && "file", Object.keys(state)[0]].filter((key) => key !== undefined);
  if (given.length !== 1) {
    const fault = given.length ? `has ${listWords(given, "and")}` : "is empty";
    throw new SettingError(
      ["solution"],
      `[solution] ${fault}. Give one of: exact = "riemann", a file, or expressions.`,
    );
  }
  if (time !== undefined && !file) throw new SettingError(["solution", "time"], "solution.time needs solution.file.");
}

function checkColumns(document: Validated): void {
  for (const path of [...matches(document, ["initial", "*"]), ["solution"]]) {
    const key = [...path, "columns"];
    if (valueAt(document, key) && !valueAt(document, [...path, "file"])) {
      throw new SettingError(key, `${keyName(key)} names the columns of a file, and there is no file beside it.`);
    }
  }
}

/** Validates a document, whose overrides are in place, and fills in all that follows from its settings. */
export function settle(document: Document): Problem {
  checkNames(document);
  const derived = evaluateNumbers(document);
  const valid = validate(document);
  const dimension = dimensionOf(document);
  if (dimension === 1) refuseIn1D(valid);
  checkSides(valid, dimension);
  checkCells(valid, dimension);
  checkSolution(valid);
  checkColumns(valid);
  const { sweeps = Math.max(2, valid.scheme.degree) } = valid.scheme;
  if (valid.scheme.sweeps === undefined) derived["scheme.sweeps"] = { value: sweeps };
  const mesh = settleMesh(valid, derived);
  const sorted = Object.fromEntries(Object.entries(derived).sort(([a], [b]) => (a < b ? -1 : 1)));
  return { ...valid, mesh, scheme: { ...valid.scheme, sweeps }, derived: sorted };
}
