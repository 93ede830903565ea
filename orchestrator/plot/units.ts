// The units in which a picture shows lengths and times. Each is an expression in the names of the result's problem.

import { InputError } from "../errors.js";
import { Scope } from "../problem/expression/expression.js";
import { quote } from "../problem/suggest.js";
import type { Problem } from "../problem/types.js";
import { short } from "./numbers.js";
import type { SolutionPlotOptions } from "./types.js";

export interface Unit {
  /** In the problem's own units. */
  size: number;
  /** As the user wrote it. Absent for the problem's own unit. */
  text?: string;
}

function unitOf(problem: Problem, written: string | number | undefined, flag: string): Unit {
  if (written === undefined) return { size: 1 };
  const text = String(written).trim();
  const size = Scope.of(problem).number(text, [flag]);
  if (size > 0 && size < Infinity) return { size, text };
  throw new InputError(`${flag} is ${quote(text)}, which comes to ${size}. It must be a finite number above 0.`);
}

export const lengthUnitOf = (problem: Problem, { lengthUnit }: SolutionPlotOptions): Unit =>
  unitOf(problem, lengthUnit, "--length-unit");

export const timeUnitOf = (problem: Problem, { timeUnit }: SolutionPlotOptions): Unit =>
  unitOf(problem, timeUnit, "--time-unit");

/** An axis's label, such as "x (pc)". */
export function withUnit(label: string, text: string | number | undefined): string {
  return text === undefined ? label : `${label} (${String(text).trim()})`;
}

/** A value in a unit, such as "300 kyr" or "300 × (1000 * year)". */
export function inUnit(value: number, { size, text }: Unit): string {
  if (text === undefined) return short(value);
  return `${short(value / size)} ${/^[\p{L}_][\p{L}\d_]*$/u.test(text) ? text : `× (${text})`}`;
}
