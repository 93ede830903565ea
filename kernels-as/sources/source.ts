// The interface between a source and the scheme. A source is a folder whose index.ts exports all of this file, and
// replaces the functions that it needs. Its layout.ts says which bytes it takes in a cell. `a` and `b` are two slots.

import { Lane, splat } from "../lanes";
import { Range } from "../lanes/range";
import { State } from "../systems/state";
import { Stencil, SubcellUpdate } from "./subcells";

// In the polynomials.

/** Copies what the nodal terms need from the cells' bodies to the scratch. */
export function loadNodalCoefficients(_a: usize, _b: usize): void {}

/**
 * Subtracts the source from `rates`, which are −dq/dt times the least width. It must be linear in the state and its
 * fluxes, since it is given Taylor terms and time averages too.
 */
export function subtractNodalTerms(_state: usize, _fluxes: usize, _rates: usize): void {}

/** Notes what the source gives in this step, for the conservation budget, from the time-averaged state. */
export function recordNodalGains(_a: usize, _b: usize, _mean: usize): void {}

// In the subcells. A point there is a primitive state, followed by the sources' coefficients.

/** Takes the source's own equilibrium out of a subcell's differences to its neighbours, before they are limited. */
export function removeEquilibrium(_w: Stencil, _axis: i32, _behind: State, _ahead: State): void {}

/** Puts it back into the limited slopes. */
export function restoreEquilibrium(_w: Stencil, _axis: i32, _slopes: State): void {}

/** Subtracts the source from the primitive rates along each axis, which are −dw/dt times half a subcell's width. */
export function subtractPrimitiveTerms(_point: State, _rates: State[]): void {}

/** Adds the source over a step to q, where the fluxes have taken the subcell from `old`, and adds it to `gains` by weight. */
export function addSubcellTerms(_update: SubcellUpdate, _weight: Lane, _gains: State): void {}

/** The energy per unit mass that the source exchanges with gas which crosses the subcell. Gas with less heat is cold. */
export function workAcross(_point: State): Lane {
  return splat(0);
}

/** Notes the sum of those gains, times `scale`. */
export function recordSubcellGains(_a: usize, _b: usize, _scale: Lane, _gains: State): void {}

/** Gives an unpacked point the coefficients of a slot's subcell at a byte offset, for a width `scale` times as large. @inline */
export function copyCoefficients(_slot: usize, _offset: i32, _scale: f64, _point: usize, _plane: i32): void {}

/** Turns the coefficients of an unpacked point into those of its mirror image across `axis`. @inline */
export function reflectCoefficients(_point: usize, _plane: i32, _axis: i32): void {}

// Between levels.

/**
 * Moves an unpacked conserved state away from the centre of a slot's subcell, which is given by its byte offset.
 * Move k of DIM goes `distance(k)` half widths along `axisAt(k)`.
 */
export function shiftInSpace(
  _state: usize,
  _plane: i32,
  _slot: usize,
  _offset: i32,
  _axisAt: (k: i32) => i32,
  _distance: (k: i32) => f64,
): void {}

/** Makes an unpacked conserved state from a coarser cell stand for the finer level's step. @inline */
export function shiftInTime(_coarse: usize, _state: usize, _plane: i32): void {}

// Around the step.

/** Raises the wave speeds along each axis, so that the step is short enough for the source. `rangeOf` knows the signed variables. */
export function raiseSpeeds(_a: usize, _b: usize, _speeds: Lane[], _rangeOf: (variable: i32) => Range): void {}

/** Adds the mean of each variable that the source has given a cell in the step that has ended. */
export function collectGains(_body: usize, _gains: f64[]): void {}
