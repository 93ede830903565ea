// The quantity whose error a study controls: the density, another field, or a column of the history.

import { measureError } from "../../analysis/error.js";
import { boxOf, type Flow, powerOf } from "../../analysis/flow.js";
import { forEachPiece, forEachPoint } from "../../analysis/pieces.js";
import { probe } from "../../analysis/probe.js";
import { quantityIn } from "../../analysis/quantities.js";
import { openResult } from "../../analysis/reference.js";
import { InputError } from "../../errors.js";
import { didYouMean, listWords } from "../../problem/suggest.js";
import type { Problem } from "../../problem/types.js";
import type { Field } from "../../results/field.js";
import { radialFactor } from "../../results/points.js";
import type { Summary } from "../../results/summary.js";
import { systemOf } from "../../systems/index.js";
import { HistorySampler } from "../history/sampler.js";
import { meanDensity } from "./variation.js";

/** The end of a run. */
export interface Outcome {
  field: Field;
  summary: Summary;
}

/** Quadrature points along an axis for each node, by dimension. */
const QUADRATURE = [0, 4, 2, 1.3];

/** The columns that a history of the problem has, or would have, without the time. */
const columnsOf = (problem: Problem): string[] => new HistorySampler(problem).names.slice(1);

const isColumn = (problem: Problem, name: string): boolean =>
  problem.history !== undefined && columnsOf(problem).includes(name);

/** Refuses, before any run, a name that the problem's results will have neither as a column nor as a field. */
export function checkTarget(problem: Problem, name: string | undefined): void {
  if (name === undefined || isColumn(problem, name)) return;
  const { dimension, columns: variables } = systemOf(problem);
  // Looking a field up reads only what kind of flow this is, so no solution is needed yet.
  const flow = { name: problem.name, dimension, variables, problem, extent: boxOf(problem.domain), field: {} };
  try {
    quantityIn(flow as Flow, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const columns = columnsOf(problem);
    const advice = problem.history
      ? ` The history has ${listWords(columns, "and")}.${didYouMean(name, columns)}`
      : columns.includes(name)
        ? ` For the history's ${name}, add a [history] table to the problem.`
        : "";
    throw new InputError(`--accuracy-of: ${error.message}${advice}`);
  }
}

/** The final value of a column of the history. Undefined if the name is a field's. */
export function finalValue(name: string | undefined, { settings, history }: Summary): number | undefined {
  return name !== undefined && isColumn(settings, name) ? (history?.[name] ?? Number.NaN) : undefined;
}

/** The integrals of |a − b| and of the larger of |a| and |b|, for a field of two solutions. */
function compareFields(name: string, fields: Field[]): [difference: number, size: number] {
  const flows = fields.map((field) => openResult(field));
  const [one, other] = flows.map((flow) => probe(flow, quantityIn(flow, name)));
  const power = powerOf(flows[0]);
  let [difference, sizeOfOne, sizeOfOther] = [0, 0, 0];
  const add = (x: number, y: number, z: number, area: number) => {
    const [a, b, weight] = [one(x, y, z), other(x, y, z), area * radialFactor(power, x)];
    difference += weight * Math.abs(a - b);
    sizeOfOne += weight * Math.abs(a);
    sizeOfOther += weight * Math.abs(b);
  };
  forEachPiece(flows, flows[0].extent, QUADRATURE[flows[0].dimension], (box, points) => forEachPoint(box, points, add));
  return [difference, Math.max(sizeOfOne, sizeOfOther)];
}

/**
 * The relative difference of two runs. For a field q it is ∫|q₁ − q₂| dV / ∫|q| dV, so the parts of the box where q
 * is 0 do not dilute it. For a column it is that of the final values.
 */
export function differenceOf(name: string | undefined, one: Outcome, other: Outcome): number {
  if (name === undefined) return (measureError(one.field, other.field).rho?.l1 as number) / meanDensity(one.field);
  const [a, b] = [one, other].map(({ summary }) => finalValue(name, summary));
  const [difference, size] =
    a === undefined || b === undefined
      ? compareFields(name, [one.field, other.field])
      : [Math.abs(a - b), Math.max(Math.abs(a), Math.abs(b))];
  if (!Number.isFinite(difference)) throw new InputError(`${name} is not finite at the end, so it has no error.`);
  return difference && difference / size;
}
