import type { ErrorReport } from "../analysis/error.js";
import { InputError } from "../errors.js";
import type { Problem } from "../problem/types.js";
import type { Solution } from "../results/solution.js";
import type { RunOptions } from "./types.js";

/** A finished run's error, if its problem has a solution at that time. One that cannot be read costs only a warning. */
export async function errorOf(
  problem: Problem,
  solution: Solution | string | undefined,
  { onWarning }: RunOptions,
): Promise<ErrorReport | undefined> {
  if (!problem.solution || !solution) return undefined;
  try {
    const { whyNoSolution } = await import("../analysis/reference.js");
    if (whyNoSolution(problem, problem.t_end)) return undefined;
    const { measureError } = await import("../analysis/error.js");
    return measureError(solution);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onWarning?.(`the error was not measured: ${error.message}`);
    return undefined;
  }
}
