import { expect, test, vi } from "vitest";
import { integrate, RunError, sample, solveRiemann } from "../../orchestrator/index.js";
import { Rescuer } from "../../orchestrator/stepping/rescue.js";
import { checkRandomTubes, expectSound } from "./hard.js";
import { largest, run, SHARP, sides, tube } from "./runs.js";

test("random shock tubes stay physical and near their exact solutions", () => checkRandomTubes(1, 60));

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "a strong contact undershoots its light side by less than 5 percent, N = %i",
  async (degree) => {
    for (const [heavy, u, scheme] of [
      [300, 1, {}],
      [100, 1, { slope: "mc" }],
      [1e3, -1, SHARP],
      [1e6, 1, { flux: "hllc" }],
    ]) {
      const problem = tube(
        { rho: heavy, u, p: 1 },
        { rho: 1, u, p: 1 },
        { x0: 0.493, t_end: 0.25, mesh: { cells: 40 } },
      );
      const { rho } = sample((await run(problem, { degree, ...scheme })).field, 20_000);
      expect(rho.reduce((least, value) => Math.min(least, value))).toBeGreaterThan(0.95);
    }
  },
);

test.each([
  [2, "minmod"],
  [3, "mc"],
])("a Mach 20 shock along the grid grows no carbuncle with HLLC, N = %i, %s", async (degree, slope) => {
  // Quirk's duct. The density ahead is rippled by 0.1% from subcell to subcell, and the front must stay as flat.
  const [rho, p] = [(2.4 * 400) / (0.4 * 400 + 2), (2.8 * 400 - 0.4) / 2.4];
  const u = 20 * Math.sqrt(1.4) * (1 - 1 / rho);
  const duct = {
    name: "duct",
    gamma: 1.4,
    t_end: 2.2,
    domain: { x: [0, 60], y: [0, 4] },
    boundary: { ...sides("wall", 2), left: "inflow", right: "outflow" },
    initial: [
      { rho: "1 + 0.001 * sin(13 * y) * cos(3 * x)", p: 1 },
      { where: "x < 2", rho, u, p },
    ],
    mesh: { cells: [60, 4] },
  };
  const { field } = await run(duct, { degree, flux: "hllc", slope });
  expect(largest(field.v) / u).toBeLessThan(2e-3);
  const samples = sample(field, [600, 20]);
  expect(largest(samples.rho, (value, k) => value - samples.rho[k % 600]) / rho).toBeLessThan(0.02);
});

test("a coarse cell that its finer neighbours overdraw is rescued, and nothing is lost", async () => {
  const mesh = { cells: 16, levels: 2, adapt: false, refine: [{ x: [0.55, 0.7] }] };
  const problem = tube(
    { rho: 0.0809, u: -1.6, p: 0.726 },
    { rho: 3.53, u: -0.0654, p: 897 },
    { gamma: 1.1, t_end: 0.0179, mesh },
  );
  const rescue = vi.spyOn(Rescuer.prototype, "rescue");
  expectSound(await run(problem, { degree: 3, flux: "rusanov", slope: "mc", detector: "strict" }));
  expect(rescue).toHaveBeenCalled();
});

test("an inflow that switches on suddenly, far faster than the gas, is met with a shorter step", async () => {
  const boundary = { left: { rho: 1, u: "t > 0.01 ? 100 : 0", p: 1 }, right: "outflow" };
  const result = await run(
    { ...tube({ rho: 1, p: 1 }, { rho: 1, p: 1 }, { t_end: 0.02, mesh: { cells: 50 } }), boundary },
    { degree: 2 },
  );
  expectSound(result);
  // Two strong shocks enclose gas at half the inflow's speed and six times its density.
  expect(result.field.at(0.56, 0)[1]).toBeCloseTo(50, -0.5);
  expect(result.field.at(0.56, 0)[0]).toBeCloseTo(6, 0);
});

