import { isDeepStrictEqual } from "node:util";
import { InputError } from "../errors.js";
import { solutionOf } from "../problem/conditions/solution.js";
import { type Locator, locating, locatorOf, locators, plainKey, SettingError } from "../problem/keys.js";
import { LIMITS } from "../problem/limits.js";
import { type Document, isTable, normalise, valueAt } from "../problem/schema/document.js";
import { noteMisnomers } from "../problem/schema/misnomer.js";
import { Layers } from "../problem/schema/overrides.js";
import { PROBLEM_FORMAT } from "../problem/schema/schema.js";
import { settle, unsettle } from "../problem/schema/settle.js";
import type { Overrides, Problem, ProblemInput } from "../problem/types.js";
import { SYSTEM_KEYS } from "../systems/index.js";
import { checkConditions } from "./conditions.js";

/** The settings that decide the flow, as opposed to how it is computed. */
const PHYSICS = [
  ...SYSTEM_KEYS,
  ..."gamma gas_constant parameters definitions domain boundary initial gravity cooling".split(" "),
];

function physicsOf(document: Document): string {
  return JSON.stringify(
    PHYSICS.map((key) => document[key]),
    (_, value) => (typeof value === "bigint" ? String(value) : value),
  );
}

function checkFormat({ format }: Document): void {
  if (typeof format === "number" && format > PROBLEM_FORMAT) {
    const fault = `this problem has format ${format}, and this version of aderdg reads format ${PROBLEM_FORMAT}`;
    throw new SettingError(["format"], `${fault}. Upgrade aderdg.`);
  }
}

/** A reference file holds at the problem's own end time unless it says otherwise. */
function dateReference({ solution, t_end }: Document): void {
  if (isTable(solution) && solution.file !== undefined) solution.time ??= t_end;
}

/** Drops a shock tube's exact solution if an override has added a radial geometry or a source. */
function dropTubeSolution(layers: Layers): void {
  const { domain, gravity, cooling, solution } = layers.document;
  if (!isTable(solution) || !solution.exact || layers.changeAt(["solution"])) return;
  const geometry = valueAt(domain, ["geometry"]);
  const isRadial = geometry !== undefined && !["cartesian", "planar"].includes(plainKey(String(geometry)));
  const causes = [isRadial && ["domain", "geometry"], gravity && ["gravity"], cooling && ["cooling"]];
  if (causes.some((path) => Array.isArray(path) && layers.changeAt(path))) delete layers.document.solution;
}

/** The last document whose presets passed. A sweep resolves the same one for each of its cases. */
let checked: Document | undefined;

/** Checks every preset on loading, so that a mistake in one shows before it is first used. */
function checkPresets(document: Document, locate: Locator): void {
  const { presets, ...rest } = document;
  if (presets === undefined || isDeepStrictEqual(document, checked)) return;
  const entries = Object.entries(isTable(presets) ? presets : {});
  if (entries.length > LIMITS.presets) {
    throw new SettingError(["presets"], `there are more presets than the limit of ${LIMITS.presets}.`);
  }
  for (const [name, preset] of entries) {
    if (!isTable(preset)) continue;
    const layers = new Layers(normalise(rest, ".") as Document, locate);
    layers.applyPreset(name, preset);
    dropTubeSolution(layers);
    try {
      settle(layers.document);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      if (layers.changeAt(error.path)) throw new SettingError(["presets", name, ...error.path], error.message);
    }
  }
  checked = normalise(document, ".") as Document;
}

/** `directory` is where relative paths in the input start from. */
export function resolveInput(input: unknown, overrides: Overrides, directory: string, locate: Locator): Problem {
  const layers = locating(locate, () => {
    const document = normalise(input, directory) as Document;
    checkFormat(document);
    unsettle(document);
    checkPresets(document, locate);
    dateReference(document);
    return new Layers(document, locate);
  });
  const { document } = layers;
  const physics = physicsOf(document);
  layers.apply(overrides);
  // A reference file holds for one flow only, so it is dropped when an override changes the physics.
  const isStale = physicsOf(document) !== physics && !layers.changeAt(["solution"]);
  if (isStale && isTable(document.solution) && document.solution.file) delete document.solution;
  dropTubeSolution(layers);
  dateReference(document);
  const problem = locating(layers.locate, () => settle(document));
  locators.set(problem, layers.locate);
  noteMisnomers(document, layers.locate, locate, (path) => layers.changeAt(path));
  checkConditions(problem);
  // Compiles the expressions of [solution], to report their faults now.
  if (!problem.solution?.exact) solutionOf(problem);
  return problem;
}

/**
 * Validates a problem, or a plain object with a problem file's keys, under the overrides. The input is left as it is.
 * Throws an `InputError` that names the key at fault.
 */
export function resolveProblem(input: ProblemInput, overrides: Overrides = {}): Problem {
  if (!isTable(input)) {
    throw new InputError("A problem must be an object. Get one from builtIn(name) or loadProblem(path).");
  }
  return resolveInput(input, overrides, process.cwd(), locatorOf(input));
}
