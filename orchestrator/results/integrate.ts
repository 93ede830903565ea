import { energyOf } from "../equations/gas.js";
import {
  DENSITY,
  namedOf,
  newPlanarState,
  PLANAR_LENGTH,
  PLANAR_VARIABLES,
  type PlanarVariable,
  PRESSURE,
  VELOCITY,
} from "../equations/state.js";
import { InputError } from "../errors.js";
import { vectorOf } from "./arrow.js";
import { type Solution, withSolution } from "./solution.js";

type Density = (state: Float64Array, gamma: number) => number;

const momentum =
  (axis: number): Density =>
  (state) =>
    state[DENSITY] * state[VELOCITY[axis]];

const DENSITIES = {
  ...(namedOf(PLANAR_VARIABLES.map((_, k) => (state: Float64Array) => state[k])) as Record<PlanarVariable, Density>),
  momentumX: momentum(0),
  momentumY: momentum(1),
  energy: energyOf,
};

/** A variable or a conserved quantity by name, or any function of the state. */
export type Integrand = keyof typeof DENSITIES | ((rho: number, u: number, v: number, p: number) => number);

/** The integral over the domain, `sum(weight * integrand)`, with the sum's rounding errors compensated. */
export function integrate(solution: Solution | string, integrand: Integrand): number {
  if (typeof integrand !== "function" && !Object.hasOwn(DENSITIES, integrand)) {
    throw new InputError(`cannot integrate "${integrand}". Choose from ${Object.keys(DENSITIES).join(", ")}.`);
  }
  const density: Density =
    typeof integrand === "function"
      ? (state, gamma) =>
          (integrand as (...values: number[]) => number)(
            state[DENSITY],
            state[VELOCITY[0]],
            state[VELOCITY[1]],
            state[PRESSURE],
            gamma,
          )
      : DENSITIES[integrand];
  return withSolution(solution, ({ problem, batches }) => {
    const state = newPlanarState();
    let sum = 0;
    let lost = 0;
    for (const batch of batches) {
      const weight = vectorOf(batch, "weight").toArray();
      const columns = PLANAR_VARIABLES.map((name) => batch.getChild(name)?.toArray());
      for (let row = 0; row < batch.numRows; row++) {
        for (let k = 0; k < PLANAR_LENGTH; k++) state[k] = columns[k]?.[row] ?? 0;
        const term = weight[row] * density(state, problem.gamma);
        const next = sum + term;
        lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
        sum = next;
      }
    }
    return sum + lost;
  });
}
