// Cold hypersonic flows with exact solutions, for the quick and the slow tests.

import fc from "fast-check";
import { expect } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { largest, run } from "./runs.js";

/** The worst relative errors of density and temperature over a result's rows, where `exact(x, y)` gives any. */
export function worstErrors({ field, solution }, exact) {
  const [x, y] = ["x", "y"].map((axis) => solution.getChild(axis)?.toArray());
  const errorOf = (value, name) => (_, k) => (value(k) / exact(x[k], y?.[k])?.[name] || 1) - 1;
  return {
    rho: largest(
      x,
      errorOf((k) => field.rho[k], "rho"),
    ),
    T: largest(
      x,
      errorOf((k) => field.p[k] / field.rho[k], "T"),
    ),
  };
}

export function expectColdAccuracy(result, exact) {
  const { rho, T } = worstErrors(result, exact);
  expect(result.field.rho.every(Number.isFinite)).toBe(true);
  expect(rho).toBeLessThan(0.02);
  expect(T).toBeLessThan(0.1);
}

/** Uniform gas whose velocity is `rate` times its position. It stays uniform, and cools or heats adiabatically. */
export async function checkHomologous({ geometry, planar = false, mach, rate = 1 }, options) {
  const axes = { cartesian: 1, cylindrical: 2, spherical: 3 }[geometry] + Number(planar);
  const [p, t_end] = [0.6 / mach ** 2, rate > 0 ? 2 : 0.7];
  const scale = `(1 + ${rate} * t)`;
  const state = { rho: `${scale}^-${axes}`, u: `${rate} * x / ${scale}`, p: `${p} * ${scale}^(-5 / 3 * ${axes})` };
  if (planar) state.v = `${rate} * y / ${scale}`;
  const outer = rate > 0 ? "outflow" : state;
  const result = await run(
    {
      gamma: 5 / 3,
      t_end,
      domain: { geometry, x: [0, 1], ...(planar && { y: [0, 1] }) },
      boundary: { left: "wall", right: outer, ...(planar && { bottom: "wall", top: outer }) },
      initial: [state],
      mesh: { cells: 20 },
    },
    options,
  );
  const rho = (1 + rate * t_end) ** -axes;
  expectColdAccuracy(result, () => ({ rho, T: p * rho ** (2 / 3) }));
  expect(result.summary.hypersonic).toBe(true);
  expect(result.summary.drift.mass).toBeLessThan(1e-12);
  expect(result.summary.drift.energy).toBeLessThan(1e-3);
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);

/** A wave of density, velocity and pressure with a dense slab in it looks the same from a frame that moves at any speed. */
export function checkMovingFrames(numRuns) {
  const flows = fc.record({
    mach: between(0, 3).map((e) => 10 ** e),
    slab: between(1.5, 10),
    sound: between(0.02, 0.2),
  });
  const check = async ({ mach, slab, sound }) => {
    // The frame goes a whole number of times round the box.
    const turns = Math.ceil(mach * 0.02);
    const t_end = turns / mach;
    const seenFrom = async (speed) => {
      const initial = [
        { rho: 1.4, u: `${speed} + ${sound} * sin(2 * pi * x)`, p: 1 },
        { where: "abs(x - 0.4) < 0.21", rho: 1.4 * slab },
      ];
      const problem = { t_end, domain: { x: [0, 1] }, boundary: "periodic", initial, mesh: { cells: 40 } };
      return sample((await run(problem, { degree: 2 })).field, 1000);
    };
    const [still, moving] = [await seenFrom(0), await seenFrom(mach)];
    const meanOf = (name) => still[name].reduce((sum, value, k) => sum + Math.abs(value - moving[name][k]), 0) / 1000;
    // Each of the slab's two edges may be smeared over a few of the 200 subcells.
    expect(meanOf("rho")).toBeLessThan((2 * 2 * 1.4 * slab) / 200);
    expect(meanOf("p")).toBeLessThan(0.1 * sound);
  };
  return fc.assert(fc.asyncProperty(flows, check), { seed: 5, numRuns, endOnFailure: true });
}
