import { InputError } from "../errors.js";
import { columnsOf, forEachRow } from "../results/export-rows.js";
import type { Field } from "../results/field.js";
import { checkGamma, checkState, DEFAULT_GAMMA, type GasState } from "./gas.js";

/** The flux Jacobian along an axis is `right` diag(`speeds`) `left`. Matrices are arrays of rows. */
export interface Eigensystem {
  /** u - a, u, u + a. In 2D the shear wave's u comes third. */
  speeds: number[];
  /** R: its columns are the waves, in the conserved variables. */
  right: number[][];
  /** L, the inverse of R. */
  left: number[][];
}

export interface EigensystemOptions {
  gamma?: number;
  /** The direction of the flux: "x" unless given. */
  axis?: "x" | "y";
}

const isPlanar = ({ v }: GasState, axis?: string) => v !== undefined || axis === "y";

/** The eigenvalues and eigenvectors at a state: 3 x 3, or 4 x 4 for a state that has `v`. */
export function eigensystem(
  state: GasState,
  { gamma = DEFAULT_GAMMA, axis = "x" }: EigensystemOptions = {},
): Eigensystem {
  checkGamma(gamma);
  checkState("the state", state);
  if (axis !== "x" && axis !== "y") throw new InputError(`axis is ${axis}. It must be x or y.`);
  const { rho, u = 0, v = 0, p } = state;
  const [nx, ny] = axis === "x" ? [1, 0] : [0, 1];
  const [normal, tangential] = axis === "x" ? [u, v] : [v, u];
  const a = Math.sqrt((gamma * p) / rho);
  const kinetic = (u * u + v * v) / 2;
  const enthalpy = (a * a) / (gamma - 1) + kinetic;
  const b = (gamma - 1) / (a * a);
  const acoustic = (sign: number) => ({
    speed: normal + sign * a,
    right: [1, u + sign * a * nx, v + sign * a * ny, enthalpy + sign * a * normal],
    left: [b * kinetic - (sign * normal) / a, (sign * nx) / a - b * u, (sign * ny) / a - b * v, b].map((x) => x / 2),
  });
  const entropy = { speed: normal, right: [1, u, v, kinetic], left: [1 - b * kinetic, b * u, b * v, -b] };
  const shear = { speed: normal, right: [0, ny, nx, tangential], left: [-tangential, ny, nx, 0] };
  const planar = isPlanar(state, axis);
  const waves = [acoustic(-1), entropy, ...(planar ? [shear] : []), acoustic(1)];
  const components = planar ? [0, 1, 2, 3] : [0, 1, 3];
  return {
    speeds: waves.map(({ speed }) => speed),
    right: components.map((k) => waves.map(({ right }) => right[k])),
    left: waves.map(({ left }) => components.map((k) => left[k])),
  };
}

/**
 * W = L U, with L taken at `about`. They separate the waves only for a fixed `about`: with the state's own L, which is
 * the default, they are fixed shares of its density.
 */
export function characteristicVariables(
  state: GasState,
  { about = state, ...options }: EigensystemOptions & { about?: GasState } = {},
): number[] {
  const { rho, u = 0, v = 0, p } = state;
  const planar = isPlanar(state, options.axis) || isPlanar(about);
  const { left } = eigensystem(planar ? { ...about, v: about.v ?? 0 } : about, options);
  const energy = p / ((options.gamma ?? DEFAULT_GAMMA) - 1) + (rho * (u * u + v * v)) / 2;
  const conserved = [rho, rho * u, ...(planar ? [rho * v] : []), energy];
  return left.map((row) => row.reduce((sum, entry, k) => sum + entry * conserved[k], 0));
}

/** The state whose mass, momentum and energy are the means over the domain. */
export function meanState(field: Field): GasState {
  const { gamma } = field.problem;
  const { weight } = columnsOf(field, {});
  let [volume, mass, momentumX, momentumY, energy] = [0, 0, 0, 0, 0];
  forEachRow(field, [0, field.cellCount], (row, cell, a, b) => {
    const share = weight(row, cell, a, b);
    const matter = share * field.rho[row];
    volume += share;
    mass += matter;
    momentumX += matter * field.u[row];
    momentumY += matter * field.v[row];
    energy += (share * field.p[row]) / (gamma - 1) + (matter * (field.u[row] ** 2 + field.v[row] ** 2)) / 2;
  });
  const [u, v] = [momentumX / mass, momentumY / mass];
  const p = ((gamma - 1) * (energy - (mass * (u * u + v * v)) / 2)) / volume;
  return { rho: mass / volume, u, ...(field.dimension === 2 && { v }), p };
}
