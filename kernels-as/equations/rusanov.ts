import { add, greatest, half, Lane, mul, sub } from "../lanes";
import { conserved, fastestWaves, flux } from "./gas";
import { eachVariable, State } from "./variables";

/** F = (F(left) + F(right)) / 2 − s (right − left) / 2, for conserved states (Toro 2009, section 10.5.1). */
export function centralFlux(left: State, right: State, fluxLeft: State, fluxRight: State, speed: Lane): State {
  return eachVariable((k) => half(sub(add(fluxLeft[k], fluxRight[k]), mul(speed, sub(right[k], left[k])))));
}

/** Rusanov's flux between primitive states in a face's frame: s is the fastest wave of the two. */
export function rusanov(left: State, right: State): State {
  const speed = greatest(fastestWaves(left)[0], fastestWaves(right)[0]);
  const qLeft = conserved(left);
  const qRight = conserved(right);
  return centralFlux(qLeft, qRight, flux(qLeft, left, 0), flux(qRight, right, 0), speed);
}
