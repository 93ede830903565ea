import { solutionOf } from "./conditions/solution.js";
import { unusedSegments } from "./conditions/unseen.js";
import { misnomerWarnings } from "./schema/misnomer.js";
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
  if (problem.cooling && problem.gas_constant === undefined && Object.hasOwn(problem.parameters, "gas_constant")) {
    const advice = 'For the parameter to count, write gas_constant = "gas_constant" above the first table.';
    warnings.push(`cooling takes T as p / rho: parameters.gas_constant is not the key gas_constant. ${advice}`);
  }
  if (solution?.exact && !solutionOf(problem)) {
    warnings.push('solution.exact = "riemann" is ignored: the [[initial]] blocks are not two uniform states.');
  }
  return [...warnings, ...unusedSegments(problem)];
}
