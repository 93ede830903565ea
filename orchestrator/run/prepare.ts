import { withSources } from "../problem/conditions.js";
import { isSelfContained } from "../problem/initial.js";
import type { Problem } from "../problem/types.js";

/** Reads a problem's initial files, and returns its conditions and the problem to store. */
export async function prepareProblem(problem: Problem) {
  const sources = isSelfContained(problem) ? [] : await (await import("../results/sources.js")).openSources(problem);
  return withSources(problem, sources);
}
