// The exact solution for an isothermal gas. Let d = ln(rho* / rho) across a wave. The velocity changes by c d through
// a rarefaction, where d < 0, and by 2 c sinh(d / 2) through a shock, which enters the gas at Mach exp(d / 2).
// The density has no jump at the contact, and no vacuum opens, however fast the two sides part.

import { fill, type GasState, type RiemannSolution, type RiemannWave } from "../riemann.js";
import { newPlanarState } from "../state.js";

/** The change of velocity across a wave, in units of c, and its derivative by d. */
const jump = (d: number): number => (d > 0 ? 2 * Math.sinh(d / 2) : d);
const jumpSlope = (d: number): number => (d > 0 ? Math.cosh(d / 2) : 1);

/** The d of the left wave. That of the right one is greater by `ratio`, which is ln(rho_left / rho_right). */
function leftCompression(ratio: number, separation: number): number {
  const mismatch = (d: number) => jump(d) + jump(d + ratio) + separation;
  // The mismatch is increasing and convex, so Newton's method descends to the root from any point above it.
  let d = -ratio / 2;
  while (mismatch(d) < 0) d += 1;
  while (mismatch(d) > 0) {
    const next = d - mismatch(d) / (jumpSlope(d) + jumpSlope(d + ratio));
    if (!(mismatch(next) < mismatch(d))) break;
    d = next;
  }
  return d;
}

/** Both densities must be positive. The states' pressures are not read. */
export function solveIsothermal(leftState: GasState, rightState: GasState, c: number): RiemannSolution {
  const [left, right] = [leftState, rightState].map(({ rho, u = 0, v = 0 }, k) => ({ rho, u, v, sign: 2 * k - 1 }));
  const ratio = Math.log(left.rho) - Math.log(right.rho);
  const ofLeft = leftCompression(ratio, (right.u - left.u) / c);
  const ofRight = ofLeft + ratio;
  const rho = left.rho * Math.exp(ofLeft);
  const u = (left.u - c * jump(ofLeft) + right.u + c * jump(ofRight)) / 2;

  const waveOf = (side: typeof left, d: number): RiemannWave => {
    const head = side.u + side.sign * c * Math.exp(Math.max(d, 0) / 2);
    return d > 0 ? { kind: "shock", head, tail: head } : { kind: "rarefaction", head, tail: u + side.sign * c };
  };
  const [leftWave, rightWave] = [waveOf(left, ofLeft), waveOf(right, ofRight)];

  return {
    vacuum: false,
    star: { p: rho * c * c, u, rhoLeft: rho, rhoRight: rho },
    leftWave,
    rightWave,
    at(speed, out = newPlanarState()) {
      const [side, { head }] = speed < u ? [left, leftWave] : [right, rightWave];
      if (speed >= leftWave.tail && speed < rightWave.tail) return fill(out, rho, u, side.v, rho * c * c);
      // How far the point lies inside a fan, as a speed.
      const depth = Math.max(0, side.sign * (head - speed));
      const density = side.rho * Math.exp(-depth / c);
      return fill(out, density, side.u - side.sign * depth, side.v, density * c * c);
    },
  };
}
