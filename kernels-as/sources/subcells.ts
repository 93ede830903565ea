// What the subcell scheme shows to sources.

import { add, greatest, half, Lane, mul, mulAdd, root, splat } from "../lanes";
import { State } from "../systems/state";

/** A subcell and its neighbours on either side along each axis. Each is a primitive state with the sources' coefficients. */
export interface Stencil {
  centre: State;
  low: State[];
  high: State[];
}

export interface SubcellUpdate {
  /** The subcell's primitive state and coefficients, at the start of the step. */
  point: State;
  /** Its conserved state at the start of the step, and so far. */
  old: State;
  q: State;
  /** dt over a subcell's width along each axis. */
  courant: Lane[];
}

/**
 * The speed s that limits the step of gas whose waves have the speed `wave`, and which accelerates by g. A step lasts
 * dt = C h / s, and s = wave + g dt. So s solves s² = s wave + fall, where fall = C h g.
 * Cold gas that starts from rest takes a third of that step. Its ram pressure changes so much within a longer one that
 * polynomials and subcells would disagree about it.
 */
export function speedWithFall(wave: Lane, fall: Lane): Lane {
  return greatest(add(half(wave), root(mulAdd(half(wave), half(wave), fall))), mul(splat(3), root(fall)));
}
