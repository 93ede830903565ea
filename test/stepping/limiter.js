// Flows that the default limiter must keep sharp, or must leave alone.

import { expect } from "vitest";
import { measureError, sample } from "../../orchestrator/index.js";
import { run, tube } from "./runs.js";

export function periodic(dimension, state, cells, t_end) {
  const domain = dimension === 1 ? { x: [0, 1] } : { x: [0, 1], y: [0, 1] };
  return { t_end, domain, boundary: "periodic", initial: [state], mesh: { cells }, solution: { rho: state.rho } };
}

/** How far the density leaves [low, high], over that jump. */
export function overshoot(field, low, high) {
  const { rho } = sample(field, field.dimension === 1 ? 4000 : 300);
  return rho.reduce((most, value) => Math.max(most, low - value, value - high), 0) / (high - low);
}

export async function checkContacts(degree, ratios) {
  for (const ratio of ratios) {
    for (const [u, x0, heavyFirst] of [
      [1, 0.2, true],
      [-1, 0.813, true],
      [0.05, 0.5, false],
      [5, 0.11, false],
    ]) {
      const [left, right] = (heavyFirst ? [ratio, 1] : [1, ratio]).map((rho) => ({ rho, u, p: 1 }));
      const problem = tube(left, right, { x0, t_end: Math.min(1.3, 0.47 / Math.abs(u)), mesh: { cells: 30 } });
      expect(overshoot((await run(problem, { degree })).field, 1, ratio), `${ratio} at ${u}`).toBeLessThan(0.01);
    }
  }
}

export async function checkObliqueContacts(degree, ratios) {
  for (const ratio of ratios) {
    for (const across of ["x + y", "x - 2 * y"]) {
      const state = { rho: `mod(${across}, 1) < 0.5 ? ${ratio} : 1`, u: 1, v: -0.4, p: 1 };
      const { field } = await run(periodic(2, state, Math.round(60 / (2 * degree + 1)), 0.3), { degree });
      expect(overshoot(field, 1, ratio), `${ratio} across ${across}`).toBeLessThan(0.01);
    }
  }
}

export async function checkShocks(degree, machs) {
  for (const mach of machs) {
    // The Rankine–Hugoniot conditions.
    const [rho, p] = [(2.4 * mach ** 2) / (0.4 * mach ** 2 + 2), (2.8 * mach ** 2 - 0.4) / 2.4];
    const speed = mach * Math.sqrt(1.4);
    const behind = { rho, u: speed * (1 - 1 / rho), p };
    const problem = tube(behind, { rho: 1, p: 1 }, { x0: 0.2, t_end: 0.63 / speed, mesh: { cells: 50 } });
    expect(overshoot((await run(problem, { degree })).field, 1, rho), `Mach ${mach}`).toBeLessThan(0.01);
  }
}

export async function expectUnharmed(problem, options) {
  const [limited, plain] = [await run(problem, options), await run(problem, { ...options, detector: "positivity" })];
  expect(measureError(limited.field).rho.l1 / measureError(plain.field).rho.l1).toBeLessThan(1.2);
}

/** Waves and bumps of 25 nodes. A bump is taken to end where it has fallen to e^−4. */
export async function checkSmoothFlows(dimension, degree) {
  const cells = Math.ceil(25 / (degree + 1));
  const across = dimension === 1 ? "" : " + (mod(y - t / 2, 1) - 0.5)^2";
  const wave = dimension === 1 ? "sin(2 * pi * (x - t))" : "sin(2 * pi * (x - t)) * sin(2 * pi * (y - t / 2))";
  const flows = [
    ...[0.01, 0.98, 0.999].map((depth) => [`1 + ${depth} * ${wave}`, cells]),
    ...[-0.98, 10].map((height) => [`1 + ${height} * exp(-64 * ((mod(x - t, 1) - 0.5)^2${across}))`, 2 * cells]),
  ];
  for (const [rho, count] of flows) {
    const state = { rho, u: 1, p: 1, ...(dimension === 2 && { v: 0.5 }) };
    await expectUnharmed(periodic(dimension, state, count, 0.2 / dimension), { degree });
  }
}

/** A disc that goes round a periodic box must come back round: its outline within a subcell of the circle. */
export async function checkDisc(v) {
  const state = { rho: "hypot(x - 0.5, y - 0.5) < 0.25 ? 4 : 1", u: 1, v, p: 1 };
  const { field } = await run(periodic(2, state, 24, 2), { degree: 2 });
  const { x, y, rho } = sample(field, 480);
  const outside = x.map((_, k) => Math.hypot(x[k] - 0.5, y[k] - 0.5) - 0.25);
  expect(rho.reduce((sum, value, k) => sum + Math.abs(value - (outside[k] < 0 ? 4 : 1)), 0) / rho.length).toBeLessThan(
    0.03,
  );
  const strays = outside.filter((distance, k) => rho[k] > 2.5 !== distance < 0);
  expect(Math.max(...strays.map(Math.abs))).toBeLessThan(1 / (24 * 5));
  expect(overshoot(field, 1, 4)).toBeLessThan(0.01);
}
