// For its whole step, a cell holds the mean temperature that cooling gives it. Finer cells must see the mean over
// their own step, or it would push on gas that is just like it.

import { cooledFar, meanWhileCooling } from "../equations/cooling";
import { positiveQuantity } from "../equations/gas";
import { DENSITY } from "../equations/variables";
import { BODY_KEPT, GAMMA_LESS_ONE, STEP_DT, STEP_FROM, STEP_TO } from "../layout";
import { bodyOf } from "../slots";

/** The energy by which an unpacked conserved state from a coarser cell must rise, to stand for this step. */
export function energyInThisStep(coarse: usize, state: usize, plane: i32): f64 {
  const rho = load<f64>(state + DENSITY * plane);
  const heat = positiveQuantity(1, state, plane);
  if (!(heat > 0 && rho > 0)) return 0;
  const start = (load<f64>(GAMMA_LESS_ONE) * heat) / (rho * load<f64>(bodyOf(coarse), BODY_KEPT));
  const own = rho * load<f64>(STEP_DT);
  const whole = own / (load<f64>(STEP_TO) - load<f64>(STEP_FROM));
  const now = load<f64>(STEP_FROM) > 0 ? cooledFar(start, load<f64>(STEP_FROM) * whole) : start;
  return heat * (meanWhileCooling(now, own) / meanWhileCooling(start, whole) - 1);
}
