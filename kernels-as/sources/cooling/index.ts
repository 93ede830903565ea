// Cooling is split from the flow (Strang 1968): about half of a step's worth comes before the predictor, and the rest
// after the step. The first part takes a cell's hottest gas to its mean temperature over the step. So uniform gas has
// the same mean pressure on every level, however stiff its cooling.

import { power } from "../../grid";
import {
  choose,
  div,
  firstOf,
  greatest,
  LANE,
  Lane,
  lastOf,
  least,
  less,
  mul,
  mulAdd,
  pair,
  splat,
  sub,
} from "../../lanes";
import { emptyRange, include, Range } from "../../lanes/range";
import { CELL_SUBCELLS, SUBCELLS } from "../../memory/layout";
import { bodyOf } from "../../memory/slots";
import { STEP_DT, STEP_FROM, STEP_TO } from "../../memory/tables";
import * as system from "../../systems";
import { eachVariable, loadState } from "../../systems/state";
import { MASS, POSITIVES } from "../../systems/variables";
import * as volumes from "../geometry/volumes";
import { coolContactsAsPhases } from "./contacts";
import { COOLED, COOLING_WORK, coolAll, cooledFar, EXPOSURE, meanWhileCooling, shareToMean, THETA } from "./law";
import { BODY_KEPT, BODY_OWED, BODY_RADIATED } from "./layout";

export * from "../source";

/** Cooling leaves the pressure this share of the energy. In fast gas, less would be lost in the kinetic energy's errors. */
const LEAST_HEAT: f64 = 1e-10;

/** The one conserved variable that the split step changes, and the one watched variable. */
export const CHANGED: i32 = system.PRESSURE_VARIABLE;
export const SCALED: i32 = POSITIVES - 1;
export const WORK_BYTES: i32 = COOLING * CELL_SUBCELLS * COOLING_WORK;

/** What a part of the split step did to two cells. */
export interface Outcome {
  /** The range of the factors by which it scaled the watched variable SCALED. */
  factors: Range;
  /** The share of the step that it stood for. */
  share: Lane;
  radiated: Lane;
}

/** Cools a packed state of `size` points an axis, in place, for the part of the step that is due. */
export function apply(a: usize, b: usize, state: usize, size: i32, work: usize, wasTroubled: bool): Outcome {
  const plane = power(size, DIM) * LANE;
  const end = work + power(size, DIM) * COOLING_WORK;
  const thetas = emptyRange();
  let lightest = splat(Infinity);
  for (let at = state, to = work; to < end; at += LANE, to += COOLING_WORK) {
    const q = loadState(at, 0, plane);
    const theta = mul(system.pressureOf(system.primitive(q)), div(splat(1), q[MASS]));
    store<Lane>(to, theta, THETA);
    include(thetas, theta);
    lightest = least(lightest, q[MASS]);
  }
  const first = shareNow(a, firstOf(thetas.high), firstOf(lightest));
  const share = pair(first, b === a ? first : shareNow(b, lastOf(thetas.high), lastOf(lightest)));
  const time = mul(share, splat(load<f64>(STEP_DT)));
  for (let at = state, to = work; to < end; at += LANE, to += COOLING_WORK) {
    store<Lane>(to, mul(load<Lane>(at, MASS * plane), time), EXPOSURE);
  }
  coolAll(work, power(size, DIM), thetas);
  if (size === SUBCELLS && wasTroubled) coolContactsAsPhases(a, b, state, work, time);
  const factors = emptyRange();
  let radiated = splat(0);
  volumes.eachWeighted(a, b, size, (point, weight) => {
    const q = loadState(state + point * LANE, 0, plane);
    const w = system.primitive(q);
    const theta = load<Lane>(work + point * COOLING_WORK, THETA);
    const coldest = least(theta, mul(splat(LEAST_HEAT), mul(q[CHANGED], div(splat(1), q[MASS]))));
    const after = greatest(coldest, load<Lane>(work + point * COOLING_WORK, COOLED));
    const cooler = system.conserved(eachVariable((k) => (k === CHANGED ? mul(q[MASS], after) : w[k])));
    const energy = choose(less(after, theta), cooler[CHANGED], q[CHANGED]);
    store<Lane>(state + point * LANE, energy, CHANGED * plane);
    include(factors, div(after, theta));
    radiated = mulAdd(weight, sub(q[CHANGED], energy), radiated);
  });
  return { factors, share, radiated };
}

/** The share of the step to cool for. */
function shareNow(slot: usize, theta: f64, rho: f64): f64 {
  const owed = load<f64>(bodyOf(slot), BODY_OWED);
  return owed > 0 ? owed : shareToMean(theta, rho * load<f64>(STEP_DT));
}

/** Notes in a cell's body that it has kept the outcome in one lane. */
export function accept(slot: usize, outcome: Outcome, pick: (x: Lane) => f64): void {
  const body = bodyOf(slot);
  store<f64>(body, load<f64>(body, BODY_RADIATED) + pick(outcome.radiated), BODY_RADIATED);
  const rest = 1 - pick(outcome.share);
  store<f64>(body, load<f64>(body, BODY_OWED) > 0 ? 0 : rest, BODY_OWED);
  store<f64>(body, pick(outcome.factors.high), BODY_KEPT);
}

export function collectGains(body: usize, gains: f64[]): void {
  gains[CHANGED] = gains[CHANGED] - load<f64>(body, BODY_RADIATED);
  store<f64>(body, 0, BODY_RADIATED);
}

/**
 * For its whole step, a coarse cell holds the mean temperature that cooling gives it. Finer cells must see its mean over
 * their own step instead, or it would push on gas that is just like it.
 */
export function shiftInTime(coarse: usize, state: usize, plane: i32): void {
  const rho = load<f64>(state + MASS * plane);
  const heat = system.positiveQuantity(SCALED, state, plane);
  if (!(heat > 0 && rho > 0)) return;
  const start = (system.pressurePerEnergy() * heat) / (rho * load<f64>(bodyOf(coarse), BODY_KEPT));
  const own = rho * load<f64>(STEP_DT);
  const whole = own / (load<f64>(STEP_TO) - load<f64>(STEP_FROM));
  const now = load<f64>(STEP_FROM) > 0 ? cooledFar(start, load<f64>(STEP_FROM) * whole) : start;
  system.compress(state, plane, heat * (meanWhileCooling(now, own) / meanWhileCooling(start, whole) - 1));
}
