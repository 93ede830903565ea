import { builtIn } from "../../orchestrator/problem/load.js";
import { syntheticSolution } from "../results/synthetic.js";

/** The built-in isentropic vortex, centred on the origin, with gamma = 1.4. */
export function vortex(x, y) {
  const b = (5 / (2 * Math.PI)) * Math.exp((1 - x * x - y * y) / 2);
  const temperature = 1 - (b * b) / 7;
  const vorticity = (2 - x * x - y * y) * b;
  return { rho: temperature ** 2.5, u: 1 - y * b, v: 1 + x * b, p: temperature ** 3.5, vorticity };
}

/** The exact vortex at a time, on a mesh that is refined twice around its core. */
export function vortexSolution({ time = 0, troubled, name = "isentropic-vortex", ...overrides } = {}) {
  const problem = { ...builtIn("isentropic-vortex", { cells: 10, levels: 2, degree: 5, ...overrides }), name };
  const split = ({ x, y, width }) => Math.hypot(x - time, y - time) < 3 + width;
  return syntheticSolution(problem, (x, y) => vortex(x - time, y - time), { time, split, troubled });
}

/** Gas at rest with p = 1 and this density. */
export const still = (rho) => (x, y) => ({ rho: rho(x, y), p: 1 });
