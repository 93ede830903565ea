import { InputError } from "../errors.js";
import { vectorOf } from "./arrow.js";
import { type Solution, withSolution } from "./solution.js";

type Density = (rho: number, u: number, v: number, p: number, gamma: number) => number;

const DENSITIES = {
  rho: (rho) => rho,
  u: (_rho, u) => u,
  v: (_rho, _u, v) => v,
  p: (_rho, _u, _v, p) => p,
  momentumX: (rho, u) => rho * u,
  momentumY: (rho, _u, v) => rho * v,
  energy: (rho, u, v, p, gamma) => p / (gamma - 1) + 0.5 * rho * (u * u + v * v),
} satisfies Record<string, Density>;

/** A variable or a conserved quantity by name, or any function of the state. */
export type Integrand = keyof typeof DENSITIES | ((rho: number, u: number, v: number, p: number) => number);

/** The integral over the domain, `sum(weight * integrand)`, with the sum's rounding errors compensated. */
export function integrate(solution: Solution | string, integrand: Integrand): number {
  if (typeof integrand !== "function" && !Object.hasOwn(DENSITIES, integrand)) {
    throw new InputError(`cannot integrate "${integrand}". Choose from ${Object.keys(DENSITIES).join(", ")}.`);
  }
  const density: Density = typeof integrand === "function" ? integrand : DENSITIES[integrand];
  return withSolution(solution, ({ problem, batches }) => {
    let sum = 0;
    let lost = 0;
    for (const batch of batches) {
      const [weight, rho, u, p] = ["weight", "rho", "u", "p"].map((name) => vectorOf(batch, name).toArray());
      const v = batch.getChild("v")?.toArray();
      for (let row = 0; row < batch.numRows; row++) {
        const term = weight[row] * density(rho[row], u[row], v ? v[row] : 0, p[row], problem.gamma);
        const next = sum + term;
        lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
        sum = next;
      }
    }
    return sum + lost;
  });
}
