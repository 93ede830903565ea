// Cold subcells: see transfer/cold.ts. Their pressure follows from p^(1 / gamma), which adiabatic flow conserves. Unlike
// the entropy per unit mass it is uniform across a contact, so averaging it makes no error there.

import { fold, overAxes, placeOf, power, sumOf, tangent } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  either,
  equal,
  greatest,
  half,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  mul,
  mulAdd,
  root,
  splat,
  sub,
} from "../../lanes";
import { include, Range } from "../../lanes/range";
import { CELL_SUBCELLS, SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { candidate, scratch, subcellsOf } from "../../memory/slots";
import { geometry } from "../../sources";
import { Stencil } from "../../sources/subcells";
import * as system from "../../systems";
import { eachVariable, gatherState, loadState, STATE_BYTES, State, scatterState } from "../../systems/state";
import { MASS, VELOCITY } from "../../systems/variables";
import { workAt } from "../../transfer/cold";
import { COLD_SUBCELL, CONTACT_TOLERANCE, SHOCK_RATIO, STRONG_SHOCK } from "../../tuning";
import { ORIGIN, PITCH } from "../patch-grid";
import { fluxAt, IS_COLD, POINT, PRIMITIVES, PROFILE, PROFILES, subcellCourants } from "../subcell/profiles";

/** Whether a subcell's heat is small beside the motion across it, and no shock is heating it. */
export function isColdSubcell(w: Stencil): Mask {
  const along = (axis: i32, point: State) => point[VELOCITY + axis];
  const change = (axis: i32, n: i32) => half(sub(w.high[axis][VELOCITY + n], w.low[axis][VELOCITY + n]));
  const pushes = rangeOver(w, (point) => system.pressureOf(point));
  const isUneven = less(mul(splat(SHOCK_RATIO), pushes.low), pushes.high);

  const squared = overAxes((axis) => fold(VELOCITIES, (n) => mul(change(axis, n), change(axis, n)), add));
  const masses = rangeOver(w, (point) => point[MASS]);
  const work = workAt(w.centre);
  // Across a contact, the errors of the work on the heavier gas reach the subcell too.
  const worked = choose(isUneven, w.centre[MASS], masses.high);
  const motion = mulAdd(w.centre[MASS], squared, mul(worked, work));
  const cold = less(pushes.high, mul(splat(COLD_SUBCELL), motion));

  // A shock shows in gas that converges much faster on one side of the subcell than on the other, or into a much higher pressure.
  const noise = mul(splat(CONTACT_TOLERANCE), add(system.signalSpeed(w.centre), root(add(squared, work))));
  const isShocked = (axis: i32) => {
    const behind = sub(along(axis, w.low[axis]), along(axis, w.centre));
    const ahead = sub(along(axis, w.centre), along(axis, w.high[axis]));
    const faster = greatest(behind, ahead);
    return both(
      less(noise, faster),
      either(
        either(isUneven, less(mul(splat(STRONG_SHOCK), masses.low), masses.high)),
        less(mul(splat(SHOCK_RATIO), least(behind, ahead)), faster),
      ),
    );
  };
  return unless(cold, fold(DIM, isShocked, either));
}

function rangeOver(w: Stencil, value: (point: State) => Lane): Range {
  const range = { low: value(w.centre), high: value(w.centre) };
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    include(range, value(w.low[axis]));
    include(range, value(w.high[axis]));
  }
  return range;
}

function unless(mask: Mask, exception: Mask): Mask {
  return equal(choose(exception, splat(0), choose(mask, splat(1), splat(0))), splat(1));
}

/**
 * Gives the candidates' cold subcells the pressure of their adiabat.
 * Each flux of mass carries the adiabat per unit mass of its upwind edge.
 */
export function followAdiabats(a: usize, b: usize): void {
  const courant = subcellCourants();
  const toA = subcellsOf(candidate(a));
  const toB = subcellsOf(candidate(b));
  for (let subcell = 0; subcell < CELL_SUBCELLS; subcell++) {
    const place = (axis: i32) => placeOf(subcell, axis, SUBCELLS, DIM);
    const index = ORIGIN + sumOf(DIM, (axis) => place(axis) * power(PITCH, axis));
    const profile = scratch + PROFILES + index * PROFILE;
    const cold = load<Mask>(profile, IS_COLD);
    if (!laneBits(cold)) continue;
    const outflow = overAxes((axis) => {
      const position = sumOf(DIM - 1, (t) => place(tangent(axis, t)) * power(SUBCELLS, t));
      const stride = power(PITCH, axis) * PROFILE;
      const carried = registers(2, (high) => {
        const mass = load<Lane>(fluxAt(axis, place(axis) + high, position), MASS * LANE);
        const below = loadState(profile + (high - 1) * stride, (2 * axis + 1) * STATE_BYTES, LANE);
        const above = loadState(profile + high * stride, 2 * axis * STATE_BYTES, LANE);
        const upwind = eachVariable((k) => choose(less(splat(0), mass), below[k], above[k]));
        return mul(mass, div(system.adiabatOf(upwind), upwind[MASS]));
      });
      return mul(courant[axis], geometry.netOutflow(a, b, axis, place(0), MASS, carried[0], carried[1]));
    });
    const adiabat = sub(system.adiabatOf(loadState(scratch + index * POINT, PRIMITIVES, LANE)), outflow);
    const q = gatherState(toA + 8 * subcell, toB + 8 * subcell, SUBCELL_PLANE);
    const cooled = system.withAdiabat(q, adiabat);
    const kept = both(cold, less(splat(0), adiabat));
    scatterState(
      toA + 8 * subcell,
      toB + 8 * subcell,
      SUBCELL_PLANE,
      eachVariable((k) => choose(kept, cooled[k], q[k])),
    );
  }
}
