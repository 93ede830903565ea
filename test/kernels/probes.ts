// Single functions of the build's system, on packed states in memory.

import { LANE, Lane } from "../../kernels-as/lanes";
import * as system from "../../kernels-as/systems";
import { rusanov } from "../../kernels-as/systems/rusanov";
import { loadState, State, storeState } from "../../kernels-as/systems/state";

export { SYSTEM_CONSTANTS } from "../../kernels-as/systems/constants";

/** State j lies at STATES + j * APART. */
export const STATES: i32 = 32768;
export const APART: i32 = system.TERM_LENGTH * LANE;

function state(j: i32): State {
  return loadState(STATES + j * APART, 0, LANE);
}

function put(j: i32, value: State): void {
  storeState(STATES + j * APART, 0, LANE, value);
}

export function toPrimitive(): void {
  put(0, system.primitive(state(0)));
}

export function toConserved(): void {
  put(0, system.conserved(state(0)));
}

function stagesUpTo(stage: i32): Lane[] {
  const before = stage === 0 ? state(0) : stagesUpTo(stage - 1);
  return system.riemannStage(stage, state(0), state(1), (k) => before[k]);
}

export function upwindFlux(): void {
  put(0, stagesUpTo(system.RIEMANN_STAGES - 1));
}

export function toWavesAndBack(): void {
  const medium = system.mediumOf(state(0));
  put(0, system.fromWaves(system.toWaves(state(1), medium, DIM - 1), medium, DIM - 1));
}

export function rusanovFlux(): void {
  put(0, rusanov(state(0), state(1)));
}

export function fluxAlongLastAxis(): void {
  put(0, system.flux(state(0), system.primitive(state(0)), DIM - 1));
}

export function ratesAlongLastAxis(): void {
  put(0, system.primitiveRates(state(0), state(1), DIM - 1));
}

/** From terms 0 to `last` of a state, gives term `last` of its flux along each axis. */
export function lastFluxTerm(last: i32): void {
  const at = (j: i32, entry: i32) => STATES + j * APART + entry * LANE;
  system.keepFirstFactors(state(0), system.primitive(state(0)), (entry, value) => store<Lane>(at(0, entry), value));
  for (let k = 1; k <= last; k++) {
    const terms = system.fluxTerm(
      k,
      state(k),
      (j, entry) => load<Lane>(at(j, entry)),
      (entry, value) => store<Lane>(at(k, entry), value),
    );
    if (k === last) for (let axis = 0; axis < unrolled(DIM); axis++) put(axis, terms.along[axis]);
  }
}
