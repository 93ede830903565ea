import { builtIn } from "../../orchestrator/setup/load.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";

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

/** The box [0, 1] x [0, 2] x [0, 3] with a tracer, refined once in its lowest corner. */
export function boxSolution(state, { troubled, time, degree = 2, ...more } = {}) {
  const domain = { x: [0, 1], y: [0, 2], z: [0, 3] };
  const problem = bareProblem({ domain, cells: [2, 3, 4], levels: 1, degree, tracers: ["dye"], ...more });
  const split = ({ x, y, z }) => x < 0.5 && y < 1 && z < 1.5;
  return syntheticSolution(problem, (...point) => ({ rho: 1, p: 1, dye: 0, ...state(...point) }), {
    time,
    split,
    troubled,
  });
}

/** Radii from 0 to 2, and `y` along a cylinder's axis, refined once beside the axis. */
export function roundSolution(geometry, y, state, { troubled, ...more } = {}) {
  const domain = { geometry, x: [0, 2], ...(y && { y }) };
  const problem = bareProblem({ domain, cells: y ? [4, 4] : [4], levels: 1, ...more });
  return syntheticSolution(problem, (...point) => ({ rho: 1, p: 1, ...state(...point) }), {
    split: ({ x }) => x < 0.5,
    troubled,
  });
}
