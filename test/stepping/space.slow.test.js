import fc from "fast-check";
import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { onWorkers } from "../runtime/workers.js";
import { runBalanced } from "./balance.js";
import { expectSound } from "./hard.js";
import { blastInBox, exactly, expectConservation, expectFractions, orderOf, swingingCloud } from "./physics.js";
import { bitsOf, largest, run } from "./runs.js";
import { asymmetryOf, CUBE, cornerBlast, diagonalWave, NAMES, SIDES, VELOCITIES } from "./space.js";

const CORNER = { cells: 1, levels: 1, adapt: false, refine: [{ x: [0, 0.5], y: [0, 0.5], z: [0.5, 1] }] };

test.each([
  [1, 8, undefined],
  [2, 4, CORNER],
  [4, 4, CORNER],
  [6, 2, undefined],
])("a wave along the diagonal converges at order N + 1: N = %i", async (degree, cells, mesh) => {
  expect(await orderOf(diagonalWave(mesh), { degree, detector: "positivity" }, cells)).toBeGreaterThan(degree + 0.7);
});

test.each([0, 1, 2])("a vortex about axis %i converges at third order, across levels", async (axis) => {
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const [x, y] = [a, b].map((along) => `(4 * ${NAMES[along]} - 2 - t)`);
  const swirl = `0.5 * exp((1 - ${x}^2 - ${y}^2) / 2)`;
  const heat = `(1 - (${swirl})^2 / 7)`;
  const solution = {
    rho: `${heat}^2.5`,
    p: `${heat}^3.5`,
    [VELOCITIES[a]]: `0.25 - ${y} * ${swirl}`,
    [VELOCITIES[b]]: `0.25 + ${x} * ${swirl}`,
    [VELOCITIES[axis]]: 0.3,
  };
  const boundary = Object.fromEntries(SIDES[axis].map((side) => [side, "periodic"]));
  const problem = exactly(solution, { t_end: 0.05, domain: CUBE, boundary, mesh: CORNER });
  expect(await orderOf(problem, { degree: 2, detector: "positivity" }, [6, 10])).toBeGreaterThan(2.7);
});

test("a blast with three levels conserves and stays symmetric after it meets the walls", async () => {
  const problem = cornerBlast({ cells: 2, levels: 3, tolerance: 0.1 }, 0.3);
  const [before, after] = [await run(problem, { tEnd: 1e-12 }), await run(problem, { threads: 2 })];
  const change = (total) => integrate(after.solution, total) / integrate(before.solution, total) - 1;
  expect(largest(["rho", "energy"], change)).toBeLessThan(1e-12);
  expect(asymmetryOf(after.field)).toBeLessThan(1e-10);
});

const SOURCES = {
  gravity: { potential: "-1 / hypot(x - 0.1, y - 0.3, z - 0.6, 0.3)" },
  cooling: { function: "3 * sqrt(T)", floor: 0.05 },
};

test("a closed box keeps its tracers", () => expectConservation("cube"));

test("a cloud that swings in a well converges at third order", async () => {
  const problem = swingingCloud("cube", { tracers: ["inner", "outer"], cooling: { function: "T", floor: 100 } });
  expect(await orderOf(problem, { degree: 2 }, 4)).toBeGreaterThan(2.7);
});

test("tracers, gravity and cooling have the same bits on any threads, and balance their budget", async () => {
  const problem = blastInBox("cube", SOURCES);
  const [one, two] = [await runBalanced(problem), await onWorkers(() => run(problem, { threads: 2 }))];
  expect(bitsOf(two.field)).toEqual(bitsOf(one.field));
  expectSound({ ...one, summary: { drift: one.imbalances } });
  expectFractions(one.field);
});

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const triple = (one) => fc.tuple(one, one, one);
const scale = between(-2, 2).map((power) => 10 ** power);
const states = fc.tuple(scale, scale, triple(between(-2, 2))).map(([rho, p, machs]) => {
  const [u, v, w] = machs.map((mach) => mach * Math.sqrt(p / rho));
  return { rho, u, v, w, p };
});
const regions = fc.oneof(
  fc
    .tuple(triple(between(0, 1)), between(0.1, 0.5))
    .map(([[x, y, z], r]) => `hypot(x - ${x}, y - ${y}, z - ${z}) < ${r}`),
  triple(between(-1, 1)).map(([a, b, c]) => `${a} * (x - 0.5) + ${b} * (y - 0.5) + ${c} * (z - 0.5) < 0.01`),
  triple(between(0.2, 0.8)).map(([x, y, z]) => `x < ${x} && y > ${y} && z < ${z}`),
);

test("100 random flows with jumps all run", () => {
  const cases = fc.record({
    gamma: between(1.1, 2),
    ambient: states,
    blocks: fc.array(fc.tuple(regions, states), { minLength: 1, maxLength: 2 }),
    kinds: triple(fc.constantFrom("wall", "outflow", "periodic", "inflow")),
    cells: triple(fc.integer({ min: 2, max: 4 })),
    shape: fc.constantFrom(
      { degree: 1, levels: 1 },
      { degree: 2, levels: 0 },
      { degree: 2, levels: 1 },
      { degree: 4, levels: 0 },
    ),
    flux: fc.constantFrom("rusanov", "hllc", "hllc"),
    slope: fc.constantFrom("minmod", "mc", "thinc", "thinc"),
  });
  const check = async ({ gamma, ambient, blocks, kinds, cells, shape, ...scheme }) => {
    const initial = [ambient, ...blocks.map(([where, state]) => ({ where, ...state }))];
    const fastest = largest(initial, ({ rho, u, v, w, p }) => Math.hypot(u, v, w) + Math.sqrt((gamma * p) / rho));
    const boundary = Object.fromEntries(SIDES.flatMap((pair, axis) => pair.map((side) => [side, kinds[axis]])));
    expectSound(
      await run(
        { gamma, t_end: 0.25 / fastest, domain: CUBE, boundary, initial, mesh: { cells } },
        { ...shape, ...scheme },
      ),
    );
  };
  return fc.assert(fc.asyncProperty(cases, check), { seed: 16, numRuns: 100, endOnFailure: true });
});
