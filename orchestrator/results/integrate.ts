import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { compileStateExpression } from "../problem/expression/state-expression.js";
import type { Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { DENSITY, ENERGY, newState, PRESSURE, VELOCITY } from "../systems/state.js";
import { vectorOf } from "./arrow.js";
import { type Solution, withSolution } from "./solution.js";

type Density = (state: Float64Array, x: number, y: number, z: number, t: number) => number;

/** A variable or a conserved quantity by name, any expression in the variables, or a function of the first four. */
export type Integrand = string | ((rho: number, u: number, v: number, p: number) => number);

function densityOf(problem: Problem, integrand: Integrand): Density {
  const { gamma } = problem;
  const system = systemOf(problem);
  const conserved = newState(system);
  const [U, V, W] = VELOCITY;
  if (typeof integrand === "function") {
    return (s) => (integrand as (...values: number[]) => number)(s[DENSITY], s[U], s[V], s[PRESSURE], gamma);
  }
  const named = new Map<string, Density>([
    ...system.names.map((name, k): [string, Density] => [name, (s) => s[k]]),
    ["momentumX", (s) => s[DENSITY] * s[U]],
    ["momentumY", (s) => s[DENSITY] * s[V]],
    ["momentumZ", (s) => s[DENSITY] * s[W]],
  ]);
  if (system.hasEnergy) named.set("energy", (s) => system.toConserved(s, conserved)[ENERGY]);
  try {
    return named.get(integrand) ?? compileStateExpression(problem, String(integrand), ["integrand"]).at;
  } catch (error) {
    if (!(error instanceof InputError && /^\w*$/.test(integrand)) || integrand === "T") throw error;
    throw new InputError(
      `cannot integrate "${integrand}". Choose from ${[...named.keys()].join(", ")}, or give an expression.`,
    );
  }
}

/** The integral over the domain, `sum(weight * integrand)`, with the sum's rounding errors compensated. */
export function integrate(solution: Solution | string, integrand: Integrand): number {
  return withSolution(solution, ({ problem, batches }) => {
    const density = densityOf(problem, integrand);
    const system = systemOf(problem);
    const state = newState(system);
    let sum = 0;
    let lost = 0;
    for (const batch of batches) {
      const numbersOf = (name: string): Float64Array => vectorOf(batch, name).toArray();
      const [weight, t, x, y, z] = ["weight", "t", ...AXES.slice(0, system.dimension)].map(numbersOf);
      const columns = system.columns.map(numbersOf);
      for (let row = 0; row < batch.numRows; row++) {
        for (let k = 0; k < columns.length; k++) state[system.columnIndices[k]] = columns[k][row];
        const term = weight[row] * density(state, x[row], y?.[row] ?? 0, z?.[row] ?? 0, t[row]);
        const next = sum + term;
        lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
        sum = next;
      }
    }
    return sum + lost;
  });
}
