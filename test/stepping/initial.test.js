import { expect, test } from "vitest";
import { integrate, simulate } from "../../orchestrator/index.js";
import { run } from "./runs.js";

function box(dimension, blocks, mesh) {
  const domain = dimension === 1 ? { x: [0, 1] } : { x: [0, 1], y: [0, 1] };
  const initial = [{ rho: 1, p: 1 }, ...blocks];
  return { t_end: 0, domain, boundary: "wall", initial, mesh, scheme: { degree: 2 } };
}

const R = "hypot(x - 0.4137, y - 0.2719)";

test.each([
  ["a segment", 1, { where: "abs(x - 0.4137) < 1e-6", rho: 1e6 + 1 }, 2],
  ["a choice", 1, { rho: "0.7312 < x < 0.731202 ? 1e6 + 1 : 1" }, 2],
  ["a Gaussian", 1, { rho: "1 + 1e6 * exp(-((x - 0.4137) / 1e-6)^2)" }, Math.sqrt(Math.PI)],
  ["a disc", 2, { where: `${R} < 1e-4`, rho: 1e8 + 1 }, Math.PI],
  ["a disc on a corner of cells", 2, { where: "hypot(x - 0.5, y - 0.5) < 1e-4", rho: 1e8 + 1 }, Math.PI],
  ["a diamond", 2, { where: "abs(x - 0.3) + abs(y - 0.8123) < 1e-4", rho: 1e8 + 1 }, 2],
  ["a cone", 2, { where: `${R} < 1e-4`, rho: `1 + 1e8 * (1 - ${R} / 1e-4)` }, Math.PI / 3],
  ["a round Gaussian", 2, { rho: `1 + 1e8 * exp(-(${R} / 1e-4)^2)` }, Math.PI],
])("%s far smaller than a base cell has its mass, on any levels", async (_, dimension, block, mass) => {
  for (const levels of [0, 3, dimension === 1 ? 17 : 11]) {
    const { solution, field } = await run(box(dimension, [block], { cells: 10, levels }));
    expect(Math.abs((integrate(solution, "rho") - 1) / mass - 1)).toBeLessThan(0.01);
    expect(Math.max(...field.level)).toBe(levels);
  }
});

test("a faint speck on a slope is refined, though a larger region of its block is elsewhere", async () => {
  const blocks = [{ rho: "1 + 3 * x" }, { where: `x > 0.9 || ${R} < 2e-4`, rho: "1.01 * (1 + 3 * x)" }];
  const { field } = await run({ ...box(2, blocks, { cells: [10, 1], levels: 8, tolerance: 10 }) });
  expect(field.at(0.4137, 0.2719)[0] / (1 + 3 * 0.4137)).toBeGreaterThan(1.001);
});

test("a thin shell and a slanting sheet have their mass", async () => {
  const shell = { where: `abs(${R} - 0.2) < 5e-4`, rho: 1001 };
  const sheet = { where: "abs(y - 0.7 - 0.1 * x) < 5e-4", rho: 1001 };
  const { solution } = await run(box(2, [shell, sheet], { cells: 10 }));
  expect(integrate(solution, "rho")).toBeCloseTo(1 + 0.4 * Math.PI + 1, 2);
});

test("a hundred clumps have their mass", async () => {
  const clumps = Array.from({ length: 100 }, (_, k) => ({
    where: `hypot(x - ${((k % 10) + 0.3 + 0.004 * k) / 10}, y - ${(Math.floor(k / 10) + 0.7 - 0.004 * k) / 10}) < 0.02`,
    rho: 5,
  }));
  const { solution } = await run(box(2, clumps, { cells: 20 }));
  expect((integrate(solution, "rho") - 1) / (400 * Math.PI * 0.02 ** 2)).toBeCloseTo(1, 2);
});

test("a long set-up reports its progress, and a signal ends it", async () => {
  const controller = new AbortController();
  const reports = [];
  const onSetUp = (progress) => {
    reports.push(progress);
    controller.abort(new Error("enough"));
  };
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  const initial = () => Atomics.wait(sleeper, 0, 0, 0.1) && { rho: 1, p: 1 };
  const problem = { ...box(1, [], { cells: 10_000 }), initial };
  await expect(simulate(problem, { threads: 1, signal: controller.signal, onSetUp })).rejects.toThrow("enough");
  expect(reports).toEqual([{ level: 0, fraction: reports[0].leaves / 20_000, leaves: expect.any(Number) }]);
});

test("a tracer's edge in uniform gas starts on the finest level, troubled, with its true mass", async () => {
  const dyed = box(2, [{ where: "hypot(x, y - 0.43) < 0.21", tracers: { inner: 1 } }], { cells: 6, levels: 3 });
  const domain = { ...dyed.domain, geometry: "cylindrical" };
  const { solution, field } = await run({ ...dyed, domain, tracers: ["inner", "outer"] });
  const [edge, far] = [field.locate(0.21, 0.43), field.locate(0.99, 0.99)];
  expect([edge, far].flatMap((cell) => [field.level[cell] === 3, field.troubled[cell]])).toEqual([true, 1, false, 0]);
  expect(integrate(solution, "rho * inner") / ((4 * Math.PI * 0.21 ** 3) / 3)).toBeCloseTo(1, 4);
});
