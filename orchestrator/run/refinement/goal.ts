import { InputError } from "../../errors.js";
import { parseKey, plainKey } from "../../problem/keys.js";
import { splitAssignment } from "../../problem/schema/overrides.js";
import type { Overrides, Problem } from "../../problem/types.js";
import type { Accuracy } from "../../results/summary.js";
import type { SimulateOptions } from "../types.js";
import { CHOSEN, type Chosen, type Goal } from "./types.js";

const DEFAULT_BUDGET_SECONDS = 600;

/** Whether a name is one of the problem's own, which then wins over a key or a flag of that name. */
export function isOwnName({ parameters, definitions = {} }: Problem, name: string): boolean {
  return Object.hasOwn(parameters, name) || Object.hasOwn(definitions, name);
}

/** The settings that flags or `set` give, which a study keeps. It does not keep those of a file or a preset. */
function keptBy(overrides: Overrides, problem: Problem): Chosen[] {
  const { set = [] } = overrides;
  const paths = (Array.isArray(set) ? set.map((text) => splitAssignment(text)[0]) : Object.keys(set))
    .filter((key) => !isOwnName(problem, key))
    .map((key) => parseKey(key).map((part) => plainKey(String(part))));
  return (Object.keys(CHOSEN) as Chosen[]).filter(
    (name) =>
      overrides[name as keyof Overrides] !== undefined ||
      paths.some((path) => path[path[0] === CHOSEN[name] ? 1 : 0] === name),
  );
}

/** `Goal.of` for a name that the user gave. The density has none, unless the problem has taken its name. */
export function targetName({ tracers, history }: Problem, name?: string): string | undefined {
  const isDensity = name === "rho" || name === "density";
  return isDensity && !tracers?.includes(name) && !Object.hasOwn(history?.integrals ?? {}, name) ? undefined : name;
}

/** The goal that the options set, if any. Refuses one that leaves nothing to refine. */
export function goalOf(problem: Problem, options: SimulateOptions): Goal | undefined {
  const { accuracy: asked, accuracyOf, budget } = options;
  if (asked === undefined) {
    if (budget !== undefined) throw new InputError("--budget limits the search for an accuracy. Add --accuracy.");
    if (accuracyOf !== undefined) throw new InputError("--accuracy-of names what --accuracy measures. Add --accuracy.");
    return undefined;
  }
  const kept = keptBy(options, problem);
  if (kept.includes("cells") && kept.includes("levels")) {
    throw new InputError(
      "--accuracy needs a mesh that it may refine, and both cells and levels are given. Leave one out.",
    );
  }
  const of = targetName(problem, accuracyOf);
  return { asked, ...(of && { of }), budget: budget ?? DEFAULT_BUDGET_SECONDS, kept };
}

export function describeShortfall({ asked, estimate, reason }: Accuracy): string {
  const reached = estimate === null ? "no estimate" : `an estimated error of ${estimate.toExponential(1)}`;
  return `the accuracy ${asked.toExponential()} was not met: ${reason}. The best run is kept, with ${reached}.`;
}

export const isShortfall = (warning: string): boolean => /^the accuracy \S+ was not met: /.test(warning);
