// Each hard flow, run with the given settings and measured against its answer. The tests set the bounds.
import { expect } from "vitest";
import { builtIn, Field, integrate, simulate } from "../../orchestrator/index.js";
import { solutionOf } from "../../orchestrator/problem/conditions/solution.js";
import { solveRiemann } from "../../orchestrator/systems/index.js";
import { runBalanced } from "../stepping/balance.js";
import { lagrangianDensity, sedovBlast, shearLayerGrowth, triplePointAngle } from "./references.js";

const [RHO, U, V, P] = [0, 1, 2, 3];

/** Runs a built-in problem, which must reach its end, stay positive and conserve. */
export async function run(name, options = {}) {
  const problem = builtIn(name);
  const { solution, summary, imbalances } = await (problem.gravity ? runBalanced : simulate)(problem, {
    threads: 1,
    ...options,
  });
  const field = new Field(solution);
  expect(summary.time).toBe(summary.settings.t_end);
  expect([field.rho, field.p].every((column) => column.every((value) => value > 0))).toBe(true);
  expect(summary.drift.mass).toBeLessThan(1e-12);
  // Only the remnant has cold gas that expands, and so takes its pressure from its entropy.
  expect((imbalances ?? summary.drift).energy).toBeLessThan(name === "supernova-remnant" ? 5e-3 : 1e-12);
  return { field, solution, summary };
}

const centres = ([low, high], count) =>
  Array.from({ length: count }, (_, i) => low + ((i + 0.5) / count) * (high - low));

export const meanOver = (span, f) => centres(span, 2000).reduce((sum, x) => sum + f(x), 0) / 2000;

/** The mean distance between two profiles over the mean size of the second. */
const relativeError = (span, f, exact) =>
  meanOver(span, (x) => Math.abs(f(x) - exact(x))) / meanOver(span, (x) => Math.abs(exact(x)));

/** The last point of a span at which a profile exceeds a value. */
export const frontOf = (span, f, value) => centres(span, 4000).findLast((x) => f(x) > value);

const alongRay = (field, angle, k) => (r) => field.at(r * Math.cos(angle), r * Math.sin(angle))[k];
const RAYS = [0.01, Math.PI / 8, Math.PI / 4];
const worstOverRays = (measure) => Math.max(...RAYS.map(measure));

export async function shuOsher(options, referenceCells) {
  const { field } = await run("shu-osher-classic", options);
  const initial = (x) =>
    x < -4 ? { rho: 3.857143, u: 2.629369, p: 10.33333 } : { rho: 1 + 0.2 * Math.sin(5 * x), p: 1 };
  // The reference's left end moves with the gas, so it starts far enough out.
  const exact = lagrangianDensity({ span: [-10, 5], cells: referenceCells, time: 1.8, initial });
  const density = (x) => field.at(x)[RHO];
  return {
    whole: relativeError([-5, 5], density, exact),
    shortWaves: relativeError([0.8, 2.2], density, exact),
    shock: Math.abs(frontOf([0, 5], density, 2) - frontOf([0, 5], exact, 2)),
  };
}

export async function sedov(options) {
  const { field, solution } = await run("sedov", options);
  const exact = sedovBlast({ gamma: 1.4, energy: 0.311357, time: field.time });
  const span = [0.3 * exact.radius, 0.95 * exact.radius];
  return {
    energy: Math.abs((4 * (integrate(solution, "energy") - 1e-5 / 0.4)) / 0.311357 - 1),
    radius: worstOverRays((angle) => Math.abs(frontOf([0, 1], alongRay(field, angle, RHO), 2.5) / exact.radius - 1)),
    density: worstOverRays((angle) => relativeError(span, alongRay(field, angle, RHO), exact.rho)),
    pressure: worstOverRays((angle) => relativeError(span, alongRay(field, angle, P), exact.p)),
  };
}

export async function circularSod(options, referenceCells) {
  const { field } = await run("circular-sod", options);
  const initial = (r) => (r < 0.4 ? { rho: 1, p: 1 } : { rho: 0.125, p: 0.1 });
  const exact = lagrangianDensity({ span: [0, 1], cells: referenceCells, time: 0.25, initial, radial: true });
  return { density: worstOverRays((angle) => relativeError([0, 1], alongRay(field, angle, RHO), exact)) };
}

