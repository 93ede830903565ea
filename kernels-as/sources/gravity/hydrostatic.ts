// Keeps gas at rest under gravity, by reconstructing the pressure's departure from hydrostatic balance (after Käppeli
// and Mishra 2016). Falling gas has no such balance, so only the share of its weight that the pressure supports counts.

import { sumOf } from "../../grid";
import { add, div, firstOf, greatest, Lane, least, mul, splat, sub } from "../../lanes";
import { SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { bodyOf, current, lowerBound, upperBound } from "../../memory/slots";
import * as system from "../../systems";
import { State } from "../../systems/state";
import { MASS, POSITIVES } from "../../systems/variables";
import { Stencil } from "../subcells";
import { BODY_DROPS, DROP } from "./layout";

/** Where the pressure would change by more than this share across half a subcell, the gas is falling, not resting. */
const STEEPEST: f64 = 0.25;
const SUPPORT: i32 = system.PRESSURE_VARIABLE;

/** How the pressure's variable rises from a subcell's centre to its high side, in gas at rest. */
function hydrostaticRise(point: State, axis: i32): Lane {
  const most = mul(splat(STEEPEST), point[SUPPORT]);
  return least(most, greatest(sub(splat(0), most), system.perPressure(mul(point[MASS], point[DROP + axis]))));
}

/** The hydrostatic rises from the low neighbour to the centre and from there to the high one, and the supported share. */
interface Balance {
  behind: Lane;
  ahead: Lane;
  share: Lane;
}

/** The share is s = dp / dp_h, clamped to [0, 1], where p_h is the hydrostatic pressure. So it is 1 at rest and 0 in free fall. */
function balanceOf(w: Stencil, axis: i32): Balance {
  const own = hydrostaticRise(w.centre, axis);
  const behind = add(own, hydrostaticRise(w.low[axis], axis));
  const ahead = add(own, hydrostaticRise(w.high[axis], axis));
  const actual = add(sub(w.centre[SUPPORT], w.low[axis][SUPPORT]), sub(w.high[axis][SUPPORT], w.centre[SUPPORT]));
  return { behind, ahead, share: least(splat(1), greatest(splat(0), div(actual, add(behind, ahead)))) };
}

/** The slope that is limited is that of p − s p_h. */
export function removeEquilibrium(w: Stencil, axis: i32, behind: State, ahead: State): void {
  const balance = balanceOf(w, axis);
  behind[SUPPORT] = sub(behind[SUPPORT], mul(balance.share, balance.behind));
  ahead[SUPPORT] = sub(ahead[SUPPORT], mul(balance.share, balance.ahead));
}

export function restoreEquilibrium(w: Stencil, axis: i32, slopes: State): void {
  slopes[SUPPORT] = add(slopes[SUPPORT], mul(balanceOf(w, axis).share, hydrostaticRise(w.centre, axis)));
}

export function shiftInSpace(
  state: usize,
  plane: i32,
  slot: usize,
  offset: i32,
  axisAt: (k: i32) => i32,
  distance: (k: i32) => f64,
): void {
  const change = sumOf(DIM, (k) => distance(k) * conservedRise(state, plane, slot, offset, axisAt(k)));
  system.compress(state, plane, change);
}

/**
 * `hydrostaticRise` for an unpacked conserved state, in the subcell of a slot at a byte offset. It is scaled down where
 * the cell's range of pressure is under a quarter of what would support its gas, since such gas is falling.
 */
function conservedRise(state: usize, plane: i32, slot: usize, offset: i32, axis: i32): f64 {
  const drop = (along: i32) => load<f64>(bodyOf(slot) + offset + along * SUBCELL_PLANE, BODY_DROPS);
  const lightest = lowerBound(current(slot), 0);
  const quarter = 0.5 * SUBCELLS * lightest * sumOf(DIM, (along) => abs(drop(along)));
  const needed = firstOf(system.perPressure(splat(quarter)));
  const range = upperBound(current(slot), POSITIVES - 1) - lowerBound(current(slot), POSITIVES - 1);
  const rise = load<f64>(state + MASS * plane) * drop(axis) * system.conservedPerPressure();
  const most = STEEPEST * system.positiveQuantity(POSITIVES - 1, state, plane);
  return min(most, max(-most, rise)) * (range < needed ? range / needed : 1.0);
}
