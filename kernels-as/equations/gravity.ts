// Gravity from a fixed potential: the gas gains rho g of momentum and rho v · g of energy.
// A subcell's `pull` along an axis is g times half its width, which is the fall of the potential to its high side.

import { axisOf, isHigh, overAxes, sumOf, tangent } from "../grid";
import { greatest, Lane, least, mul, splat, sub } from "../lanes";
import { ENERGY_PER_PRESSURE, SLICE_BOUNDS, SUBCELL_PLANE, SUBCELLS } from "../layout";
import { current, terrainAt } from "../slots";
import { positiveQuantity } from "./gas";
import { DENSITY, ENERGY, eachVariable, isMomentum, MOMENTUM, PRESSURE, State } from "./variables";

/** Where the pressure would change by more than this share across half a subcell, the gas is falling, not resting. */
const STEEPEST: f64 = 0.25;

/** The source, for an acceleration that may carry any factor. It is linear in the state, so it serves Taylor terms too. */
export function gravitySource(rho: Lane, momentum: Lane[], g: Lane[]): State {
  return eachVariable((k) => {
    if (isMomentum(k)) return mul(rho, g[k - MOMENTUM]);
    return k === ENERGY ? overAxes((axis) => mul(momentum[axis], g[axis])) : splat(0);
  });
}

/** How the pressure of gas at rest rises from a subcell's centre to its high side (Käppeli and Mishra 2016). */
export function hydrostaticRise(w: State, pull: Lane): Lane {
  const most = mul(splat(STEEPEST), w[PRESSURE]);
  return least(most, greatest(sub(splat(0), most), mul(w[DENSITY], pull)));
}

/**
 * The same rise, of the energy of an unpacked conserved state that lies in the subcell of a slot at a byte offset.
 * It is less where the cell's range of pressure is under a quarter of what would bear it: such gas is falling.
 */
export function energyRise(state: usize, plane: i32, slot: usize, offset: i32, axis: i32): f64 {
  const pull = (along: i32) => load<f64>(terrainAt(slot, offset) + along * SUBCELL_PLANE);
  const bound = (k: i32) => load<f64>(current(slot), SLICE_BOUNDS + 8 * k);
  const weight = 0.5 * SUBCELLS * bound(0) * sumOf(DIM, (along) => abs(pull(along)));
  const range = bound(3) - bound(2);
  const rise = load<f64>(state + DENSITY * plane) * pull(axis) * load<f64>(ENERGY_PER_PRESSURE);
  const most = STEEPEST * positiveQuantity(1, state, plane);
  return min(most, max(-most, rise)) * (range < weight ? range / weight : 1.0);
}

export function addEnergy(state: usize, plane: i32, energy: f64): void {
  store<f64>(state + ENERGY * plane, load<f64>(state + ENERGY * plane) + energy);
}

/**
 * The rise of energy from the centre of a subcell beyond a cell's `side` to a point in it. That lies `towards` the side,
 * and `along` each of its axes, in half widths.
 */
export function energyToPoint(
  state: usize,
  plane: i32,
  slot: usize,
  offset: i32,
  side: i32,
  towards: f64,
  along: (t: i32) => f64,
): f64 {
  const rise = (axis: i32) => energyRise(state, plane, slot, offset, axis);
  const across = sumOf(DIM - 1, (t) => along(t) * rise(tangent(axisOf(side), t)));
  return across + (isHigh(side) ? -towards : towards) * rise(axisOf(side));
}
