import fc from "fast-check";
import { expect } from "vitest";
import { integrate, measureError, simulate, solveRiemann } from "../../../orchestrator/index.js";

/** Sod's shock tube. Its mean density is 0.5625. */
export const TUBE = {
  t_end: 0.2,
  domain: { x: [0, 1] },
  boundary: "outflow",
  initial: [
    { rho: 0.125, p: 0.1 },
    { where: "x < 0.5", rho: 1, p: 1 },
  ],
  mesh: { cells: 100 },
  solution: { exact: "riemann" },
};

/** A density, as a function of the text for x, that moves with the gas through a periodic box. */
export function drifting(density, t_end) {
  const rho = density("(x - t - floor(x - t))");
  return { ...TUBE, t_end, boundary: "periodic", initial: { rho, u: 1, p: 1 }, solution: { rho } };
}

const between = (low, high) => fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => low + ((high - low) * k) / 1000);
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const sides = fc.record({ rho: decades(-1, 1), p: decades(-2, 2), mach: between(-1.5, 1.5) });

/** Seeded shock tubes, each with an accuracy from 1e-2 to 1e-4. Their waves stay inside. */
export function randomTubes(seed, count) {
  const draws = fc.tuple(sides, sides, between(1.1, 2), between(0.4, 0.6), between(0.15, 0.38), decades(-4, -2));
  return fc.sample(draws, { seed, numRuns: count }).map(([one, other, gamma, x0, reach, accuracy]) => {
    const [left, right] = [one, other].map(({ rho, p, mach }) => ({ rho, p, u: mach * Math.sqrt((gamma * p) / rho) }));
    const { leftWave, rightWave } = solveRiemann(left, right, gamma);
    const problem = {
      gamma,
      t_end: reach / Math.max(Math.abs(leftWave.head), Math.abs(rightWave.head)),
      domain: { x: [0, 1] },
      boundary: "outflow",
      initial: [right, { where: `x < ${x0}`, ...left }],
      mesh: { cells: 100 },
      solution: { exact: "riemann" },
    };
    return { problem, accuracy };
  });
}

/** Seeded pairs of density waves that move with the gas, each with an accuracy from 1e-3 to 1e-8. */
export function randomWaves(seed, count) {
  const waves = fc.tuple(decades(-2, -0.4), fc.noBias(fc.integer({ min: 1, max: 6 })), between(0, 6));
  const draws = fc.tuple(waves, waves, between(-2, 2), between(0.1, 1), decades(-8, -3));
  return fc.sample(draws, { seed, numRuns: count }).map(([one, other, u, t_end, accuracy]) => {
    const terms = [one, other].map(([size, k, phase]) => `${size} * sin(2 * pi * ${k} * (x - ${u} * t) + ${phase})`);
    const rho = `1 + ${terms.join(" + ")}`;
    const problem = { t_end, domain: { x: [0, 1] }, boundary: "periodic", initial: { rho, u, p: 1 } };
    return { problem: { ...problem, mesh: { cells: 100 }, solution: { rho } }, accuracy };
  });
}

/** A study's verdict, and its `truth`: the error against the problem's solution or `against`, by the same measure. */
export async function refine({ problem, against, radial, ...options }) {
  const { summary, solution } = await simulate(problem, { threads: 1, ...options });
  const { l1 } = (against ? measureError(solution, against, { radial }) : summary.error).rho;
  const mean = integrate(solution, "rho") / integrate(solution, () => 1);
  return { ...summary.accuracy, truth: l1 / mean, summary };
}

/** The shares of studies that keep each promise, and the worst error of one that is met, over its target. */
export function score(studies) {
  const met = studies.filter(({ met }) => met);
  const share = (among, holds) => among.filter(holds).length / among.length;
  return {
    met: met.length / studies.length,
    under: share(met, ({ truth, asked }) => truth <= asked),
    worst: Math.max(...met.map(({ truth, asked }) => truth / asked)),
    near: share(studies, ({ truth, estimate }) => estimate <= 3 * truth && truth <= 3 * estimate),
  };
}

export function expectHonest({ met, asked, estimate, truth }) {
  expect(met).toBe(true);
  expect(truth).toBeLessThan(asked);
  expect(Math.max(estimate / truth, truth / estimate)).toBeLessThan(3);
}

/** What in a study's summary is the same on every machine. */
export function withoutClocks({ wallSeconds, threads, accuracy, ...rest }) {
  return { ...rest, accuracy: { ...accuracy, runs: accuracy.runs.map(({ seconds, ...run }) => run) } };
}

/** A step of dye, 0.1 wide, that drifts through uniform gas in a box of this length. */
export function driftingDye(length) {
  const dye = "abs(x - 0.3 - t) < 0.05 ? 1 : 0";
  const [gas, solution] = [
    { rho: 1, u: 1, p: 1 },
    { rho: 1, tracers: { dye } },
  ];
  return { ...TUBE, domain: { x: [0, length] }, tracers: ["dye"], initial: { ...gas, tracers: { dye } }, solution };
}

/** Supersonic gas enters on the left, and carries `signal`, a function of the text for t, along as its density. */
export function drivenDensity(signal, t_end = 0.4) {
  return {
    t_end,
    domain: { x: [0, 1] },
    boundary: { left: { rho: signal("t"), u: 2, p: 1 }, right: "outflow" },
    initial: { rho: 1, u: 2, p: 1 },
    mesh: { cells: 100 },
    solution: { rho: `x < 2 * t ? ${signal("(t - x / 2)")} : 1` },
  };
}

/** A weak sound wave enters resting gas, whose sound speed is 1. The solution is right to second order in `size`. */
export function drivenSound(size, frequency) {
  const wave = (t) => `${size} * sin(2 * pi * ${frequency} * ${t})`;
  const [rho, u] = [`1 + ${wave("t")}`, `x < t ? ${wave("(t - x)")} : 0`];
  return {
    t_end: 0.5,
    domain: { x: [0, 1] },
    boundary: { left: { rho, u: wave("t"), p: `1 / gamma + ${wave("t")}` }, right: "outflow" },
    initial: { rho: 1, p: "1 / gamma" },
    mesh: { cells: 100 },
    solution: { rho: `1 + (${u})`, u },
  };
}

/** Gas hits a wall at `mach` times the isothermal sound speed, and cools at once. The shock compresses it by (mach + s)². */
export function isothermalShell(mach, cooling = "1e8 * sqrt(T)") {
  const s = (Math.sqrt(mach ** 2 + 4) - mach) / 2;
  return {
    gamma: 5 / 3,
    t_end: 0.8 / (mach + s),
    domain: { x: [0, 1] },
    boundary: { left: "wall", right: "inflow" },
    initial: { rho: 1, u: -mach, p: 1 },
    cooling: { function: cooling, floor: 1 },
    mesh: { cells: 40 },
    solution: { rho: `x < ${s} * t ? ${(mach + s) ** 2} : 1` },
  };
}
