import { add, greatest, half, Lane, magnitude, mul, sub } from "../lanes";
import { conserved, soundSpeed } from "./gas";
import { DENSITY, ENERGY, eachVariable, MOMENTUM, PRESSURE, State, VELOCITY } from "./variables";

/** F = (F(left) + F(right)) / 2 − s (right − left) / 2, for conserved states (Toro 2009, section 10.5.1). */
export function centralFlux(left: State, right: State, fluxLeft: State, fluxRight: State, speed: Lane): State {
  return eachVariable((k) => half(sub(add(fluxLeft[k], fluxRight[k]), mul(speed, sub(right[k], left[k])))));
}

/** Rusanov's flux between primitive states in a face's frame: s is the fastest wave of the two. */
export function rusanov(left: State, right: State): State {
  const speed = greatest(fastestWave(left), fastestWave(right));
  const qLeft = conserved(left);
  const qRight = conserved(right);
  return centralFlux(qLeft, qRight, carriedFlux(qLeft, left), carriedFlux(qRight, right), speed);
}

function fastestWave(w: State): Lane {
  return add(magnitude(w[VELOCITY]), soundSpeed(w[DENSITY], w[PRESSURE]));
}

/** The flux, with that of momentum as the mass flux times the velocity. */
function carriedFlux(q: State, w: State): State {
  return eachVariable((k) => {
    if (k === DENSITY) return q[MOMENTUM];
    if (k === ENERGY) return mul(add(q[ENERGY], w[PRESSURE]), w[VELOCITY]);
    return k === MOMENTUM ? add(mul(q[MOMENTUM], w[k]), w[PRESSURE]) : mul(q[MOMENTUM], w[k]);
  });
}
