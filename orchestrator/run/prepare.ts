import { isSelfContained } from "../problem/conditions/initial.js";
import type { Problem } from "../problem/types.js";
import { withSources } from "../setup/conditions.js";

/** Reads a problem's initial files. */
export async function sourcesOf(problem: Problem, onWarning?: (message: string) => void) {
  return isSelfContained(problem) ? [] : (await import("../results/sources.js")).openSources(problem, onWarning);
}

/** Reads a problem's initial files, and returns its conditions and the problem to store. */
export async function prepareProblem(problem: Problem, onWarning?: (message: string) => void) {
  return withSources(problem, await sourcesOf(problem, onWarning));
}
