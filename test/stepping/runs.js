import { readFileSync } from "node:fs";
import { Field, sample, simulate, solveRiemann } from "../../orchestrator/index.js";

export const PLAIN = { flux: "rusanov", slope: "minmod" };
export const SHARP = { flux: "hllc", slope: "mc" };

/** A run on one thread unless told otherwise, with its `Field`. */
export async function run(problem, options = {}) {
  const { solution, summary } = await simulate(problem, { threads: 1, ...options });
  return { field: Field.of(solution), solution, summary };
}

export function sides(kind, dimension = 1) {
  return dimension === 1 ? { left: kind, right: kind } : { left: kind, right: kind, bottom: kind, top: kind };
}

/** A shock tube on [0, 1]. */
export function tube(left, right, { x0 = 0.5, ...keys }) {
  const initial = [right, { where: `x < ${x0}`, ...left }];
  return { name: "tube", gamma: 1.4, domain: { x: [0, 1] }, boundary: sides("outflow"), initial, ...keys };
}

export function exactDensity(left, right, { x0 = 0.5, gamma = 1.4, t_end }) {
  const exact = solveRiemann(left, right, gamma);
  return (x) => exact.at((x - x0) / t_end)[0];
}

/** The mean of |density - exact(x)| at the centres of a uniform grid. */
export function meanError(field, exact, points = 100_000) {
  const { x, rho } = sample(field, points);
  return rho.reduce((sum, value, k) => sum + Math.abs(value - exact(x[k])), 0) / points;
}

export function largest(values, of = (value) => value) {
  return values.reduce((most, value, k) => Math.max(most, Math.abs(of(value, k))), 0);
}

export function referenceRows(name) {
  const text = readFileSync(new URL(`../../benchmarks/reference/${name}.csv`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
}

/** A reference file's density, interpolated linearly. */
export function referenceDensity(name) {
  const rows = referenceRows(name);
  return (x) => {
    let [low, high] = [0, rows.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = rows[middle][0] <= x ? [middle, high] : [low, middle];
    }
    return rows[low][1] + ((x - rows[low][0]) / (rows[high][0] - rows[low][0])) * (rows[high][1] - rows[low][1]);
  };
}

export const PAPER_SOD = exactDensity({ rho: 1, p: 1000 }, { rho: 1, p: 0.01 }, { t_end: 0.012 });

/** A hot, dense, moving blob off the centre of the unit box: its shock meets every side. */
export function blast(dimension, kind, mesh, t_end = 0.25) {
  const where = dimension === 1 ? "abs(x - 0.31) < 0.12" : "hypot(x - 0.31, y - 0.6) < 0.17";
  const drift = dimension === 1 ? { u: 0.3 } : { u: 0.3, v: -0.2 };
  return {
    name: "blast",
    gamma: 1.4,
    t_end,
    domain: dimension === 1 ? { x: [0, 1] } : { x: [0, 1], y: [0, 1] },
    boundary: sides(kind, dimension),
    initial: [
      { rho: 1, p: 0.1, ...drift },
      { where, rho: 2, p: 20, ...drift },
    ],
    mesh,
  };
}

/** Every number of a solution, for comparing bits. */
export function bitsOf({ variables }) {
  return Object.values(variables).map((column) => Buffer.from(column.slice().buffer).toString("base64"));
}
