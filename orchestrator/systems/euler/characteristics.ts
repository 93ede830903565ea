import { InputError } from "../../errors.js";
import type { GasState } from "../riemann.js";
import { indicesIn, newState, stateOf } from "../state.js";
import { checkGamma, checkState, DEFAULT_GAMMA } from "./checks.js";
import { IdealGas } from "./index.js";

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
  const components = indicesIn(planar ? 2 : 1);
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
  const planar = isPlanar(state, options.axis) || isPlanar(about);
  const { left } = eigensystem(planar ? { ...about, v: about.v ?? 0 } : about, options);
  const gas = new IdealGas({ domain: {}, gamma: options.gamma ?? DEFAULT_GAMMA });
  const whole = gas.toConserved(stateOf({ ...state, w: 0 }), newState());
  const conserved = indicesIn(planar ? 2 : 1).map((k) => whole[k]);
  return left.map((row) => row.reduce((sum, entry, k) => sum + entry * conserved[k], 0));
}
