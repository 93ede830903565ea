import { join } from "node:path";
import { measureError } from "../analysis/error.js";
import { openFlow, whyNoSolution } from "../analysis/reference.js";
import { InputError } from "../errors.js";
import { solutionOf } from "../problem/conditions/solution.js";
import { listWords, quote } from "../problem/suggest.js";
import type { Overrides, Problem } from "../problem/types.js";
import { Field } from "../results/field.js";
import { type ErrorReport, type Norms, readSummary } from "../results/summary.js";
import { loadProblem } from "../setup/load.js";
import { resolveProblem } from "../setup/resolve.js";
import { systemOf } from "../systems/index.js";
import { VARIABLES, type Variable } from "../systems/state.js";
import { fixedKeys } from "./expand.js";
import { checkSweepOptions, SWEEP_RULES } from "./options.js";
import { type ConvergenceRow, observeOrders } from "./orders.js";
import type { Source } from "./request.js";
import { sweep } from "./sweep.js";
import type { FixedOptions, ScheduleOptions, SweepResult, SweepRow } from "./types.js";

export interface ConvergenceOptions
  extends ScheduleOptions,
    Omit<FixedOptions, "degree" | "cells" | "levels" | "accuracy" | "accuracyOf" | "budget"> {
  /** 1 to 4 by default. */
  degrees?: readonly number[];
  /** The base meshes. By default half the problem's, its own and twice that, and in 1D four times too. */
  cells?: readonly NonNullable<Overrides["cells"]>[];
  /** Uniform meshes by default. Several levels refine the problem's own base mesh, unless `cells` is given. */
  levels?: readonly number[];
  /** The variable or tracer whose error is measured: "rho" by default. */
  field?: string;
  /** A CSV table or a result. By default the problem's own solution, or where it has none the finest run. */
  against?: string;
}

export interface Convergence {
  folder: string;
  problem: string;
  field: string;
  /** What the errors are measured against, in words. */
  against: string;
  rows: ConvergenceRow[];
}

const DEGREES = [1, 2, 3, 4];

const {
  vary: _vary,
  cases: _cases,
  degree: _degree,
  accuracy: _accuracy,
  accuracyOf: _accuracyOf,
  budget: _budget,
  ...SHARED_RULES
} = SWEEP_RULES;
const LIST: typeof SWEEP_RULES.out = [
  "a list that is not empty",
  (list: unknown) => Array.isArray(list) && list.length > 0,
];
const RULES = {
  ...SHARED_RULES,
  degrees: LIST,
  cells: LIST,
  levels: LIST,
  field: SHARED_RULES.out,
  against: SHARED_RULES.out,
};

function defaultMeshes({ mesh: { cells } }: Problem): string[] {
  const factors = cells.length === 1 ? [0.5, 1, 2, 4] : [0.5, 1, 2];
  // Halving an odd count would change the cells' shape, and the ratio of one mesh to the next.
  const scale = cells.every((count) => count % 2 === 0) ? 1 : 2;
  return factors.map((factor) => cells.map((count) => count * factor * scale).join("x"));
}

/** Refuses, before any run, a variable or a reference that could not be measured afterwards. */
function checkMeasurable(problem: Problem, field: string, against: string | undefined): void {
  const dimension = problem.mesh.cells.length;
  const known = whyNoSolution(problem, problem.t_end) ? undefined : solutionOf(problem);
  const path = against ?? (known?.kind === "file" ? known.path : undefined);
  const flow = path === undefined ? undefined : openFlow(path);
  if (flow && flow.dimension !== dimension && (against !== undefined || !problem.solution?.radial)) {
    throw new InputError(`${path} is ${flow.dimension}D, and the problem is ${dimension}D.`);
  }
  const own = systemOf(problem).columns;
  // The exact Riemann solution has no tracers.
  const given = flow?.variables ?? (known?.kind === "expressions" ? known.variables : known ? VARIABLES : own);
  const usable = own.filter((variable) => (given as string[]).includes(variable));
  if (!usable.includes(field)) {
    throw new InputError(`field is ${quote(field)}, but errors can be measured only for ${listWords(usable, "and")}.`);
  }
}

function finestOf(rows: SweepRow[]): SweepRow | undefined {
  const finished = rows.filter(({ status }) => status === "finished");
  return finished.sort((a, b) => a.width - b.width || b.degree - a.degree)[0];
}

function measure({ folder, rows }: SweepResult, field: string, against: string | undefined) {
  const pathOf = (row: SweepRow) => join(folder, row.case);
  const normsIn = (report: ErrorReport): Norms | undefined => report.tracers?.[field] ?? report[field as Variable];
  if (against !== undefined) {
    return { against, rows: observeOrders(rows, (row) => normsIn(measureError(pathOf(row), against))) };
  }
  const finest = finestOf(rows);
  if (!finest) return { against: "nothing: no run finished", rows: observeOrders(rows, () => undefined) };
  // The runs keep the problem that their folder stored, which may not be today's.
  const { settings } = readSummary(pathOf(finest));
  if (!whyNoSolution(settings, settings.t_end)) {
    const reportOf = (row: SweepRow) => readSummary(pathOf(row)).error ?? measureError(pathOf(row));
    return { against: reportOf(finest).against, rows: observeOrders(rows, (row) => normsIn(reportOf(row))) };
  }
  const reference = new Field(pathOf(finest));
  return {
    against: `the finest run (${finest.case}), so the orders beside it are too high`,
    rows: observeOrders(rows, (row) => (row === finest ? undefined : normsIn(measureError(pathOf(row), reference)))),
  };
}

/** Runs a problem on several meshes at several degrees, as a sweep, and gives the errors and the observed orders. */
export async function convergence(source: Source, options: ConvergenceOptions): Promise<Convergence> {
  checkSweepOptions(options, RULES);
  const { degrees, cells, levels, field = "rho", against, ...rest } = options;
  const problem = typeof source === "string" ? loadProblem(source, rest) : resolveProblem(source, rest);
  checkMeasurable(problem, field, against);
  const fixed = fixedKeys(rest);
  const lists = {
    degree: degrees ?? (fixed.includes("degree") ? undefined : DEGREES),
    levels: levels ?? (fixed.includes("levels") ? undefined : [0]),
    cells: cells ?? (fixed.includes("cells") || Number(levels?.length) > 1 ? undefined : defaultMeshes(problem)),
  };
  const vary = Object.entries(lists).flatMap(([key, list]) => (list ? [[key, [...new Set<unknown>(list)]]] : []));
  const result = await sweep(source, { ...rest, vary: Object.fromEntries(vary) });
  return { folder: result.folder, problem: problem.name, field, ...measure(result, field, against) };
}
