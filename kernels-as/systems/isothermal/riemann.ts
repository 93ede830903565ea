// The counterpart of HLLC for an isothermal gas. Mass and normal momentum take the HLL flux, and the mass carries the
// other velocities and the tracers from upwind, which keeps a shear layer sharp. States are primitive, in a face's frame.

import { add, choose, div, greatest, Lane, least, less, Mask, mul, root, splat, sub } from "../../lanes";
import { outerWaves } from "../fluid/motion";
import { DENSITY, MOMENTUM, VELOCITY } from "../fluid/variables";
import { eachVariable, State, VARIABLES } from "../state";
import { conserved, flux, signalSpeed } from "./gas";

export const RIEMANN_STAGES: i32 = 2;

export function stageLength(stage: i32): i32 {
  return stage === 0 ? 2 : VARIABLES;
}

export function riemannStage(stage: i32, left: State, right: State, before: (k: i32) => Lane): Lane[] {
  if (stage === 0) return outerWaves(left, right, signalSpeed(left), signalSpeed(right));
  return fluxBetween(left, right, least(before(0), splat(0)), greatest(before(1), splat(0)));
}

/** F = (S_R F_L − S_L F_R + S_L S_R (q_R − q_L)) / (S_R − S_L), for S_L ≤ 0 ≤ S_R. */
function fluxBetween(left: State, right: State, waveL: Lane, waveR: Lane): State {
  const q = [conserved(left), conserved(right)];
  const fluxes = [flux(q[0], left, 0), flux(q[1], right, 0)];
  const perWidth = div(splat(1), sub(waveR, waveL));
  const hll = (k: i32) => {
    const upwinded = sub(mul(waveR, fluxes[0][k]), mul(waveL, fluxes[1][k]));
    return mul(perWidth, add(upwinded, mul(mul(waveL, waveR), sub(q[1][k], q[0][k]))));
  };
  // The equations have no square root that would make the flux of a negative density NaN, and so fail both cells.
  const isPositive = less(splat(0), least(left[DENSITY], right[DENSITY]));
  const mass = choose(isPositive, hll(DENSITY), splat(NaN));
  const fromLeft = less(splat(0), mass);
  return eachVariable((k) =>
    k === DENSITY ? mass : k === MOMENTUM ? hll(k) : mul(mass, choose(fromLeft, left[k], right[k])),
  );
}

/**
 * A shock that stood on the side would compress the inflow by M², and slow it to c² / u. Across a shock from rho to rho*,
 * the velocity of the gas inside changes by c (rho* − rho) / √(rho rho*).
 */
export function sweepsShockIn(outside: State, inside: State, inwards: Lane): Mask {
  const c = signalSpeed(outside);
  const mach = div(mul(inwards, outside[VELOCITY]), c);
  const shocked = mul(outside[DENSITY], mul(mach, mach));
  const push = div(mul(c, sub(shocked, inside[DENSITY])), root(mul(shocked, inside[DENSITY])));
  return less(div(c, mach), add(mul(inwards, inside[VELOCITY]), push));
}
