import { unusedPressures } from "./conditions/pressure.js";
import { solutionOf } from "./conditions/solution.js";
import { unusedSegments } from "./conditions/unseen.js";
import { misnomerWarnings } from "./schema/misnomer.js";
import { hiddenGasConstant } from "./schema/states.js";
import type { Problem } from "./types.js";

/** What is allowed in a problem but unlikely to be meant, as sentences for the user. */
export function warningsOf(problem: Problem): string[] {
  const { scheme, mesh, domain, solution } = problem;
  const warnings = misnomerWarnings(problem);
  if (scheme.cfl > 1) {
    warnings.push(`scheme.cfl = ${scheme.cfl} is above 1, where the scheme is unstable. The limiter may hide that.`);
  }
  if (scheme.sweeps === 1 && domain.y)
    warnings.push(`scheme.sweeps = 1 is unstable in ${domain.z ? 3 : 2}D. Use 2 or more.`);
  if (mesh.levels === 0 && mesh.refine.length) warnings.push("mesh.refine has no effect while mesh.levels is 0.");
  const hidden = problem.cooling && hiddenGasConstant(problem);
  if (hidden) warnings.push(`cooling takes T as p / rho: ${hidden}`);
  if (solution?.exact && !solutionOf(problem)) {
    warnings.push('solution.exact = "riemann" is ignored: the [[initial]] blocks are not two uniform states.');
  }
  return [...warnings, ...unusedPressures(problem), ...unusedSegments(problem)];
}
