// A subcell's linear profile in the primitive variables. Slopes are halved, so they lead from its centre to its high edges.

import { eachAxis, fold, overAxes } from "../../grid";
import { add, div, greatest, half, Lane, least, less, Mask, magnitude, mul, splat, sub } from "../../lanes";
import { include } from "../../lanes/range";
import { MC, THINC } from "../../memory/tables";
import { eachSource, geometry } from "../../sources";
import { Stencil } from "../../sources/subcells";
import * as system from "../../systems";
import { eachVariable, State } from "../../systems/state";
import { MASS, POSITIVES, positive, VELOCITY } from "../../systems/variables";
import { FLOOR, MOST_COMPRESSION, STRONG_SHOCK } from "../../tuning";

/**
 * Minmod, or van Leer's (1977) monotonised central slope. With THINC the second is applied to each characteristic wave,
 * since limiting the variables mixes the waves, and leaves noise behind every shock.
 */
export function limitedSlopes(slope: i32, w: Stencil): State[] {
  const medium = system.mediumOf(w.centre);
  return eachAxis((axis) => {
    const behind = eachVariable((k) => sub(w.centre[k], w.low[axis][k]));
    const ahead = eachVariable((k) => sub(w.high[axis][k], w.centre[k]));
    eachSource((source) => source.removeEquilibrium(w, axis, behind, ahead));
    geometry.spaceByCentroids(w, axis, behind, ahead);
    const waves = (difference: State) => system.toWaves(difference, medium, axis);
    const slopes =
      slope === THINC
        ? system.fromWaves(halfSlopes(true, waves(behind), waves(ahead)), medium, axis)
        : halfSlopes(slope === MC, behind, ahead);
    eachSource((source) => source.restoreEquilibrium(w, axis, slopes));
    return slopes;
  });
}

function halfSlopes(useMc: bool, behind: State, ahead: State): State {
  return eachVariable((k) => {
    const range = { low: least(behind[k], ahead[k]), high: greatest(behind[k], ahead[k]) };
    if (useMc) include(range, mul(splat(0.25), add(behind[k], ahead[k])));
    const nearestZero = add(greatest(range.low, splat(0)), least(range.high, splat(0)));
    return useMc ? nearestZero : half(nearestZero);
  });
}

/**
 * MC can make an edge as light as a neighbour, and the half step would then make it lighter still. At a strong contact
 * that leaves a deep dip, so the slopes of the mass are scaled down to prevent it.
 */
export function keepAboveLightest(slopes: State[], w: Stencil, courant: Lane[]): void {
  const own = w.centre[MASS];
  const lightest = fold(DIM, (axis) => least(w.low[axis][MASS], w.high[axis][MASS]), least);
  const room = sub(own, mul(splat(1 - FLOOR), least(own, lightest)));
  const carried = overAxes((axis) => mul(courant[axis], mul(w.centre[VELOCITY + axis], slopes[axis][MASS])));
  const share = div(room, greatest(room, add(carried, steepest(slopes, MASS))));
  for (let axis = 0; axis < unrolled(DIM); axis++) slopes[axis][MASS] = mul(share, slopes[axis][MASS]);
}

/**
 * Keeps each edge's inward velocity within a share of the signal speed of the subcell's. If both edges moved inwards faster
 * than its waves, one subcell could absorb two colliding streams for ever, and no shock would leave it.
 */
export function keepCompressionSubsonic(slopes: State[], w: State): void {
  const limit = mul(splat(-MOST_COMPRESSION), system.signalSpeed(w));
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    slopes[axis][VELOCITY + axis] = greatest(slopes[axis][VELOCITY + axis], limit);
  }
}

/** Hancock's predictor: w − (dt / 2) (Σ A(w) dw/dx − sources). */
export function afterHalfStep(w: State, slopes: State[], courant: Lane[]): State {
  const rates = eachAxis((axis) => system.primitiveRates(w, slopes[axis], axis));
  eachSource((source) => source.subtractPrimitiveTerms(w, rates));
  const loss = (k: i32) => overAxes((axis) => mul(courant[axis], rates[axis][k]));
  const centre = geometry.atCentre(w, slopes);
  return eachVariable((k) => sub(centre[k], loss(k)));
}

export function edgesArePhysical(w: State, slopes: State[]): Mask {
  let lowest = splat(Infinity);
  for (let which = 0; which < unrolled(POSITIVES); which++) {
    lowest = least(lowest, sub(w[positive(which)], steepest(slopes, positive(which))));
  }
  return less(splat(0), lowest);
}

function steepest(slopes: State[], k: i32): Lane {
  return fold(DIM, (axis) => magnitude(slopes[axis][k]), greatest);
}

/** 1 where the pressure's change across a subcell's two neighbours is that of a strong shock, falling to 0 at half that change. */
export function shockStrength(w: Stencil, axis: i32): Lane {
  const behind = system.pressureOf(w.low[axis]);
  const ahead = system.pressureOf(w.high[axis]);
  const ratio = div(magnitude(sub(ahead, behind)), mul(splat(STRONG_SHOCK - 1), least(behind, ahead)));
  return least(splat(1), greatest(splat(0), sub(add(ratio, ratio), splat(1))));
}
