import { InputError } from "../../errors.js";
import { fill, type GasState, type RiemannSolution, type RiemannWave } from "../riemann.js";
import { newPlanarState } from "../state.js";
import { checkGamma, checkState, DEFAULT_GAMMA } from "./checks.js";

// The exact solution for an ideal gas, after chapter 4 of Toro's "Riemann Solvers and Numerical Methods for Fluid
// Dynamics". The unknown is s = ln(p* / scale), so no tolerance has units and a near vacuum does not underflow.

/** One of the two states. `sign` is the direction in which its wave moves through it. */
class Side {
  readonly rho: number;
  readonly u: number;
  readonly v: number;
  readonly p: number;
  readonly sound: number;
  /** The velocity that the gas reaches by expanding into a vacuum. */
  readonly escape: number;

  constructor(
    { rho, u = 0, v = 0, p }: GasState,
    readonly sign: -1 | 1,
    readonly gamma: number,
  ) {
    [this.rho, this.u, this.v, this.p] = [rho, u, v, p];
    this.sound = p > 0 ? Math.sqrt((gamma * p) / rho) : 0;
    this.escape = u - (sign * 2 * this.sound) / (gamma - 1);
  }

  /** Toro's f and its derivative by s, with the density and the speed (shock or sound) behind the wave. */
  behind(scale: number, s: number) {
    const { gamma } = this;
    const p = scale * Math.exp(s);
    if (p > this.p) {
      const mu = (gamma - 1) / (gamma + 1);
      const shifted = p + mu * this.p;
      const root = Math.sqrt((((gamma + 1) / 2) * shifted) / this.rho);
      const f = (p - this.p) / this.rho / root;
      const slope = (p / this.rho / root) * (1 - (p - this.p) / (2 * shifted));
      return { shock: true, f, slope, rho: this.rho * (shifted / (mu * p + this.p)), speed: root };
    }
    const logRatio = this.p > 0 ? s + Math.log(scale / this.p) : 0;
    const exponent = ((gamma - 1) / (2 * gamma)) * logRatio;
    const f = ((2 * this.sound) / (gamma - 1)) * Math.expm1(exponent);
    const speed = this.sound * Math.exp(exponent);
    return { shock: false, f, slope: speed / gamma, rho: this.rho * Math.exp(logRatio / gamma), speed };
  }

  fan(tail: number): RiemannWave {
    return { kind: "rarefaction", head: this.u + this.sign * this.sound, tail };
  }

  wave({ shock, speed }: { shock: boolean; speed: number }, uStar: number): RiemannWave {
    if (!shock) return this.fan(uStar + this.sign * speed);
    const head = this.u + this.sign * speed;
    return { kind: "shock", head, tail: head };
  }

  /** The state at a speed beyond the wave's tail. */
  outside({ head }: RiemannWave, speed: number, out: Float64Array): Float64Array {
    const { gamma } = this;
    const depth = this.sign * (head - speed);
    if (!(depth > 0)) return fill(out, this.rho, this.u, this.v, this.p);
    const logSound = Math.log1p(Math.max(-1, (-((gamma - 1) / (gamma + 1)) * depth) / this.sound));
    const logRho = (2 / (gamma - 1)) * logSound;
    const u = this.u - (this.sign * 2 * depth) / (gamma + 1);
    return fill(out, this.rho * Math.exp(logRho), u, this.v, this.p * Math.exp(gamma * logRho));
  }
}

type Waves = Omit<RiemannSolution, "at">;

function wavesAroundVacuum(left: Side, right: Side): Waves {
  const fronts = [left.rho > 0 ? left.escape : right.escape, right.rho > 0 ? right.escape : left.escape];
  const [leftWave, rightWave] = [left, right].map(
    (side, k): RiemannWave => (side.rho > 0 ? side.fan(fronts[k]) : { kind: "none", head: fronts[k], tail: fronts[k] }),
  );
  return { vacuum: true, star: { p: 0, u: (fronts[0] + fronts[1]) / 2, rhoLeft: 0, rhoRight: 0 }, leftWave, rightWave };
}

function wavesAroundContact(left: Side, right: Side): Waves {
  const separation = right.u - left.u;
  const scale = Math.max(left.p, right.p) || Math.min(left.rho, right.rho) * separation ** 2;
  const trial = (s: number) => {
    const [l, r] = [left.behind(scale, s), right.behind(scale, s)];
    return { s, l, r, mismatch: l.f + r.f + separation };
  };
  // The mismatch is increasing and convex in s, so Newton's method descends to the root from any point above it.
  let best = trial(0);
  while (best.mismatch < 0) best = trial(best.s + 1);
  while (best.mismatch > 0) {
    const next = trial(best.s - best.mismatch / (best.l.slope + best.r.slope));
    if (!(next.mismatch < best.mismatch)) break;
    best = next;
  }
  const { s, l, r } = best;
  // Each side gives the star velocity. The one that depends less on the pressure has less rounding error.
  const slopes = l.slope + r.slope;
  const u = (r.slope / slopes) * (left.u - l.f) + (l.slope / slopes) * (right.u + r.f);
  const star = { p: scale * Math.exp(s), u, rhoLeft: l.rho, rhoRight: r.rho };
  if (!Object.values(star).every(Number.isFinite)) {
    throw new InputError("the solution for these states is beyond the range of floating point. Choose other units.");
  }
  return { vacuum: false, star, leftWave: left.wave(l, u), rightWave: right.wave(r, u) };
}

/** The exact solution of the Riemann problem. `u` crosses the jump and `v` runs along it. */
export function solveRiemann(leftState: GasState, rightState: GasState, gamma = DEFAULT_GAMMA): RiemannSolution {
  checkGamma(gamma);
  checkState("the left state", leftState, true);
  checkState("the right state", rightState, true);
  const [left, right] = [new Side(leftState, -1, gamma), new Side(rightState, 1, gamma)];
  const parted = left.rho === 0 || right.rho === 0 || left.escape <= right.escape;
  const waves = parted ? wavesAroundVacuum(left, right) : wavesAroundContact(left, right);
  const { vacuum, star, leftWave, rightWave } = waves;
  return {
    ...waves,
    at(speed, out = newPlanarState()) {
      if (speed < leftWave.tail && left.rho > 0) return left.outside(leftWave, speed, out);
      if (speed >= rightWave.tail && right.rho > 0) return right.outside(rightWave, speed, out);
      if (vacuum) return fill(out, 0, Number.isFinite(speed) ? speed : star.u, 0, 0);
      if (speed < star.u) return fill(out, star.rhoLeft, star.u, left.v, star.p);
      return fill(out, star.rhoRight, star.u, right.v, star.p);
    },
  };
}
