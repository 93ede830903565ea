import { openFunction } from "../problem/conditions/function.js";
import { isSelfContained } from "../problem/conditions/initial.js";
import type { Problem } from "../problem/types.js";
import { withSources } from "../setup/conditions.js";

/** Opens a problem's initial files, or its initial function. */
export async function sourcesOf(problem: Problem, onWarning?: (message: string) => void) {
  if (typeof problem.initial === "function") return [openFunction(problem, problem.initial, onWarning)];
  return isSelfContained(problem) ? [] : (await import("../results/sources.js")).openSources(problem, onWarning);
}

/** Reads a problem's initial files, and returns its conditions and the problem to store. */
export async function prepareProblem(problem: Problem, onWarning?: (message: string) => void) {
  return withSources(problem, await sourcesOf(problem, onWarning));
}
