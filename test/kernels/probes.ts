// Single functions of the equations, on packed states in memory.

import { conserved, flux, primitive, primitiveRates, soundSpeed } from "../../kernels-as/equations/gas";
import { fanBetween, fluxInFan, outerWaves } from "../../kernels-as/equations/hllc";
import { rusanov } from "../../kernels-as/equations/rusanov";
import { fluxTerm, keepFirstFactors, TERM_LENGTH } from "../../kernels-as/equations/series";
import { loadState, State, storeState } from "../../kernels-as/equations/variables";
import { LANE, Lane } from "../../kernels-as/lanes";

export * from "../../kernels-as/layout";

/** State j lies at STATES + j * APART. */
export const STATES: i32 = 32768;
export const APART: i32 = TERM_LENGTH * LANE;

function state(j: i32): State {
  return loadState(STATES + j * APART, 0, LANE);
}

function put(j: i32, value: State): void {
  storeState(STATES + j * APART, 0, LANE, value);
}

export function toPrimitive(): void {
  put(0, primitive(state(0)));
}

export function toConserved(): void {
  put(0, conserved(state(0)));
}

export function hllcFlux(): void {
  const waves = outerWaves(state(0), state(1), soundSpeed(state(0)), soundSpeed(state(1)));
  put(0, fluxInFan(state(0), state(1), fanBetween(state(0), state(1), waves)));
}

export function rusanovFlux(): void {
  put(0, rusanov(state(0), state(1)));
}

export function fluxAlongLastAxis(): void {
  put(0, flux(state(0), primitive(state(0)), DIM - 1));
}

export function ratesAlongLastAxis(): void {
  put(0, primitiveRates(state(0), state(1), DIM - 1));
}

/** From terms 0 to `last` of a state, gives term `last` of its flux along each axis. */
export function lastFluxTerm(last: i32): void {
  const at = (j: i32, entry: i32) => STATES + j * APART + entry * LANE;
  keepFirstFactors(state(0), primitive(state(0)), (entry, value) => store<Lane>(at(0, entry), value));
  for (let k = 1; k <= last; k++) {
    const terms = fluxTerm(
      k,
      state(k),
      (j, entry) => load<Lane>(at(j, entry)),
      (entry, value) => store<Lane>(at(k, entry), value),
    );
    if (k === last) for (let axis = 0; axis < unrolled(DIM); axis++) put(axis, terms.along[axis]);
  }
}
