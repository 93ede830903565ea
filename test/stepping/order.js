import { expect } from "vitest";
import { measureError } from "../../orchestrator/index.js";
import { run } from "./runs.js";

/** From `cells` and twice as many, or from a pair of counts. `exact` is as in `measureError`. */
export async function observedOrder(problem, options, cells, exact) {
  const errors = [];
  const counts = Array.isArray(cells) ? cells : [cells, 2 * cells];
  for (const count of counts) {
    const { field, summary } = await run(problem, { ...options, cells: count });
    expect(summary.troubledFraction).toBe(0);
    errors.push(measureError(field, exact).rho.l1);
  }
  return Math.log(errors[0] / errors[1]) / Math.log(counts[1] / counts[0]);
}

/**
 * A sound wave of finite amplitude that runs along x, or along the diagonal, for a quarter of the time to its breaking. Its velocity
 * is constant along the characteristics, of speed c + u, and with gamma = 1.4 its sound speed c is 1 + u / 5.
 */
export function simpleWaveOrder(dimension, options, cells) {
  const [amplitude, norm] = [0.1, Math.sqrt(dimension)];
  const t_end = 0.25 / (1.2 * amplitude * 2 * Math.PI * norm);
  const speed = `${amplitude} * sin(2 * pi * (x${dimension === 2 ? " + y" : ""}))`;
  const along = `${speed} / ${norm}`;
  const problem = {
    t_end,
    domain: { x: [0, 1], ...(dimension === 2 && { y: [0, 1] }) },
    boundary: "periodic",
    initial: [
      { rho: `(1 + ${speed} / 5)^5`, u: along, ...(dimension === 2 && { v: along }), p: `(1 + ${speed} / 5)^7 / 1.4` },
    ],
    mesh: { cells: 1 },
  };
  const exact = (x, y, t) => {
    let u = 0;
    for (let turn = 0; turn < 30; turn++) u = amplitude * Math.sin(2 * Math.PI * (x + y - (1 + 1.2 * u) * norm * t));
    return { rho: (1 + u / 5) ** 5 };
  };
  return observedOrder(problem, options, cells, exact);
}
