// Flows that move across the domain's axes, for the quick and the slow tests.

import { expect } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { exactly, SHAPES } from "./physics.js";
import { largest, run } from "./runs.js";

/** A fixed level over the inner part of the domain, so that it meets the axis if there is one. */
export function innerLevel({ x, y }) {
  const region = { x: [x[0], (x[0] + x[1]) / 2], ...(y && { y: [y[0], (y[0] + y[1]) / 2] }) };
  return { cells: 1, levels: 1, adapt: false, refine: [region] };
}

/** Gas of one temperature turns rigidly about the axis. Its pressure rises outwards to balance the centrifugal force. */
export function rotatingColumn(shape, keys = {}) {
  const { domain } = SHAPES[shape];
  const rho = "exp(2 * x^2)";
  const solution = { rho, w: "2 * x", ...(!keys.sound_speed && { p: rho }) };
  return exactly(solution, { t_end: 0.5, domain, boundary: { left: "axis" }, mesh: innerLevel(domain), ...keys });
}

/** A hot, spinning ball inside gas that turns the other way, in a closed cylinder. */
export async function expectAngularMomentumKept(shape, options, keys = {}) {
  const { domain, cells } = SHAPES[shape];
  const hot = (p) => (keys.sound_speed ? {} : { p });
  const problem = {
    t_end: 0.2,
    domain,
    boundary: "wall",
    initial: [
      { rho: 1, w: "-0.3 * x", ...hot(0.1) },
      { where: `hypot(x - 0.17, ${domain.y ? "y - 0.45" : 0}) < 0.23`, rho: 8, u: 0.4, w: "12 * x", ...hot(20) },
    ],
    mesh: { cells, levels: 2 },
    history: { integrals: { spin: "rho * w * x" } },
    ...keys,
  };
  const [before, after] = [await run(problem, { ...options, tEnd: 1e-12 }), await run(problem, options)];
  const size = integrate(before.solution, "abs(rho * w * x)");
  const change = integrate(after.solution, "rho * w * x") - integrate(before.solution, "rho * w * x");
  expect(after.summary.troubledFraction).toBeGreaterThan(0.05);
  expect(after.summary.levels.filter(({ cellUpdates }) => cellUpdates > 0).length).toBeGreaterThan(1);
  expect(Math.abs(change) / size).toBeLessThan(1e-12);
  expect(largest(Object.values(after.summary.drift))).toBeLessThan(1e-12);
}
