import { Geometry, gridOf } from "../../orchestrator/forest/geometry.js";
import { pointsOf } from "../../orchestrator/results/points.js";
import { solutionTable } from "../../orchestrator/results/solution.js";

/** The least of a problem that a solution needs. */
export function bareProblem({
  domain = { x: [0, 1] },
  cells = [4],
  levels = 0,
  degree = 3,
  gamma = 1.4,
  ...more
} = {}) {
  return { name: "synthetic", gamma, t_end: 1, domain, mesh: { cells, levels }, scheme: { degree }, ...more };
}

/**
 * Leaves that hold `state(x, y, z) -> { rho, u, v, w, p, ...tracers }` at their points, without a solver.
 * `split` and `troubled` are asked about each cell, as `{ level, x, y, z, width }`.
 */
export function* leavesOf(problem, state, { split = () => false, troubled = () => false } = {}) {
  const geometry = new Geometry(problem);
  const { gamma, tracers = [] } = problem;
  const axes = [0, 1, 2].slice(0, geometry.dimension);
  const moving = [0, 1, 2].filter((a) => a in axes || problem.velocities?.includes("uvw"[a]));
  const points = pointsOf(problem.scheme.degree);
  function* descend(level, index) {
    const pointAt = (offsets) => [0, 1, 2].map((a) => geometry.position(a, level, index[a] ?? 0, offsets[a] ?? 0));
    const [x, y, z] = pointAt([]);
    const cell = { level, x, y, z, width: geometry.width(0, level) };
    if (level < problem.mesh.levels && split(cell)) {
      for (const child of gridOf(index.map((i) => [2 * i, 2 * i + 1]))) yield* descend(level + 1, child);
      return;
    }
    const flag = troubled(cell);
    const values = gridOf(axes.map(() => points[Number(flag)].offsets)).flatMap((offsets) => {
      const { rho, u = 0, v = 0, w = 0, p, ...fractions } = state(...pointAt(offsets));
      const energy = p / (gamma - 1) + (rho * (u * u + v * v + w * w)) / 2;
      const energies = gamma > 1 ? [energy] : [];
      return [
        rho,
        ...moving.map((a) => rho * [u, v, w][a]),
        ...energies,
        ...tracers.map((name) => rho * fractions[name]),
      ];
    });
    const [i, j = 0, k = 0] = index;
    yield {
      level,
      i,
      j,
      k,
      troubled: flag,
      values: Float64Array.from(values),
      bounds: new Float64Array(8).fill(x),
    };
  }
  for (const index of gridOf(axes.map((a) => [...Array(geometry.cells[a]).keys()]))) yield* descend(0, index);
}

export function syntheticSolution(problem, state, { time = 0, ...mesh } = {}) {
  return solutionTable(problem, time, leavesOf(problem, state, mesh));
}
