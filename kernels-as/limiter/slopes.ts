// A subcell's linear profile in the primitive variables. Slopes are halved: they lead from its centre to its high edges.

import { primitiveRates, soundSpeed } from "../equations/gas";
import { thinning } from "../equations/radial";
import { DENSITY, eachVariable, PRESSURE, State, VELOCITY } from "../equations/variables";
import { fromWaves, mediumOf, toWaves } from "../equations/waves";
import { eachAxis, fold, overAxes } from "../grid";
import { add, div, greatest, half, Lane, least, less, Mask, magnitude, mul, mulAdd, splat, sub } from "../lanes";
import { include } from "../lanes/range";
import { MC, THINC } from "../layout";
import { RISE, Stencil } from "./profiles";
import { PULL, SPREAD } from "./terrain";

/** The share by which an edge's density may lie below the lightest subcell around it. */
const MC_DIP: f64 = 1e-4;

/**
 * Minmod, or van Leer's (1977) monotonised central slope. With THINC that is taken of each wave on its own: limiting the
 * variables mixes the waves, and leaves noise behind every shock. Under gravity, what is limited is the pressure's
 * departure from hydrostatic balance, for the share of its weight that the pressure bears: falling gas has none borne.
 */
export function limitedSlopes(slope: i32, w: Stencil): State[] {
  const medium = mediumOf(w.centre);
  return eachAxis((axis) => {
    const behind = eachVariable((k) => sub(w.centre[k], w.low[axis][k]));
    const ahead = eachVariable((k) => sub(w.high[axis][k], w.centre[k]));
    let borne = splat(0);
    if (GRAVITY) {
      const below = add(w.centre[RISE + axis], w.low[axis][RISE + axis]);
      const above = add(w.centre[RISE + axis], w.high[axis][RISE + axis]);
      const share = least(splat(1), greatest(splat(0), div(add(behind[PRESSURE], ahead[PRESSURE]), add(below, above))));
      behind[PRESSURE] = sub(behind[PRESSURE], mul(share, below));
      ahead[PRESSURE] = sub(ahead[PRESSURE], mul(share, above));
      borne = mul(share, w.centre[RISE + axis]);
    }
    const slopes =
      slope === THINC
        ? fromWaves(halfSlopes(true, toWaves(behind, medium, axis), toWaves(ahead, medium, axis)), medium, axis)
        : halfSlopes(slope === MC, behind, ahead);
    return eachVariable((k) => (GRAVITY && k === PRESSURE ? add(slopes[k], borne) : slopes[k]));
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

/** MC can put an edge at a neighbour's density, and the half step would carry it below: a deep dip at a strong contact. */
export function keepAboveLightest(slopes: State[], w: Stencil, courant: Lane[]): void {
  const rho = w.centre[DENSITY];
  const lightest = fold(DIM, (axis) => least(w.low[axis][DENSITY], w.high[axis][DENSITY]), least);
  const room = sub(rho, mul(splat(1 - MC_DIP), least(rho, lightest)));
  const carried = overAxes((axis) => mul(courant[axis], mul(w.centre[VELOCITY + axis], slopes[axis][DENSITY])));
  const share = div(room, greatest(room, add(carried, steepest(slopes, DENSITY))));
  for (let axis = 0; axis < unrolled(DIM); axis++) slopes[axis][DENSITY] = mul(share, slopes[axis][DENSITY]);
}

/** A subcell whose edges both move inwards faster than its sound swallows all that hits it, and no shock ever leaves it. */
export function keepCompressionSubsonic(slopes: State[], w: State): void {
  const limit = mul(splat(-0.5), soundSpeed(w));
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    slopes[axis][VELOCITY + axis] = greatest(slopes[axis][VELOCITY + axis], limit);
  }
}

/** Hancock's predictor, w − (dt / 2) (Σ A(w) dw/dx − sources) (Toro 2009, section 14.4). */
export function halfAStepOn(w: State, slopes: State[], courant: Lane[]): State {
  const rates = eachAxis((axis) => primitiveRates(w, slopes[axis], axis));
  const thinned = thinning(w);
  const rate = (axis: i32, k: i32) => {
    if (GRAVITY && k === VELOCITY + axis) return sub(rates[axis][k], w[PULL + axis]);
    const thins = RADIAL > 0 && axis === 0 && (k === DENSITY || k === PRESSURE);
    return thins ? mulAdd(w[SPREAD], thinned[k], rates[axis][k]) : rates[axis][k];
  };
  return eachVariable((k) =>
    sub(
      w[k],
      overAxes((axis) => mul(courant[axis], rate(axis, k))),
    ),
  );
}

export function edgesArePhysical(w: State, slopes: State[]): Mask {
  const lowest = (k: i32) => sub(w[k], steepest(slopes, k));
  return less(splat(0), least(least(splat(Infinity), lowest(DENSITY)), lowest(PRESSURE)));
}

function steepest(slopes: State[], k: i32): Lane {
  return fold(DIM, (axis) => magnitude(slopes[axis][k]), greatest);
}

/** 0 where the pressure changes by less than half across a subcell's two neighbours, rising to 1 where it doubles. */
export function shockStrength(w: Stencil, axis: i32): Lane {
  const behind = w.low[axis][PRESSURE];
  const ahead = w.high[axis][PRESSURE];
  const ratio = div(magnitude(sub(ahead, behind)), least(behind, ahead));
  return least(splat(1), greatest(splat(0), sub(add(ratio, ratio), splat(1))));
}
