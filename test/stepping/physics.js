// Flows with radial symmetry, tracers, gravity and cooling, for the quick and the slow tests.

import { expect } from "vitest";
import { integrate, measureError } from "../../orchestrator/index.js";
import { largest, run } from "./runs.js";

export const SHAPES = {
  line: { domain: { x: [0, 1] }, cells: 10 },
  cylinder: { domain: { geometry: "cylindrical", x: [0, 1] }, cells: 10 },
  sphere: { domain: { geometry: "spherical", x: [0, 1] }, cells: 10 },
  shell: { domain: { geometry: "spherical", x: [0.1, 1] }, cells: 9 },
  plane: { domain: { x: [0, 1], y: [0, 1] }, cells: [6, 5] },
  axisymmetric: { domain: { geometry: "cylindrical", x: [0, 1], y: [0, 1] }, cells: [6, 5] },
  annulus: { domain: { geometry: "cylindrical", x: [0.1, 1], y: [0, 1] }, cells: [6, 5] },
  cube: { domain: { x: [0, 1], y: [0, 1], z: [0, 1] }, cells: [4, 3, 3] },
};

/** A closed box of a shape, full of `outside` but for a ball that holds `inside`. Two tracers tell them apart. */
export function ballInBox(shape, outside, inside, keys = {}) {
  const { domain, cells } = SHAPES[shape];
  const distance = `hypot(x - 0.17, ${domain.y ? "y - 0.45" : 0}, ${domain.z ? "z - 0.4" : 0})`;
  return {
    name: shape,
    gamma: 5 / 3,
    t_end: 0.15,
    tracers: ["inner", "outer"],
    domain,
    boundary: "wall",
    initial: [
      { ...outside, tracers: { outer: 1 } },
      { where: `${distance} < 0.23`, ...inside, tracers: { inner: 1, outer: 0 } },
    ],
    mesh: { cells, levels: domain.z ? 1 : 2 },
    scheme: { degree: 2 },
    ...keys,
  };
}

export const blastInBox = (shape, keys) => ballInBox(shape, { rho: 1, p: 0.1 }, { rho: 3, u: 0.4, p: 20 }, keys);

export async function expectRest(shape, options) {
  const gas = { rho: 0.7, p: 1.3 };
  const { field, summary } = await run(ballInBox(shape, gas, gas), options);
  expect(summary.troubledFraction).toBeGreaterThan(0.05);
  expect(new Set(field.level).size).toBeGreaterThan(1);
  expect(Math.max(largest(field.u), largest(field.v))).toBeLessThan(1e-12);
  expect(largest(field.rho, (rho) => rho / gas.rho - 1)).toBeLessThan(1e-12);
  expect(largest(field.p, (p) => p / gas.p - 1)).toBeLessThan(1e-12);
}

export function expectFractions({ variables: { inner, outer } }) {
  expect(largest(inner, (fraction) => fraction - 0.5) - 0.5).toBeLessThan(1e-3);
  expect(largest(inner, (fraction, k) => fraction + outer[k] - 1)).toBeLessThan(1e-9);
}

/** By the result's own weights, which owe nothing to the solver's conservation budget. */
export async function expectConservation(shape, options) {
  const problem = blastInBox(shape);
  const [before, after] = [await run(problem, { ...options, tEnd: 1e-12 }), await run(problem, options)];
  const change = (total) => integrate(after.solution, total) / integrate(before.solution, total) - 1;
  expect(largest(["rho", "energy", "rho * inner", "rho * outer"], change)).toBeLessThan(1e-12);
  expect(largest(Object.values(after.summary.drift))).toBeLessThan(1e-12);
  expectFractions(after.field);
}

/** A problem that starts from its exact solution, which also lies outside any side that is not given. */
export function exactly(solution, { boundary = {}, ...keys }) {
  const names = ["left", "right", "bottom", "top", "back", "front"].slice(
    0,
    2 * ["x", "y", "z"].filter((axis) => keys.domain[axis]).length,
  );
  const open = Object.fromEntries(names.map((side) => [side, boundary[side] ?? solution]));
  return { name: "exact", initial: [solution], solution, boundary: open, mesh: { cells: 1 }, ...keys };
}

