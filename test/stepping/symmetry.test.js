import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { largest, run, SHARP, sides, tube } from "./runs.js";

const SOD = tube({ rho: 1, p: 1 }, { rho: 0.125, p: 0.1 }, { x0: 0.47, t_end: 0.15, mesh: { cells: 20 } });

test.each([
  ["x", "periodic", {}],
  ["y", "wall", SHARP],
  ["y", "outflow", {}],
])("a 1D problem laid along %s between %s sides gives the 1D answer", async (axis, kind, scheme) => {
  const line = sample((await run(SOD, scheme)).field, 500);
  const order = (along, across) => (axis === "x" ? [along, across] : [across, along]);
  const [[x, y], [left, bottom]] = [order([0, 1], [0, 1e14]), order("outflow", kind)];
  const plane = {
    ...SOD,
    domain: { x, y },
    boundary: { left, right: left, bottom, top: bottom },
    initial: [SOD.initial[0], { ...SOD.initial[1], where: `${axis} < 0.47` }],
    mesh: { cells: order(20, 2) },
  };
  const { rho, u, v } = sample((await run(plane, scheme)).field, order(500, 1));
  const [along, across] = order(u, v);
  expect(largest(rho, (value, k) => value - line.rho[k])).toBeLessThan(1e-7);
  expect(largest(along, (value, k) => value - line.u[k])).toBeLessThan(1e-7);
  // The round-off of the pressure, 1e-16, acts over a width of 1e14.
  expect(largest(across)).toBeLessThan(1e-27);
});

/** The largest change of density when the points of an n x n grid are mapped onto each other. */
function asymmetry(field, image, n = 101) {
  const { rho } = sample(field, [n, n]);
  return largest(rho, (value, k) => {
    const [i, j] = image(k % n, Math.floor(k / n), n - 1);
    return value - rho[i + j * n];
  });
}

test.each([
  ["uniform", { cells: 20, levels: 0 }],
  ["linear", { cells: 30, levels: 0, degree: 1 }],
  ["adaptive", { cells: 10, levels: 2, degree: 3, ...SHARP }],
])("shock-interface is symmetric about its diagonal (%s)", async (_, options) => {
  const { field } = await run("shock-interface", { ...options, tEnd: 0.2 });
  expect(asymmetry(field, (i, j) => [j, i])).toBeLessThan(1e-12);
});

test("a blast whose polynomials turn negative only at their corners stays symmetric", async () => {
  const { field } = await run("sedov", { cells: 20, levels: 0, degree: 1, detector: "positivity" });
  expect(asymmetry(field, (i, j) => [j, i])).toBeLessThan(1e-12);
});

test("a centred blast keeps every symmetry of the square", async () => {
  const set = Object.fromEntries(Object.keys(sides("wall", 2)).map((side) => [`boundary.${side}`, "wall"]));
  const { field } = await run("circular-sod", { cells: 7, levels: 2, degree: 2, tEnd: 0.6, set, ...SHARP });
  for (const image of [(i, j) => [j, i], (i, j, last) => [last - i, j], (i, j, last) => [i, last - j]]) {
    expect(asymmetry(field, image)).toBeLessThan(1e-12);
  }
});

test.each([
  [1, { degree: 5, levels: 3 }],
  [2, { degree: 3, levels: 1, ...SHARP }],
  [2, { degree: 1, levels: 1 }],
])("a %iD problem in cgs units gives the scaled answer", async (dimension, options) => {
  const inUnits = (length, density, speed) => ({
    name: "units",
    gamma: 5 / 3,
    t_end: (0.08 * length) / speed,
    domain: dimension === 1 ? { x: [0, length] } : { x: [0, length], y: [0, length] },
    boundary: sides("wall", dimension),
    initial: [
      { rho: `${density} * (1 + 0.2 * sin(9 * x / ${length}))`, p: 0.1 * density * speed ** 2 },
      {
        where: `x ${dimension === 2 ? "+ 0.71 * y" : ""} < ${0.437 * length}`,
        rho: 3 * density,
        u: 0.5 * speed,
        p: 10 * density * speed ** 2,
      },
    ],
    mesh: { cells: dimension === 1 ? 15 : [8, 8] },
  });
  const plain = await run(inUnits(1, 1, 1), options);
  const cgs = await run(inUnits(3e18, 1e-24, 1e7), options);
  expect(cgs.summary.dofUpdates).toBe(plain.summary.dofUpdates);
  expect(largest(cgs.field.rho, (rho, k) => rho / 1e-24 / plain.field.rho[k] - 1)).toBeLessThan(1e-6);
});
