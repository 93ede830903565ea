import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { AXES, SIDE_NAMES, sideOf } from "../axes.js";
import { InputError } from "../errors.js";
import { solutionOf } from "../problem/conditions/solution.js";
import { filePath } from "../problem/files.js";
import { columnsAt } from "../problem/schema/columns.js";
import { listWords } from "../problem/suggest.js";
import type { TableOptions } from "../problem/tables/table.js";
import type { KnownSolution, Problem } from "../problem/types.js";
import { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { isPlainTable, openTable } from "../results/tables.js";
import { systemOf } from "../systems/index.js";
import { PRESSURE, type Variable, VELOCITY } from "../systems/state.js";
import { type Flow, type Flowlike, flowOfField, flowOfTable, type StateFunction } from "./flow.js";
import { flowOfFormula, flowOfRiemann, solveAlongAxis } from "./formula.js";
import { flowAbout } from "./radial.js";

/** The last table is kept, since the cases of a sweep all ask for the same one. */
let lastTable: { key: string; table: ReturnType<typeof openTable> } | undefined;

function cachedTable(path: string, options: TableOptions) {
  const { dev, ino, size, mtimeMs } = statSync(path);
  const key = JSON.stringify([path, dev, ino, size, mtimeMs, options]);
  if (lastTable?.key !== key) lastTable = { key, table: openTable(path, options) };
  return lastTable.table;
}

export function sameTime(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
}

export function openResult(result: Field | Solution | string, name = "the result"): Flow & { field: Field } {
  const field = Field.of(result);
  return { ...flowOfField(field, typeof result === "string" ? result : name), field };
}

/** Opens a result or a plain table. A table is read as `columns` says, with the tracers and velocities of `problem`. */
export function openFlow(
  source: Field | Solution | string,
  name?: string,
  columns?: ReturnType<typeof columnsAt>,
  problem?: Problem,
): Flow {
  if (typeof source !== "string" || !isPlainTable(source)) return openResult(source, name);
  const { tracers, velocities: across, domain } = problem ?? {};
  const table = cachedTable(source, {
    ...columns,
    tracers,
    across,
    geometry: domain?.geometry,
    dimension: domain?.z && 3,
  });
  return { ...flowOfTable(table, source, problem), time: table.time };
}

/**
 * The exact solution is for an endless tube. This names a periodic side, or a wall that has disturbed the gas, if any.
 */
function disturbingSide(known: Extract<KnownSolution, { kind: "riemann" }>, problem: Problem, time: number) {
  const { leftWave, rightWave, at } = solveAlongAxis(known, systemOf(problem));
  const ends = problem.domain[AXES[known.axis]] as [number, number];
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
  const side = known.kind === "riemann" && disturbingSide(known, problem, time);
  if (!side) return undefined;
  return `the exact Riemann solution does not hold at t = ${time}: the ${side} side has sent waves of its own`;
}

/** Why a problem's own solution cannot judge a result at this time. Undefined if it can. */
export function whyNoSolution(problem: Problem, time: number): string | undefined {
  return whyNot(solutionOf(problem), problem, time);
}

function ownSolution(field: Field, served: Problem): Flow {
  const { problem, time } = field;
  const known = solutionOf(problem);
  const reason = whyNot(known, problem, time);
  if (reason || !known) throw new InputError(`${reason}. Name a table or another result to measure against.`);
  if (known.kind === "riemann") return flowOfRiemann(known, problem, time);
  if (known.kind === "file")
    return { ...openFlow(known.path, undefined, columnsAt(problem, ["solution"]), served), name: basename(known.path) };
  return flowOfFormula((x, y, z, out) => known.at(x, y, z, time, out), known.variables, field, "the exact solution");
}

function fromFunction(state: StateFunction, field: Field): Flow {
  const { system } = field;
  const { names, columns: variables } = system;
  const entry = (values: ReturnType<StateFunction>, k: number) => {
    if (k >= system.firstTracer) return values?.tracers?.[names[k]];
    const { rho, p, T } = values ?? {};
    if (k === PRESSURE && p === undefined && rho !== undefined && T !== undefined) return system.pressureAt(rho, T);
    return values?.[names[k] as Variable];
  };
  const trial = state(field.position(0, 0), field.position(0, 1), field.time, field.position(0, 2));
  const given = names.filter((_, k) => entry(trial, k) !== undefined);
  if (given.length === 0)
    throw new InputError(`the function must return an object with some of ${listWords(variables, "and")}.`);
  const at: Flow["at"] = (x, y, z, out) => {
    const values = state(x, y, field.time, z);
    for (let k = 0; k < names.length; k++) out[k] = entry(values, k) ?? Number.NaN;
  };
  return flowOfFormula(at, given, field, "the function");
}

function namedReference(field: Field, against: Flowlike, isOwn: boolean, served: Problem): Flow {
  if (typeof against === "function") return fromFunction(against, field);
  // The problem knows the time and the columns of its own table.
  const { time = field.problem.t_end } = field.problem.solution ?? {};
  const flow = openFlow(
    against,
    "the other result",
    isOwn ? columnsAt(field.problem, ["solution"]) : undefined,
    served,
  );
  if (isOwn) flow.time ??= time;
  return flow;
}

/** What to compare a result with: `against`, or else its problem's own solution. A 1D one may lie about a `centre`. */
export function referenceFor(field: Field, against?: Flowlike, centre?: number[]): Flow {
  const { file, radial } = field.problem.solution ?? {};
  const isOwn = against === undefined || (typeof against === "string" && !!file && resolve(against) === filePath(file));
  const about = centre ?? (isOwn ? radial : undefined);
  const served = about
    ? { ...field.problem, domain: { x: field.problem.domain.x }, velocities: undefined }
    : field.problem;
  const flow = against === undefined ? ownSolution(field, served) : namedReference(field, against, isOwn, served);
  if (about) return flowAbout(flow, about, field);
  if (flow.dimension === field.dimension) return flow;
  const advice =
    flow.dimension === 1 ? " If its x is a radius, give the centre with --radial, or radial in [solution]." : "";
  throw new InputError(`${flow.name} is ${flow.dimension}D, and the result is ${field.dimension}D.${advice}`);
}