/** An isothermal Gaussian cloud expands homologously. With gamma = 1 + 2 / d its scale is sqrt(1 + 2 t²). */
export function expandingCloud(shape, keys) {
  const { domain } = SHAPES[shape];
  const d = shape === "cylinder" ? 2 : 3;
  const rho = `exp(-(x^2${domain.y ? " + y^2" : ""}) / (1 + 2 * t^2)) / (1 + 2 * t^2)^${d / 2}`;
  const rate = "2 * t / (1 + 2 * t^2)";
  const solution = { rho, u: `x * ${rate}`, ...(domain.y && { v: `y * ${rate}` }), p: `${rho} / (1 + 2 * t^2)` };
  return exactly(solution, {
    gamma: 1 + 2 / d,
    t_end: 0.4,
    domain,
    boundary: domain.x[0] === 0 ? { left: "axis" } : {},
    ...keys,
  });
}

/** In a harmonic well, an isothermal cloud swings as a whole. */
export function swingingCloud(shape, keys) {
  const { domain } = SHAPES[shape];
  const [axis, velocity] = domain.y ? ["y", "v"] : ["x", "u"];
  const across = domain.y ? " + x^2" : "";
  const rho = `exp(-2 * ((${axis} - 0.5 - 0.3 * cos(2 * t))^2${across}))`;
  return exactly(
    { rho, [velocity]: "-0.6 * sin(2 * t)", p: rho },
    {
      t_end: 0.5,
      domain,
      boundary: domain.geometry ? { left: "axis" } : {},
      gravity: { potential: `2 * ((${axis} - 0.5)^2${across})` },
      ...keys,
    },
  );
}

/** The order of the mean error, from `cells` and twice as many. */
export async function orderOf(problem, options, cells, pick = (errors) => errors.rho) {
  const errors = [];
  for (const count of Array.isArray(cells) ? cells : [cells, 2 * cells]) {
    const { field, summary } = await run(problem, { ...options, cells: count });
    expect(summary.troubledFraction).toBe(0);
    errors.push(pick(measureError(field)).l1);
  }
  return Math.log(errors[0] / errors[1]) / Math.log(Array.isArray(cells) ? cells[1] / cells[0] : 2);
}

/** Sod's two states, inside and outside a radius of 0.4. */
export function radialSod(geometry, mesh, y) {
  return {
    name: "radial-sod",
    t_end: 0.25,
    domain: { geometry, x: [0, 1], ...(y && { y }) },
    boundary: { left: "axis", right: "outflow", ...(y && { bottom: "outflow", top: "outflow" }) },
    initial: [
      { rho: 0.125, p: 0.1 },
      { where: y ? "hypot(x, y) < 0.4" : "x < 0.4", rho: 1, p: 1 },
    ],
    mesh,
    scheme: { degree: 2 },
  };
}

/** The furthest of `points` along a ray from the origin at which the density is above a level. */
export function frontAlong(field, direction, level, reach, points = 4000) {
  const norm = Math.hypot(...direction);
  let radius = reach;
  while (radius > 0 && field.stateAt(...direction.map((part) => (radius * part) / norm))[0] < level)
    radius -= reach / points;
  return radius;
}

/** Ten scale heights of isothermal gas between walls, for `crossings` times that of sound. */
export function atmosphere(crossings, keys) {
  return {
    name: "atmosphere",
    gamma: 5 / 3,
    t_end: (crossings * 10) / Math.sqrt(5 / 3),
    domain: { x: [0, 10] },
    boundary: "wall",
    gravity: { potential: "x" },
    initial: [{ rho: "exp(-x)", p: "exp(-x)" }],
    mesh: { cells: 20 },
    scheme: { degree: 4 },
    ...keys,
  };
}

export function greatestMach({ rho, u, v, p, problem }) {
  return largest(rho, (density, k) => Math.hypot(u[k], v[k] ?? 0) / Math.sqrt((problem.gamma * p[k]) / density));
}
