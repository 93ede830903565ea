import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { RunError } from "../../orchestrator/errors.js";
import { Field, loadProblem, measureError, resume, sample, simulate } from "../../orchestrator/index.js";
import { aderdg } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { line, refusal, SAVED, square, TUBE } from "./support.js";

const pathOf = scratch();
const ONE = { threads: 1 };
const smooth = (x, y) => ({ rho: 2 + Math.sin(3 * x + 2 * y), u: x, p: 1 + x * y });

/** Results at t = 0 that hold `smooth`, with a refined corner. */
beforeAll(async () => {
  const mesh = { cells: 6, levels: 1, adapt: false, refine: { x: [0, 0.3] } };
  await simulate(line({ t_end: 0, initial: smooth, mesh }), { ...ONE, out: pathOf("1D") });
  await simulate(square({ t_end: 0, initial: smooth, mesh }), { ...ONE, out: pathOf("2D") });
});

async function errorFrom(shape, file, exact = smooth) {
  const { solution } = await simulate(shape({ t_end: 0, initial: { file }, mesh: { cells: 7 } }), {
    ...ONE,
    degree: 3,
  });
  const { rho, u, p } = measureError(solution, exact);
  return Math.max(rho.l1, u.l1, p.l1);
}

test.each([
  ["1D", line, 2e-3],
  ["2D", square, 0.02],
])(
  "a %s result, its samples and its export are initial data on another mesh and degree",
  async (name, shape, nodeError) => {
    const [sampled] = await Promise.all([
      aderdg(["sample", pathOf(name), "--points", 100]),
      aderdg(["export", pathOf(name), "--out", pathOf(`${name}-export.csv`)]),
    ]);
    writeFileSync(pathOf(`${name}.csv`), sampled.stdout);
    expect(await errorFrom(shape, pathOf(name, "final.arrow"))).toBeLessThan(2e-5);
    expect(await errorFrom(shape, pathOf(`${name}.csv`))).toBeLessThan(2e-4);
    expect(await errorFrom(shape, pathOf(`${name}-export.csv`))).toBeLessThan(nodeError);
  },
);

test("a 1D result holds at every y, and a 2D one is refused in 1D", async () => {
  expect(await errorFrom(square, pathOf("1D"), (x) => smooth(x, 0))).toBeLessThan(2e-5);
  await expect(errorFrom(line, pathOf("2D"))).rejects.toThrow("is 2D, and this problem is 1D");
});

test("a run continued from a result with shocks, on another mesh, has the exact solution", async () => {
  await simulate("sod-classic", { ...ONE, tEnd: 0.1, out: pathOf("half") });
  const whole = await simulate("sod-classic", ONE);
  const { solution } = await simulate(line({ initial: { file: pathOf("half") }, mesh: { cells: 37, levels: 3 } }), {
    ...ONE,
    degree: 3,
  });
  expect(measureError(solution, whole.solution, { anyTime: true }).rho.l1).toBeLessThan(1e-3);
});

test("a file covers its own span, over earlier blocks, and nothing more", async () => {
  writeFileSync(pathOf("part.csv"), "x,rho\n0,3\n0.25,3\n0.5,3\n");
  const start = (initial) => simulate(line({ t_end: 0, initial }), ONE);
  const file = pathOf("part.csv");
  const field = new Field((await start([{ rho: 1, u: 5, p: 2 }, { file }])).solution);
  expect([...field.at(0.3), ...field.at(0.9)]).toEqual(
    [3, 0, 0, 2, 1, 5, 0, 2].map((value) => expect.closeTo(value, 12)),
  );
  await expect(start({ file, p: 1 })).rejects.toThrow(
    /no \[\[initial\]\] block covers x = 0.6.*span of its own points/,
  );
  await expect(start({ file })).rejects.toThrow("the initial p is missing");
});

test("a row of vacuum is refused by its line, though no node meets it", async () => {
  writeFileSync(pathOf("vacuum.csv"), "x,rho,p\n0,1,1\n0.51,0,1\n1,1,1\n");
  await expect(errorFrom(line, pathOf("vacuum.csv"))).rejects.toThrow("vacuum.csv:3: rho is 0. It must be positive.");
});

test("a file is found from the problem's folder, and a run with its inflow resumes after the file is gone", async () => {
  mkdirSync(pathOf("my problem"));
  const [toml, csv, out] = ["wind.toml", "wind.csv", "out"].map((name) => pathOf("my problem", name));
  const text = TUBE.replace('"outflow"', '"inflow"').replace('"wall"', '"outflow"');
  writeFileSync(toml, text.replace(/where.*\nrho = 1\np = 1/, 'file = "wind.csv"'));
  expect(refusal(() => loadProblem(toml))).toMatch(/wind.toml:19: initial\[1\].file: there is no file .*wind.csv/);
  writeFileSync(csv, "x;rho;u;p\n0;2,5;3;1\n0,2;2,5;3;1\n0,2;1;3;1\n1;1;3;1\n");
  await simulate(toml, { ...ONE, out });
  rmSync(csv);
  const { solution } = await resume(out, { ...ONE, tEnd: 1 });
  expect(measureError(solution, () => ({ rho: 2.5 })).rho.max).toBeLessThan(1e-6);
});

test("a problem as people save it runs to the same bits", async () => {
  const bitsOf = async (content) => {
    writeFileSync(pathOf("tube.toml"), content);
    return sample((await simulate(pathOf("tube.toml"), ONE)).solution, 200);
  };
  const clean = await bitsOf(TUBE);
  for (const save of Object.values(SAVED)) {
    expect(await bitsOf(save(TUBE.replace("outflow", "Transmissive").replace("wall", "reflecting")))).toEqual(clean);
  }
});

test("a wave given on the boundary in x, y and t enters at the scheme's accuracy", async () => {
  const wave = { rho: "2 + sin(4 * (x + y - 5 * t))", u: 3, v: 2, p: 1 };
  const boundary = { left: wave, right: wave, bottom: wave, top: wave };
  const problem = square({
    t_end: 0.4,
    boundary,
    initial: wave,
    solution: wave,
    scheme: { degree: 3, detector: "positivity" },
  });
  const errorOn = async (cells) => (await simulate(problem, { ...ONE, cells })).summary.error.rho.l1;
  expect(Math.log2((await errorOn(6)) / (await errorOn(12)))).toBeGreaterThan(3.5);
});

test("a gate that opens lets no gas out before, and some after", async () => {
  const boundary = { left: "wall", right: ["wall", { where: "t > 0.1", rho: 0.1, p: 0.1 }] };
  const densityAt = async (tEnd) =>
    new Field((await simulate(line({ boundary }), { ...ONE, tEnd })).solution).at(0.98)[0];
  expect(await densityAt(0.09)).toBeCloseTo(1, 12);
  expect(await densityAt(0.2)).toBeLessThan(0.6);
});

test("a boundary that turns unphysical fails the run, with the time and the place", async () => {
  const failed = simulate(line({ boundary: { left: { rho: 1, p: "t < 0.05 ? 1 : -1" }, right: "wall" } }), ONE);
  await expect(failed).rejects.toThrow(RunError);
  await expect(failed).rejects.toThrow(/pressure is -1 at t = 0.05\d*, x = 0 \(boundary.left/);
});
