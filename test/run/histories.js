import { expect } from "vitest";
import { Field, integrate, simulate } from "../../orchestrator/index.js";
import { blastInBox } from "../stepping/physics.js";

/** The history of a blast in a closed box has the box's volume, keeps its totals, and ends as the solution does. */
export async function expectHistory(shape, volume) {
  const problem = blastInBox(shape, { t_end: 0.01 });
  const points = [0, 0.37, 1].map((x) => [x, 0.45, 0.4].slice(0, [problem.mesh.cells].flat().length));
  problem.history = {
    integrals: { volume: 1, carried: "rho * inner * u" },
    probes: { a: points[0], b: points[1], c: points[2] },
  };
  const { history, solution, summary } = await simulate(problem, { threads: 1 });
  const rows = history.toArray();
  expect(rows.length).toBeGreaterThan(2);
  for (const row of rows) {
    expect(row.volume).toBeCloseTo(volume, 13);
    for (const name of ["mass", "energy", "inner_mass"]) expect(row[name] / rows[0][name]).toBeCloseTo(1, 12);
  }
  expect(summary.history.carried / integrate(solution, "rho * inner * u")).toBeCloseTo(1, 12);
  const field = new Field(solution);
  for (const [k, point] of points.entries()) {
    const read = ["rho", "u", "v", "p", "w", "inner", "outer"].map(
      (name) => summary.history[`${"abc"[k]}_${name}`] ?? 0,
    );
    expect(read).toEqual([...field.stateAt(...point)].map((value) => expect.closeTo(value, 11)));
  }
}
