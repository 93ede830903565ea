import { InputError } from "../errors.js";
import type { Solution } from "../results/solution.js";
import type { ErrorReport, Summary } from "../results/summary.js";
import type { RunOptions } from "./types.js";

const LARGE_NODES = 1e6;
const BRIEF_STEPS = 100;

/** A few steps on a large mesh are a trial of speed or memory. Measuring their error would need far more of both. */
function isTrial({ settings, leaves, dofUpdates }: Summary): boolean {
  const nodes = leaves * (settings.scheme.degree + 1) ** settings.mesh.cells.length;
  return nodes > LARGE_NODES && dofUpdates < BRIEF_STEPS * nodes;
}

/** A finished run's error, if its problem has a solution at that time. An unreadable solution gives only a warning. */
export async function errorOf(
  summary: Summary,
  solution: Solution | string | undefined,
  { onWarning }: RunOptions,
): Promise<ErrorReport | undefined> {
  if (!summary.settings.solution || !solution) return undefined;
  try {
    const { whyNoSolution } = await import("../analysis/reference.js");
    if (whyNoSolution(summary.settings, summary.time)) return undefined;
    if (!isTrial(summary))
      return (await import("../analysis/error.js")).measureError(solution, undefined, { onWarning });
    onWarning?.('the error was not measured, as that would cost more than the run. "aderdg error" measures it.');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onWarning?.(`the error was not measured: ${error.message}`);
  }
  return undefined;
}
