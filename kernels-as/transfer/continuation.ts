// Cold gas moves ballistically, so a staircase in its velocity grows into clumps. Between levels it is therefore continued
// linearly from a subcell's centre, in space and in time, where other gas is simply copied.

import { axisOf, eachAxis, fold, fromSide, isHigh, overAxes, placeOf, power, tangent } from "../grid";
import { add, div, firstOf, greatest, half, least, mul, splat, sub } from "../lanes";
import { SUBCELL_PLANE, SUBCELLS } from "../memory/layout";
import { courantAlong } from "../memory/slots";
import { STEP_FROM, STEP_TO } from "../memory/tables";
import { eachSource } from "../sources";
import * as system from "../systems";
import { eachVariable, gatherState, State, scatterState } from "../systems/state";
import { POSITIVES, positive, TRACER, VELOCITY } from "../systems/variables";
import { withCoefficients } from "./cold";

/**
 * The halved slopes of the primitive variables in one of a cell's subcells, by minmod. An outermost subcell takes those
 * of the one next to it.
 */
function slopesWithin(subcells: usize, subcell: i32): State[] {
  return eachAxis((axis) => {
    const place = placeOf(subcell, axis, SUBCELLS, DIM);
    const stride = 8 * power(SUBCELLS, axis);
    const middle = subcells + 8 * subcell + (i32(place === 0) - i32(place === SUBCELLS - 1)) * stride;
    const w = registers(3, (k) => {
      const at = middle + (k - 1) * stride;
      return system.primitive(gatherState(at, at, SUBCELL_PLANE));
    });
    return eachVariable((k) => {
      const behind = sub(w[1][k], w[0][k]);
      const ahead = sub(w[2][k], w[1][k]);
      return half(add(greatest(least(behind, ahead), splat(0)), least(greatest(behind, ahead), splat(0))));
    });
  });
}

/**
 * Writes the unpacked conserved state that lies x, y and z half widths from a subcell's centre, after a time `elapsed`
 * whose unit is the step of a level with cells half as wide. Where that would be unphysical it writes nothing.
 */
export function continueState(
  slot: usize,
  subcells: usize,
  subcell: i32,
  x: f64,
  y: f64,
  z: f64,
  elapsed: f64,
  to: usize,
  plane: i32,
): void {
  if (!system.HAS_ENERGY) return;
  const at = subcells + 8 * subcell;
  const w = system.primitive(gatherState(at, at, SUBCELL_PLANE));
  const slopes = slopesWithin(subcells, subcell);
  const rates = eachAxis((axis) => system.primitiveRates(w, slopes[axis], axis));
  const point = withCoefficients(w, slot, subcell, 1);
  eachSource((source) => source.subtractPrimitiveTerms(point, rates));
  const distances = [x, y, z];
  const moved = eachVariable((k) =>
    add(
      w[k],
      overAxes((axis) =>
        sub(
          mul(splat(distances[axis]), slopes[axis][k]),
          mul(splat(elapsed * SUBCELLS * courantAlong(axis)), rates[axis][k]),
        ),
      ),
    ),
  );
  // The fractions stay as they are, which keeps their bounds and their sums.
  const kept = eachVariable((k) => (k < TRACER ? moved[k] : w[k]));
  const lowest = fold(POSITIVES, (which) => div(kept[positive(which)], w[positive(which)]), least);
  if (firstOf(lowest) > 0.5) scatterState(to, to, plane, system.conserved(kept));
}

/** Continues a cold cell's gas across one of its sides, `beyond` half widths from an outermost subcell's centre. */
export function continueAcross(
  slot: usize,
  subcells: usize,
  side: i32,
  position: i32,
  beyond: f64,
  along: (t: i32) => f64,
  elapsed: f64,
  to: usize,
  plane: i32,
): void {
  const distances = registers(3, (axis) => {
    let distance: f64 = axis === axisOf(side) ? (isHigh(side) ? beyond : -beyond) : 0;
    for (let t = 0; t < unrolled(DIM - 1); t++) if (axis === tangent(axisOf(side), t)) distance = along(t);
    return distance;
  });
  const subcell = fromSide(side, 0, position, SUBCELLS, SUBCELLS) >> 3;
  continueState(slot, subcells, subcell, distances[0], distances[1], distances[2], elapsed, to, plane);
}

/** Gives a subcell that was split from its `holder` the velocity at its own place. It keeps its mass and its heat. */
export function continueVelocity(averages: usize, holder: i32, subcell: usize, distance: (axis: i32) => f64): void {
  if (!system.HAS_ENERGY) return;
  const w = system.primitive(gatherState(subcell, subcell, SUBCELL_PLANE));
  const slopes = slopesWithin(averages, holder);
  for (let k = VELOCITY; k < unrolled(VELOCITY + VELOCITIES); k++) {
    w[k] = add(
      w[k],
      overAxes((axis) => mul(splat(distance(axis)), slopes[axis][k])),
    );
  }
  scatterState(subcell, subcell, SUBCELL_PLANE, system.conserved(w));
}

/** The time since the coarser level's step began, at a share of this level's step, in units of this step. */
export function sinceCoarseStep(share: f64): f64 {
  return load<f64>(STEP_FROM) / (load<f64>(STEP_TO) - load<f64>(STEP_FROM)) + share;
}
