// Flows in three dimensions, for the quick and the slow tests.

import { sample } from "../../orchestrator/index.js";
import { largest } from "./runs.js";

export const CUBE = { x: [0, 1], y: [0, 1], z: [0, 1] };
export const NAMES = ["x", "y", "z"];
export const VELOCITIES = ["u", "v", "w"];
export const SIDES = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
];

/** A wave of density, carried along the diagonal. */
export function diagonalWave(mesh = { cells: 1 }) {
  const solution = { rho: "1 + 0.2 * sin(2 * pi * (x + y + z - 1.2 * t))", u: 0.7, v: -0.4, w: 0.9, p: 1 };
  return { t_end: 0.15, domain: CUBE, boundary: "periodic", initial: [solution], solution, mesh };
}

/** A hot ball in a corner of a closed box. */
export function cornerBlast(mesh, t_end) {
  const initial = [
    { rho: 1, p: 0.1 },
    { where: "hypot(x, y, z) < 0.3", rho: 2, p: 20 },
  ];
  return { t_end, domain: CUBE, boundary: "wall", initial, mesh, scheme: { degree: 2 } };
}

/** The largest change of density under an exchange of two axes. */
export function asymmetryOf(field, n = 41) {
  const { rho } = sample(field, n);
  const exchanges = [(i, j, k) => [j, i, k], (i, j, k) => [k, j, i], (i, j, k) => [i, k, j]];
  return largest(exchanges, (exchange) =>
    largest(rho, (value, at) => {
      const [i, j, k] = exchange(at % n, Math.floor(at / n) % n, Math.floor(at / n / n));
      return value - rho[i + n * (j + n * k)];
    }),
  );
}

/**
 * Lays a problem along some of the three axes. `make` takes the names of its coordinates and of its velocities.
 * The other axes are so long that they do not shorten the time step.
 */
export function laidAlong(axes, make) {
  const { boundary, mesh, ...flat } = make(
    axes.map((axis) => NAMES[axis]),
    axes.map((axis) => VELOCITIES[axis]),
  );
  const each = (own, other) => NAMES.map((_, axis) => (axes.includes(axis) ? own(axes.indexOf(axis)) : other));
  const kinds = each(() => boundary, "periodic");
  return {
    ...flat,
    domain: Object.fromEntries(each(() => [0, 1], [0, 1e14]).map((span, axis) => [NAMES[axis], span])),
    boundary: Object.fromEntries(SIDES.flatMap((pair, axis) => pair.map((side) => [side, kinds[axis]]))),
    mesh: { ...mesh, cells: each((k) => [mesh.cells].flat()[k], 1) },
  };
}
