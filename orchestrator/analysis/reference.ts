import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { SIDE_NAMES, sideOf } from "../equations/axes.js";
import { PLANAR_LENGTH, PLANAR_VARIABLES, VELOCITY } from "../equations/state.js";
import { InputError } from "../errors.js";
import { filePath } from "../problem/files.js";
import { solutionOf } from "../problem/solution.js";
import { listWords } from "../problem/suggest.js";
import type { KnownSolution, Problem } from "../problem/types.js";
import { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { isPlainTable, openTable } from "../results/tables.js";
import { type Flow, type Flowlike, flowOfField, flowOfTable } from "./flow.js";
import { flowOfFormula, flowOfRiemann, solveAlongAxis } from "./formula.js";

/** The cases of a sweep all ask for the same table. */
let lastTable: { key: string; table: ReturnType<typeof openTable> } | undefined;

function cachedTable(path: string, columns?: string[]) {
  const { dev, ino, size, mtimeMs } = statSync(path);
  const key = [path, dev, ino, size, mtimeMs, columns].join();
  if (lastTable?.key !== key) lastTable = { key, table: openTable(path, { columns }) };
  return lastTable.table;
}

export function sameTime(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
}

export function openResult(result: Field | Solution | string, name = "the result"): Flow & { field: Field } {
  const field = Field.of(result);
  return { ...flowOfField(field, typeof result === "string" ? result : name), field };
}

/** A result or a plain table, whose columns may be named. */
export function openFlow(source: Field | Solution | string, name?: string, columns?: string[]): Flow {
  if (typeof source !== "string" || !isPlainTable(source)) return openResult(source, name);
  const table = cachedTable(source, columns);
  return { ...flowOfTable(table, source), time: table.time };
}

/** The exact solution is for an endless tube. This names a side that the gas can tell from one. */
function sideThatTells(known: Extract<KnownSolution, { kind: "riemann" }>, problem: Problem, time: number) {
  const { leftWave, rightWave, at } = solveAlongAxis(known, problem.gamma);
  const ends = (known.axis ? problem.domain.y : problem.domain.x) as [number, number];
  const reached = [leftWave, rightWave].map(({ head }, k) => (known.position + head * time - ends[k]) * (k - 0.5) > 0);
  const moving = [-1, 1].map((sign) => at(sign * Number.POSITIVE_INFINITY)[VELOCITY[0]] !== 0);
  const k = [0, 1].find((end) => {
    const kind = problem.boundary?.[SIDE_NAMES[sideOf(known.axis, end)]];
    return kind === "periodic" || (kind === "wall" && (moving[end] || reached[end]));
  });
  return k === undefined || time === 0 ? undefined : SIDE_NAMES[sideOf(known.axis, k)];
}

function whyNot(known: KnownSolution | undefined, problem: Problem, time: number): string | undefined {
  if (!problem.solution) return "the problem has no [solution]";
  if (!known) return "the problem's initial data are not a single jump, so the exact Riemann solution does not apply";
  if (known.kind === "file" && !sameTime(known.time, time)) {
    return `the problem's reference is at t = ${known.time}, and the result at t = ${time}`;
  }
  const side = known.kind === "riemann" && sideThatTells(known, problem, time);
  if (!side) return undefined;
  return `the exact Riemann solution does not hold at t = ${time}: the ${side} side has sent waves of its own`;
}

/** Why a problem's own solution cannot judge a result at this time. Undefined if it can. */
export function whyNoSolution(problem: Problem, time: number): string | undefined {
  return whyNot(solutionOf(problem), problem, time);
}

function ownSolution({ problem, time }: Field): Flow {
  const known = solutionOf(problem);
  const reason = whyNot(known, problem, time);
  if (reason || !known) throw new InputError(`${reason}. Name a table or another result to measure against.`);
  if (known.kind === "riemann") return flowOfRiemann(known, problem, time);
  if (known.kind === "file")
    return { ...openFlow(known.path, undefined, problem.solution?.columns), name: basename(known.path) };
  return flowOfFormula(
    (x, y, out) => known.at(x, y, 0, time, out),
    known.variables as Flow["variables"],
    problem,
    "the exact solution",
  );
}

function fromFunction(state: Extract<Flowlike, (x: number, y: number, t: number) => unknown>, field: Field): Flow {
  const probe = state(field.position(0, 0), field.position(0, 1), field.time);
  const given = PLANAR_VARIABLES.filter((variable) => probe?.[variable] !== undefined);
  if (given.length === 0)
    throw new InputError(`the function must return an object with some of ${listWords(PLANAR_VARIABLES, "and")}.`);
  const at: Flow["at"] = (x, y, out) => {
    const values = state(x, y, field.time);
    for (let k = 0; k < PLANAR_LENGTH; k++) out[k] = values[PLANAR_VARIABLES[k]] ?? Number.NaN;
  };
  return flowOfFormula(at, given, field.problem, "the function");
}

/** What to compare a result with: `against`, or else its problem's own solution. */
export function referenceFor(field: Field, against?: Flowlike): Flow {
  if (against === undefined) return ownSolution(field);
  const { file, columns, time = field.problem.t_end } = field.problem.solution ?? {};
  // The problem knows the time and the columns of its own table.
  const isOwn = file && typeof against === "string" && resolve(against) === filePath(file);
  const flow =
    typeof against === "function"
      ? fromFunction(against, field)
      : openFlow(against, "the other result", isOwn ? columns : undefined);
  if (isOwn) flow.time ??= time;
  if (flow.dimension === field.dimension) return flow;
  throw new InputError(`${flow.name} is ${flow.dimension}D, and the result is ${field.dimension}D.`);
}
