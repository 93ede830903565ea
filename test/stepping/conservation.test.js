import { expect, test } from "vitest";
import { builtIn, integrate, MeshMemoryError, resolveProblem } from "../../orchestrator/index.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";
import { Solver } from "../../orchestrator/stepping/solver.js";
import { blast, largest, run, SHARP, sides } from "./runs.js";

const MESHES = {
  uniform: (dimension) => ({ cells: dimension === 1 ? 30 : [9, 8] }),
  adaptive: (dimension) => (dimension === 1 ? { cells: 12, levels: 4 } : { cells: [5, 4], levels: 2, tolerance: 0.3 }),
  // The shock must cross from level to level, since the mesh does not follow it.
  fixed: (dimension) => ({
    cells: dimension === 1 ? 12 : [6, 5],
    levels: 2,
    adapt: false,
    refine: [{ x: [0.85, 1], ...(dimension === 2 && { y: [0, 0.2] }) }],
  }),
};
const CASES = [1, 2].flatMap((dimension) =>
  Object.keys(MESHES).flatMap((mesh) => [
    [dimension, mesh, "wall", { degree: 3 }],
    [dimension, mesh, "periodic", { degree: 2, ...SHARP }],
  ]),
);

test.each(CASES)(
  "a %iD %s mesh conserves to 1e-12 while shocks meet its %s sides",
  async (dimension, mesh, kind, scheme) => {
    const problem = blast(dimension, kind, MESHES[mesh](dimension));
    const before = await run(problem, { ...scheme, tEnd: 0 });
    const after = await run(problem, scheme);
    expect(after.summary.troubledFraction).toBeGreaterThan(0.01);
    for (const quantity of kind === "wall" ? ["rho", "energy"] : ["rho", "momentumX", "energy"]) {
      expect(Math.abs(integrate(after.solution, quantity) / integrate(before.solution, quantity) - 1)).toBeLessThan(
        1e-12,
      );
    }
    expect(largest(Object.values(after.summary.drift))).toBeLessThan(1e-12);
  },
);

test.each(["outflow", "inflow"])("the drift is net of what crosses %s sides", async (kind) => {
  const problem = blast(2, kind, MESHES.fixed(2));
  const before = await run(problem, { degree: 2, tEnd: 0 });
  const { solution, summary } = await run(problem, { degree: 2 });
  expect(integrate(solution, "energy")).toBeLessThan(0.9 * integrate(before.solution, "energy"));
  expect(largest(Object.values(summary.drift))).toBeLessThan(1e-12);
});

test("a closed box keeps its mass through the collision of the blast waves", async () => {
  const { solution } = await run("woodward-colella", { degree: 4, cells: 50, levels: 3 });
  expect(integrate(solution, "rho")).toBeCloseTo(1, 12);
});

test.each([
  [1, "rusanov", "periodic"],
  [2, "rusanov", "outflow"],
  [2, "hllc", "inflow"],
])("a uniform flow stays uniform through a refined region: %iD, %s, %s", async (dimension, flux, kind) => {
  const initial = [dimension === 1 ? { rho: 1.3, u: 0.7, p: 2.1 } : { rho: 1.3, u: 0.7, v: -0.4, p: 2.1 }];
  const { field, summary } = await run({ ...blast(dimension, kind, MESHES.fixed(dimension), 0.1), initial }, { flux });
  expect(summary.levels.every((level) => level.cells > 0)).toBe(true);
  for (const [name, value] of Object.entries(initial[0]))
    expect(largest(field[name], (actual) => actual - value)).toBeLessThan(1e-13);
});

test("the mesh coarsens behind a moving shock, and the memory in use stays flat", async () => {
  // A Mach 2 shock, from the jump conditions.
  const behind = { rho: 8 / 3, u: 1.25 * Math.sqrt(1.4), p: 4.5 };
  const initial = [
    { rho: 1, p: 1 },
    { where: "x < 0.02", ...behind },
  ];
  const boundary = { ...sides("outflow"), left: "inflow" };
  const problem = resolveProblem({
    name: "shock",
    gamma: 1.4,
    t_end: 0.4,
    domain: { x: [0, 1] },
    boundary,
    initial,
    mesh: { cells: 200, levels: 3 },
  });
  const solver = await Solver.start(problem, conditionsOf(problem), { threads: 1 });
  const reached = [0.1, 0.4].map((time) => {
    while (!solver.atRest || solver.time < time) solver.advance(time, 1000);
    return solver.mesh.engine.heap.top;
  });
  const finest = [...solver.mesh.forest.leaves()]
    .filter(({ level }) => level === 3)
    .map(({ index: [i] }) => (i + 0.5) / 1600);
  await solver.close();
  expect(finest.length).toBeGreaterThan(0);
  expect(largest(finest, (x) => x - (0.02 + 0.4 * 2 * Math.sqrt(1.4)))).toBeLessThan(0.02);
  expect(reached[1]).toBeLessThan(1.05 * reached[0]);
});

test("a mesh that outgrows its memory stops at rest, whole, and says what to lower", async () => {
  const problem = builtIn("sedov", { degree: 2, cells: 24, levels: 1 });
  const unlimited = await Solver.start(problem, conditionsOf(problem), { threads: 1 });
  const memoryLimit = 1.3 * unlimited.mesh.engine.heap.used;
  await unlimited.close();
  const solver = await Solver.start(problem, conditionsOf(problem), { threads: 1, memoryLimit });
  expect(() => solver.advance(problem.t_end, 1e6)).toThrow(
    expect.objectContaining({ name: MeshMemoryError.name, message: expect.stringContaining("Lower mesh.levels") }),
  );
  expect(solver.atRest && solver.time > 0).toBe(true);
  expect(solver.statistics().drift.mass).toBeLessThan(1e-12);
  await solver.close();
});
