import { AXES, radialPower } from "../../axes.js";
import { DEFAULT_GAMMA, kindOf, SYSTEM_KEYS } from "../../systems/index.js";
import { Scope } from "../expression/expression.js";
import { keyName, parseKey, SettingError } from "../keys.js";
import { LIMITS } from "../limits.js";
import { listWords } from "../suggest.js";
import type { Mesh, Problem, Value } from "../types.js";
import { checkColumns } from "./columns.js";
import { type Document, dimensionOf, isTable, matches, setAt, valueAt } from "./document.js";
import { checkDomain } from "./domain.js";
import { checkHistoryNames, checkParameterNames, checkTracerNames } from "./names.js";
import { type Validated, validate } from "./schema.js";
import { carrying, checkSystem, checkTemperatures, writtenVelocities } from "./states.js";

const DEFAULT_TOLERANCE_1D = 0.01;
const DEFAULT_TOLERANCE = 0.05;

type Derived = NonNullable<Problem["derived"]>;

/** The settings that are one number, and may be written as an expression in the parameters. */
const NUMBERS = [
  "format",
  "parameters.*",
  "gamma",
  ...SYSTEM_KEYS,
  "t_end",
  "gas_constant",
  ...AXES.flatMap((axis) => [`domain.${axis}.*`, `mesh.refine.*.${axis}.*`]),
  ...["cooling.scale", "cooling.floor", "history.every", "history.probes.*.*"],
  ...["cells.*", "levels", "tolerance", "refine.*.level"].map((key) => `mesh.${key}`),
  ...["degree", "cfl", "sweeps"].map((key) => `scheme.${key}`),
  ...["solution.time", "solution.radial.*"],
].map(parseKey);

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

function evaluateNumbers(document: Document): Derived {
  const named = (table: unknown) => (isTable(table) ? (table as Record<string, Value>) : {});
  const { gamma = kindOf(document).fixedGamma ?? DEFAULT_GAMMA, parameters, definitions } = document;
  const names = {
    ...document,
    gamma: gamma as Value,
    parameters: named(parameters),
    definitions: named(definitions),
  };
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

function settleMesh({ mesh, domain }: Validated, derived: Derived): Mesh {
  const { cells, levels, adapt, tolerance = domain.y ? DEFAULT_TOLERANCE : DEFAULT_TOLERANCE_1D } = mesh;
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

/** Names the geometry or the source, if any, that makes the exact Riemann solution wrong for a problem. */
function unlikeTube({ domain, gravity, cooling }: Pick<Problem, "domain" | "gravity" | "cooling">): string | undefined {
  return radialPower(domain) ? `${domain.geometry} geometry` : gravity ? "gravity" : cooling && "cooling";
}

function checkSolution(problem: Validated): void {
  const { solution } = problem;
  if (!solution) return;
  const { exact, file, columns: _, time, radial, ...state } = solution;
  const given = [exact && "exact", file && "file", Object.keys(state)[0]].filter((key) => key !== undefined);
  if (given.length !== 1) {
    const fault = given.length ? `has ${listWords(given, "and")}` : "is empty";
    throw new SettingError(
      ["solution"],
      `[solution] ${fault}. Give one of: exact = "riemann", a file, or expressions.`,
    );
  }
  if (exact && unlikeTube(problem)) {
    const fault = `solution.exact = "riemann" does not hold with ${unlikeTube(problem)}`;
    throw new SettingError(["solution", "exact"], `${fault}. Remove [solution], or give a file or expressions.`);
  }
  if (time !== undefined && !file) throw new SettingError(["solution", "time"], "solution.time needs solution.file.");
  if (radial && !(file && radial.length === problem.mesh.cells.length)) {
    const fault =
      "solution.radial is the centre of a 1D solution.file. It needs that file, and a number for each axis.";
    throw new SettingError(["solution", "radial"], fault);
  }
}

function checkHistoryRows({ history, t_end }: Problem): void {
  if (!history?.every || t_end / history.every <= LIMITS.historyRows) return;
  const fault = `history.every = ${history.every} gives more rows up to t_end than the limit of ${LIMITS.historyRows}`;
  throw new SettingError(["history", "every"], `${fault}. Raise it, or remove it for a row at each base step.`);
}

/** Some systems fix gamma, at a value that an ideal gas could not have. */
function validateWithGamma(document: Document): Validated {
  const { key, fixedGamma } = kindOf(document);
  if (fixedGamma === undefined) return validate(document);
  const { gamma = fixedGamma, ...rest } = document;
  if (gamma === fixedGamma) return { ...validate(rest), gamma };
  const fault = `gamma contradicts ${key}, which gives a gas with gamma = ${fixedGamma}`;
  throw new SettingError(["gamma"], `${fault}. Remove one of the two, or set gamma to ${fixedGamma}.`);
}

/** Validates a document, whose overrides are in place, and fills in all that follows from its settings. */
export function settle(document: Document): Problem {
  checkParameterNames(document);
  const derived = evaluateNumbers(document);
  const valid = validateWithGamma(document);
  for (const check of [checkDomain, checkSystem, checkTracerNames, checkHistoryRows]) check(valid as Problem);
  checkSolution(valid);
  checkColumns(valid as Problem);
  const { sweeps = Math.max(2, valid.scheme.degree) } = valid.scheme;
  if (valid.scheme.sweeps === undefined) derived["scheme.sweeps"] = { value: sweeps };
  const mesh = settleMesh(valid, derived);
  const sorted = Object.fromEntries(Object.entries(derived).sort(([a], [b]) => (a < b ? -1 : 1)));
  const settled = { ...valid, mesh, scheme: { ...valid.scheme, sweeps }, derived: sorted } as Problem;
  const problem = carrying(settled, writtenVelocities(settled));
  checkTemperatures(problem);
  checkHistoryNames(problem);
  return problem;
}