/** Lengths are in units of the undisturbed shock's travel, which is 2 at the usual end time. */
/** The Mach stem curves, and its subcells make steps of a degree. A fine mesh reads its lean higher up, over a `spread` of heights. */
export async function doubleMach(options, { low = 0.1, spread = 0 } = {}) {
  const { field } = await run("double-mach", options);
  const travel = 10 * field.time;
  const frontAt = (y) =>
    (frontOf([1 / 6, 1 / 6 + 1.6 * travel], (x) => field.at(x, y * travel)[RHO], 4.7) - 1 / 6) / travel;
  const incidentAt = (y) => (y + 2) / Math.sqrt(3);
  // The triple point is where the upper part of the Mach stem, drawn on, meets the incident shock.
  const stemAt = (y) => centres([y - spread, y + spread], 20).reduce((sum, at) => sum + frontAt(at) / 20, 0);
  const high = 0.19;
  const slope = (stemAt(low) - stemAt(high)) / (high - low);
  const height = high + (stemAt(high) - incidentAt(high)) / (slope + 1 / Math.sqrt(3));
  const path = triplePointAngle({ gamma: 1.4, mach: 10, wedge: Math.PI / 6, lean: Math.atan(slope) });
  return {
    incident: Math.max(...[0.3, 0.38, 0.46].map((y) => Math.abs(frontAt(y) - incidentAt(y)))),
    triplePointDegrees: (Math.abs(Math.atan2(height, incidentAt(height)) - path) * 180) / Math.PI,
  };
}

/** With a seed so small that the flow stays linear, on one wavelength. */
export async function kelvinHelmholtz(options) {
  const seed = 1e-5;
  const { field } = await run("kelvin-helmholtz", { ...options, set: { seed, "domain.x": [0, 0.5] } });
  // The seeded wave alone: sound from the unperturbed layers' truncation error is as strong as so small a seed.
  const xs = centres([0, 0.5], 16);
  const amplitude = (y, wave) => xs.reduce((sum, x) => sum + field.at(x, y)[V] * wave(4 * Math.PI * x), 0) / 8;
  const energy = meanOver(
    [0, 1],
    (y) => field.at(0, y)[RHO] * (amplitude(y, Math.sin) ** 2 + amplitude(y, Math.cos) ** 2),
  );
  const growth = energy / (1.5 * seed ** 2);
  return { growth: Math.abs(growth / shearLayerGrowth(field.time) - 1) };
}

export async function implosion(options) {
  const { field } = await run("implosion", options);
  const points = centres([0, 0.3], 47);
  const differences = points.flatMap((x) => points.map((y) => Math.abs(field.at(x, y)[RHO] - field.at(y, x)[RHO])));
  return { field, asymmetry: Math.max(...differences) };
}

/** Until waves arrive from the walls, the diagonal crosses a plane Riemann problem. */
export function implosionAgainstRiemann(field) {
  const { at } = solveRiemann({ rho: 0.125, p: 0.14 }, { rho: 1, p: 1 });
  const exact = (r) => at((r - 0.15 / Math.SQRT2) / field.time)[RHO];
  return relativeError([0.04, 0.17], alongRay(field, Math.PI / 4, RHO), exact);
}

/** Pressure and velocity between the outer waves, and the density on each side of the contact: Toro's table 4.3. */
const STAR_STATES = {
  "sod-classic": [0.30313, 0.92745, 0.42632, 0.26557],
  "toro-1": [0.30313, 0.92745, 0.42632, 0.26557],
  "toro-3": [460.894, 19.5975, 0.57506, 5.99924],
  "toro-4": [46.095, -6.19633, 5.99242, 0.57511],
  "toro-5": [1691.64, 8.68975, 14.2823, 31.0426],
};

/** The largest relative miss of the star state, over the middle half of each plateau, and the density's error overall. */
export async function shockTube(name, options) {
  const { field } = await run(name, options);
  const { gamma, domain } = field.problem;
  const { left, right, position: x0 } = solutionOf(field.problem);
  const { at, star, leftWave, rightWave } = solveRiemann(left, right, gamma);
  const [p, u, rhoLeft, rhoRight] = STAR_STATES[name] ?? [star.p, star.u, star.rhoLeft, star.rhoRight];
  const misses = [
    [leftWave.tail, rhoLeft],
    [rightWave.tail, rhoRight],
  ].flatMap(([edge, rho]) => {
    const plateau = [0.25, 0.75].map((share) => x0 + (u + share * (edge - u)) * field.time);
    return [
      [RHO, rho],
      [U, u],
      [P, p],
    ].map(([k, value]) => Math.abs(meanOver(plateau, (x) => field.at(x)[k]) / value - 1));
  });
  const density = relativeError(
    domain.x,
    (x) => field.at(x)[RHO],
    (x) => at((x - x0) / field.time)[RHO],
  );
  return { plateaus: Math.max(...misses), density };
}

/** The classic answer for gamma = 5/3: a shock at x = t / 3, with density 4 and pressure 4/3 behind it. */
export async function noh(options) {
  const { field } = await run("noh", options);
  const miss = (k, value) =>
    relativeError(
      [0.04, 0.18],
      (x) => field.at(x)[k],
      () => value,
    );
  return {
    density: miss(RHO, 4),
    pressure: miss(P, 4 / 3),
    shock: Math.abs(frontOf([0, 1], (x) => field.at(x)[RHO], 2.5) - 0.2),
  };
}

/** Each measure is below its bound. */
export function expectBelow(measures, bounds) {
  for (const [name, bound] of Object.entries(bounds)) expect(measures[name], name).toBeLessThan(bound);
}