test.each([
  ["steady", 2, 0.3],
  ["late", "t > 0.9 ? 2 : 0", 1.2],
])("a %s jet into cold gas is seen by every level", async (_, u, t_end) => {
  const cold = { rho: 1, p: 1e-8 };
  const boundary = { left: { ...cold, u }, right: "outflow" };
  const { field, solution } = await run(
    { ...tube(cold, cold, { t_end, mesh: { cells: 10, levels: 4 } }), boundary },
    { degree: 2 },
  );
  // After 0.3, two strong shocks enclose gas of density 6 between x = 0.24 and 0.36.
  // The late jet meets an unrefined cell, and a little is lost while its shocks leave the first subcell.
  expect(Math.abs(integrate(solution, "rho") - 1.6)).toBeLessThan(0.02);
  for (const x of [0.27, 0.33]) expect(field.at(x, 0)[0]).toBeCloseTo(6, 0);
});

test("a refined region that cannot fit is refused before it is built", async () => {
  const set = { "mesh.refine": [{ x: [0, 1] }] };
  await expect(run("sod", { cells: 100, levels: 20, set })).rejects.toThrow(
    /mesh.refine to level 20 .* needs .* of memory/,
  );
});

test.each(["minmod", "mc"])(
  "nearly isothermal streams that collide inside a subcell make two shocks, with HLLC and %s",
  async (slope) => {
    const [left, right] = [10, -10].map((u) => ({ rho: 1, u, p: 1 }));
    const { field } = await run(tube(left, right, { x0: 0.5, gamma: 1.05, t_end: 0.4, mesh: { cells: 21 } }), {
      flux: "hllc",
      slope,
    });
    const { star } = solveRiemann(left, right, 1.05);
    for (const x of [0.42, 0.58]) expect(field.at(x, 0)[3] / star.p).toBeCloseTo(1, 1);
  },
);

test("a short pulse enters gas that could cross the whole run in one step", async () => {
  const cold = { rho: 1, p: 1e-8 };
  const boundary = { left: ["wall", { where: "abs(t - 0.4) < 0.02", rho: 1, u: 5, p: 0.01 }], right: "wall" };
  const { solution } = await run({ ...tube(cold, cold, { t_end: 1, mesh: { cells: 100 } }), boundary }, { degree: 2 });
  expect(integrate(solution, "rho")).toBeCloseTo(1.2, 1);
});

test("a straight line undershoots the foot of a smeared contact by less than 5 percent", async () => {
  const [light, heavy] = [1, 300].map((rho) => ({ rho, u: -0.3, p: 1 }));
  const slab = { ...tube(heavy, light, { t_end: 0.25, mesh: { cells: 25 } }), boundary: sides("periodic") };
  slab.initial[1].where = "abs(x - 0.4) < 0.207";
  expect(Math.min(...sample((await run(slab, { degree: 1 })).field, 5000).rho)).toBeGreaterThan(0.95);
});

test("a hot spot that lies between a coarse cell's nodes is found and refined", async () => {
  const initial = [
    { rho: 1, p: 1 },
    { where: "hypot(x - 0.335, y - 0.585) < 0.008", rho: 1, p: 1000 },
  ];
  const box = {
    name: "spot",
    gamma: 1.4,
    t_end: 0,
    domain: { x: [0, 1], y: [0, 1] },
    boundary: sides("wall", 2),
    initial,
  };
  const { field } = await run({ ...box, mesh: { cells: [4, 4], levels: 5 } }, { degree: 2 });
  expect(field.at(0.335, 0.585)[3]).toBeCloseTo(1000, 6);
});

test("a run that cannot stay physical says when and where", async () => {
  const failure = await run("woodward-colella", { cfl: 5, levels: 0 }).catch((error) => error);
  expect(failure).toBeInstanceOf(RunError);
  expect(failure.message).toMatch(/at t = [\d.e-]+, near x = [\d.]+/);
});
