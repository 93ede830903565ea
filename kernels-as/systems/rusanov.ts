import { add, greatest, half, Lane, mul, sub } from "../lanes";
import * as system from "./index";
import { eachVariable, State } from "./state";

/** F = (F(left) + F(right)) / 2 − s (right − left) / 2, for conserved states. */
export function centralFlux(left: State, right: State, fluxLeft: State, fluxRight: State, speed: Lane): State {
  return eachVariable((k) => half(sub(add(fluxLeft[k], fluxRight[k]), mul(speed, sub(right[k], left[k])))));
}

/** Rusanov's flux between primitive states in a face's frame: s is the faster of their fastest waves. */
export function rusanov(left: State, right: State): State {
  const speed = greatest(system.fastestWaves(left)[0], system.fastestWaves(right)[0]);
  const qLeft = system.conserved(left);
  const qRight = system.conserved(right);
  return centralFlux(qLeft, qRight, system.flux(qLeft, left, 0), system.flux(qRight, right, 0), speed);
}
