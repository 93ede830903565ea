import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { amplitudeHistogram, exportSolution, measureError, resolveProblem } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { syntheticSolution } from "../results/synthetic.js";
import { boxSolution, roundSolution } from "./flows.js";

const path = scratch();

function table(name, text) {
  writeFileSync(path(name), text);
  return path(name);
}

test.each([
  ["spherical", undefined, 1.5],
  ["cylindrical", undefined, 4 / 3],
  ["cylindrical", [0, 1], 4 / 3],
])("an error that is the radius has its mean by volume, or its plain mean (%s, y = %s)", (geometry, y, mean) => {
  const solution = roundSolution(geometry, y, (x) => ({ rho: 1 + x }));
  expect(measureError(solution, () => ({ rho: 1 })).rho.l1).toBeCloseTo(mean, 12);
  expect(measureError(solution, () => ({ rho: 1 }), { plain: true }).rho.l1).toBeCloseTo(1, 12);
});

test("a histogram of a sphere is by volume", () => {
  const { probabilities } = amplitudeHistogram(
    roundSolution("spherical", undefined, () => ({})),
    { field: "x", bins: 2 },
  );
  expect(probabilities).toEqual([1 / 8, 7 / 8].map((share) => expect.closeTo(share, 4)));
});

test("a histogram of a field that has no value is refused", () => {
  const solution = roundSolution("spherical", undefined, () => ({}));
  expect(() => amplitudeHistogram(solution, { field: "sqrt(-rho)" })).toThrow("has no finite value");
});

test("a function gives w and tracers, and takes z after t", () => {
  const solution = boxSolution((x, _y, z) => ({ w: z, dye: x }), { time: 0.5 });
  const report = measureError(solution, (_x, _y, t, z) => ({ w: z + t, tracers: { dye: 0 } }));
  expect(Object.keys(report)).toEqual(["against", "w", "tracers"]);
  expect([report.w.l1, report.tracers.dye.l2]).toEqual([0.5, Math.sqrt(1 / 3)].map((one) => expect.closeTo(one, 12)));
});

test("a radial table is laid about its centre, with u outwards", () => {
  const file = table("cone.csv", "x,rho,u,dye\n0,1,0,0.25\n5,6,10,0.25\n");
  const cube = { domain: { x: [0, 1], y: [0, 1], z: [0, 1] }, levels: 0 };
  const solution = boxSolution((x, y, z) => ({ u: 2 * x, v: 2 * y, w: 2 * (z - 1) }), cube);
  const { rho, u, v, w, tracers } = measureError(solution, file, { radial: [0, 0, 1] });
  // The mean distance from a corner of the unit cube.
  expect(rho.l1).toBeCloseTo(Math.sqrt(3) / 4 - Math.PI / 24 + Math.log(2 + Math.sqrt(3)) / 2, 6);
  expect(Math.max(u.max, v.max, w.max)).toBeLessThan(1e-12);
  expect(tracers.dye.l1).toBeCloseTo(0.25, 12);
  expect(() => measureError(solution, file)).toThrow(/is 1D, and the result is 3D.*--radial/);
  expect(() => measureError(solution, file, { radial: [0, 0] })).toThrow("a number for each axis");
  expect(() => measureError(solution, file, { radial: [0, 0, 9] })).toThrow("spans only");
});

test("a 1D result serves a round flow of its own geometry, as far as it reaches", () => {
  const sphere = roundSolution("spherical", undefined, (x) => ({ rho: 1 + x * x }));
  const ball = roundSolution("cylindrical", [-1, 1], (x, y) => ({ rho: 1 + x * x + y * y }));
  const warnings = [];
  const options = { radial: [0, 0], window: { x: [0, 1.5] }, onWarning: (text) => warnings.push(text) };
  expect([measureError(ball, sphere, options).rho.max, warnings]).toEqual([expect.closeTo(0, 12), []]);
  measureError(
    ball,
    roundSolution("cylindrical", undefined, () => ({})),
    options,
  );
  expect(warnings).toEqual([expect.stringMatching(/is cylindrical, and a round flow .* is spherical/)]);
  expect(() => measureError(ball, sphere, { radial: [0, 0] })).toThrow("spans the radii from 0 to 2");
});

const box = {
  t_end: 0.1,
  domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
  boundary: "outflow",
  mesh: { cells: 2, levels: 0 },
  scheme: { degree: 1 },
};

test("a problem names the centre of its own table", () => {
  const file = table("own.csv", "x,rho\n0,1\n2,3\n");
  const problemWith = (solution) => resolveProblem({ ...box, initial: { rho: 1, p: 1 }, solution });
  const solution = syntheticSolution(problemWith({ file, radial: [0, 0, "1 / 2"] }), () => ({ rho: 1, p: 1 }), {
    time: 0.1,
  });
  expect(measureError(solution).rho.max).toBeCloseTo(1.5, 10);
  for (const odd of [
    { file, radial: [0, 0] },
    { rho: 1, radial: [0, 0, 0] },
  ]) {
    expect(() => problemWith(odd)).toThrow("solution.radial");
  }
});

test("a contact along z carries the velocities across it", () => {
  const [back, front] = [
    { rho: 1, u: 1, v: 2, w: 2.5, p: 1 },
    { rho: 3, u: -1, v: 4, w: 2.5, p: 1 },
  ];
  const problem = resolveProblem({
    ...box,
    initial: [front, { where: "z < 0.25", ...back }],
    solution: { exact: "riemann" },
  });
  const moved = syntheticSolution(problem, (_x, _y, z) => (z < 0.5 ? back : front), { time: 0.1 });
  const { against, ...errors } = measureError(moved);
  expect([against, Object.keys(errors).join()]).toEqual(["the exact Riemann solution", "rho,u,v,w,p"]);
  for (const { l1 } of Object.values(errors)) expect(l1).toBeLessThan(1e-12);
});

test("a 3D export is a reference for its own result", async () => {
  const solution = boxSolution((x, y, z) => ({ rho: 1 + x + 2 * y + 3 * z, dye: 0.5 }), { levels: 0 });
  const [file] = await exportSolution(solution, path("box.csv"));
  const { rho, w, tracers } = measureError(solution, file, { window: { x: [0.1, 0.9], y: [0.1, 1.9], z: [0.1, 2.9] } });
  expect(Math.max(rho.max, w.max, tracers.dye.max)).toBeLessThan(1e-12);
});
