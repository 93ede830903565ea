import { Geometry } from "../../orchestrator/forest/geometry.js";
import { pointsOf } from "../../orchestrator/results/points.js";
import { solutionTable } from "../../orchestrator/results/solution.js";
import { LEAF_BOUNDS } from "../../orchestrator/stepping/types.js";

/** The least of a problem that a solution needs. */
export function bareProblem({ domain = { x: [0, 1] }, cells = [4], levels = 0, degree = 3, gamma = 1.4 } = {}) {
  return { name: "synthetic", gamma, t_end: 1, domain, mesh: { cells, levels }, scheme: { degree } };
}

/**
 * Leaves that hold `state(x, y) -> { rho, u, v, p }` at their points, without a solver.
 * `split` and `troubled` are asked about each cell, as `{ level, x, y, width }`.
 */
export function* leavesOf(problem, state, { split = () => false, troubled = () => false } = {}) {
  const geometry = new Geometry(problem);
  const planar = geometry.dimension === 2;
  const points = pointsOf(problem.scheme.degree);
  function* descend(level, i, j) {
    const [x, y] = [geometry.position(0, level, i, 0), geometry.position(1, level, j, 0)];
    const cell = { level, x, y, width: geometry.width(0, level) };
    if (level < problem.mesh.levels && split(cell)) {
      for (let k = 0; k < (planar ? 4 : 2); k++) yield* descend(level + 1, 2 * i + (k & 1), 2 * j + (k >> 1));
      return;
    }
    const flag = troubled(cell);
    const { offsets } = points[Number(flag)];
    const values = [];
    for (const b of planar ? offsets : [0]) {
      for (const a of offsets) {
        const { rho, u = 0, v = 0, p } = state(geometry.position(0, level, i, a), geometry.position(1, level, j, b));
        values.push(rho, rho * u, ...(planar ? [rho * v] : []), p / (problem.gamma - 1) + (rho * (u * u + v * v)) / 2);
      }
    }
    yield {
      level,
      i,
      j,
      k: 0,
      troubled: flag,
      values: Float64Array.from(values),
      bounds: new Float64Array(LEAF_BOUNDS).fill(x),
    };
  }
  for (let j = 0; j < geometry.cells[1]; j++) for (let i = 0; i < geometry.cells[0]; i++) yield* descend(0, i, j);
}

export function syntheticSolution(problem, state, { time = 0, ...mesh } = {}) {
  return solutionTable(problem, time, leavesOf(problem, state, mesh));
}
