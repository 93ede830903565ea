import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { onWorkers } from "../runtime/workers.js";
import { orderOf } from "./physics.js";
import { bitsOf, largest, run } from "./runs.js";
import { asymmetryOf, cornerBlast, diagonalWave, laidAlong } from "./space.js";

test("a wave along the diagonal converges at third order", async () => {
  expect(await orderOf(diagonalWave(), { degree: 2, detector: "positivity" }, 5)).toBeGreaterThan(2.8);
});

const flow = ([x, y], [u, v]) => ({
  t_end: 0.1,
  boundary: "wall",
  initial: [
    { rho: 0.2, p: 0.1, [u]: 0.3, ...(v && { [v]: -0.2 }) },
    { where: y ? `abs(${x} - 0.31) < 0.23 && ${y} > 0.55` : `${x} < 0.47`, rho: 1, p: 2 },
  ],
  mesh: {
    cells: y ? [7, 5] : 15,
    levels: 1,
    adapt: false,
    refine: [{ [x]: [0.3, 0.6], ...(y && { [y]: [0.3, 0.6] }) }],
  },
  scheme: { degree: 2 },
});

test.each([[[0]], [[1]], [[2]], [[0, 1]], [[2, 0]], [[1, 2]]])(
  "a flow laid along the axes %j gives the lower dimension's answer",
  async (axes) => {
    const domain = axes.length === 1 ? { x: [0, 1] } : { x: [0, 1], y: [0, 1] };
    const flat = (await run({ ...flow(["x", "y"].slice(0, axes.length), ["u", "v"].slice(0, axes.length)), domain }))
      .field;
    const solid = (await run(laidAlong(axes, flow))).field;
    const differences = Array.from({ length: 500 }, (_, k) => {
      const place = [(0.618034 * (k + 1)) % 1, (0.414214 * (k + 1)) % 1].slice(0, axes.length);
      return (
        solid.stateAt(...[0, 1, 2].map((axis) => place[axes.indexOf(axis)] ?? 3e13))[0] - flat.stateAt(...place)[0]
      );
    });
    expect(largest(differences)).toBeLessThan(1e-12);
  },
);

test("a blast in a closed box conserves, is symmetric, and has the same bits on any threads", async () => {
  const problem = cornerBlast({ cells: 3, levels: 2 }, 0.03);
  const [before, one, two] = [
    await run(problem, { tEnd: 1e-12 }),
    await run(problem),
    await onWorkers(() => run(problem, { threads: 2 })),
  ];
  const change = (total) => integrate(one.solution, total) / integrate(before.solution, total) - 1;
  expect(largest(["rho", "energy"], change)).toBeLessThan(1e-12);
  expect(asymmetryOf(one.field)).toBeLessThan(1e-10);
  expect(bitsOf(two.field)).toEqual(bitsOf(one.field));
});
