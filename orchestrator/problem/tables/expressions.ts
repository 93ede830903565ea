// The key `columns` as a table of expressions, such as { x = "10^logR * r_sun" }, which turn a file's columns into ours.

import { AXES } from "../../axes.js";
import { InputError } from "../../errors.js";
import { Scope } from "../expression/expression.js";
import { Term } from "../expression/term.js";
import { type KeyPath, keyName, locating, locatorOf, SettingError } from "../keys.js";
import { didYouMean, quote } from "../suggest.js";
import type { ColumnExpressions, Problem } from "../types.js";
import { columnsNamed, describeColumns, headerWith, nameOfHeading, type Sheet } from "./sheet.js";

/** A key `columns` that holds expressions, with the problem whose names they may use. */
export interface Conversion {
  problem: Problem;
  path: KeyPath;
  expressions: ColumnExpressions;
}

/** Undefined where `columns` is absent or a list. */
export function expressionsIn(columns: unknown[] | ColumnExpressions | undefined): ColumnExpressions | undefined {
  return Array.isArray(columns) ? undefined : columns;
}

/** A name that is neither a function's nor the exponent of a number. */
const NAME = /(?<![\p{L}\d_.])[\p{L}_][\p{L}\d_]*(?![\p{L}\d_]|\s*\()/gu;

const namesIn = (expression: string): string[] => expression.match(NAME) ?? [];

const isCoordinate = (name: string) => AXES.some((axis) => axis === name);

const compileWith = (problem: Problem, variables: Map<string, Term>, expression: string, path: KeyPath) =>
  Scope.of(problem, variables).compile(expression, path);

/** Finds the faults that show without the file. Any name that the problem lacks may be a heading. */
export function checkConversion({ problem, path, expressions }: Conversion): void {
  for (const [key, expression] of Object.entries(expressions)) {
    const others = namesIn(expression).filter((name) => !Scope.of(problem).defines(name));
    const variables = new Map(others.map((name) => [name, Term.variable(() => 1)]));
    compileWith(problem, variables, expression, [...path, key]);
  }
}

/** The index of the column that a name means. Undefined for a name of the problem's. */
function columnOf(name: string, sheet: Sheet, headings: string[] | undefined, problem: Problem, path: KeyPath) {
  const fail = (fault: string) => new SettingError(path, `${keyName(path)} uses ${quote(name)}, ${fault}`);
  const [found, isOwn] = [columnsNamed(name, headings), Scope.of(problem).defines(name)];
  const advice = `write ${found.map((index) => `column_${index + 1}`).join(" or ")}`;
  if (found.length > 1) throw fail(`which heads several columns of ${sheet.label}. To choose one, ${advice}.`);
  if (found.length > 0 && isOwn) {
    throw fail(`which both the problem and ${sheet.label} have. For the column, ${advice}; else rename the problem's.`);
  }
  if (found.length > 0) return found[0];
  if (isOwn || isCoordinate(name) || ["pi", "π", "true", "false"].includes(name)) return undefined;
  const number = Number(/^column_([1-9]\d*)$/.exec(name)?.[1]);
  if (number <= sheet.width) return number - 1;
  const names = headings?.map(nameOfHeading);
  const guess = didYouMean(name, [...(names ?? []), ...Object.keys({ ...problem.parameters, ...problem.definitions })]);
  const others = `${describeColumns(sheet, names)} column_1 is the first.`;
  throw fail(`which is neither a parameter nor a column of ${sheet.label}.${guess} ${others}`);
}

/** A heading such as log(T), copied into an expression, would be read as a formula in other columns. */
function refuseCopiedHeading(expression: string, headings: string[], path: KeyPath): void {
  const copied = headings.find((heading) => /^log(10)?\s*\(/.test(heading) && expression.includes(heading));
  if (!copied) return;
  const fault = `${keyName(path)} holds the heading ${quote(copied)}, which would be read as a formula`;
  throw new SettingError(path, `${fault}. For that column, write ${nameOfHeading(copied)}.`);
}

function bind(sheet: Sheet, { problem, path, expressions }: Conversion) {
  const headings = headerWith(sheet, Object.values(expressions).flatMap(namesIn));
  const row = new Float64Array(sheet.width);
  const used = new Map<number, string>();
  const givenAxes = AXES.reduce((mask, axis, k) => mask | (Object.hasOwn(expressions, axis) ? 1 << k : 0), 0);
  const terms = Object.entries(expressions).map(([key, expression]) => {
    const [place, variables] = [[...path, key], new Map<string, Term>()];
    refuseCopiedHeading(expression, headings ?? [], place);
    for (const name of namesIn(expression)) {
      const index = columnOf(name, sheet, headings, problem, place);
      if (index === undefined) continue;
      used.set(index, name);
      variables.set(
        name,
        Term.variable(() => row[index]),
      );
    }
    const term = compileWith(problem, variables, expression, place);
    if (term.uses & ~Term.variable(() => 0).uses & ~(isCoordinate(key) ? 0 : givenAxes)) {
      throw new SettingError(place, `${keyName(place)} depends on t, or on a coordinate that is not known there.`);
    }
    if (!term.uses) {
      const advice = "Write a heading, or column_1 for the first column. A constant goes outside columns.";
      throw new SettingError(place, `${keyName(place)} = ${quote(expression)} uses no column. ${advice}`);
    }
    return { key, term };
  });
  // The coordinates come first, since the other expressions may use them.
  terms.sort((a, b) => Number(isCoordinate(b.key)) - Number(isCoordinate(a.key)));
  return { headings: headings ?? [], row, used, terms };
}

/**
 * Evaluates each expression at each row. It also gives the headings that no expression uses, and the values of those
 * among them that `alsoRead` picks.
 */
export function convert(sheet: Sheet, conversion: Conversion, alsoRead = (_heading: string) => false) {
  const { headings, row, used, terms } = locating(locatorOf(conversion.problem), () => bind(sheet, conversion));
  const unused = headings
    .map((name, index) => ({ name, index, needed: false }))
    .filter(({ index }) => !used.has(index));
  const [needed, more] = [
    [...used].map(([index, name]) => ({ name, index, needed: true })),
    unused.filter(({ name }) => alsoRead(name)),
  ];
  const { values, placeOf } = sheet.read([...needed, ...more]);
  const { length } = values[0];
  if (length < 2) throw new InputError(`${sheet.label}: a table needs two rows or more.`);
  const columns = Object.fromEntries(terms.map(({ key }) => [key, new Float64Array(length)]));
  const [x, y, z] = AXES.map((axis): Float64Array | undefined => columns[axis]);
  for (let i = 0; i < length; i++) {
    for (let k = 0; k < needed.length; k++) row[needed[k].index] = values[k][i];
    for (const { key, term } of terms) {
      columns[key][i] = term.at(x?.[i] ?? 0, y?.[i] ?? 0, z?.[i] ?? 0, 0);
      if (Number.isFinite(columns[key][i])) continue;
      const fault = `${key} = ${quote(conversion.expressions[key])} is ${columns[key][i]} in this row`;
      throw new InputError(`${placeOf(i)}: ${fault}. It must be a finite number.`);
    }
  }
  const others = Object.fromEntries(more.map(({ name }, k) => [name, values[needed.length + k]]));
  return { columns, placeOf, unused: unused.map(({ name }) => name), others };
}
