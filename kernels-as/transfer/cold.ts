// Cold gas: gas whose heat is small beside the kinetic energy of its motion within one cell. Averaging its total energy
// turns that motion into heat, and any error of the total swamps the heat. So such gas is transferred by its internal
// energy, and takes its pressure from its entropy (limiter/cold/). That gives up exact conservation of energy, so it is
// done only once a run has had hypersonic gas.

import { eachAxis, fold, sumOf } from "../grid";
import {
  add,
  div,
  either,
  firstOf,
  greatest,
  LANES,
  Lane,
  laneBits,
  lastOf,
  least,
  less,
  mul,
  splat,
  sub,
} from "../lanes";
import { emptyRange, include, Range } from "../lanes/range";
import { CELL_SUBCELLS, NODE_PLANE, SLOT_SPEEDS, SUBCELL_PLANE, SUBCELLS, TIME_LEVEL_MOTION } from "../memory/layout";
import { current, lowerBound, nodesOf, scratch, subcellsOf, upperBound } from "../memory/slots";
import { HYPERSONIC, SEEN_HYPERSONIC } from "../memory/tables";
import * as sources from "../sources";
import { eachSource } from "../sources";
import * as system from "../systems";
import { eachVariable, gatherState, State, scatterState, VARIABLES } from "../systems/state";
import { MASS, POSITIVES, VELOCITY } from "../systems/variables";
import { COLD_CELL, HYPERSONIC_MACH, WIDEST_RATIO } from "../tuning";

export function isHypersonic(): bool {
  return system.HAS_ENERGY && load<i32>(HYPERSONIC) !== 0;
}

export function isCold(slot: usize): bool {
  return system.HAS_ENERGY && load<f64>(current(slot), TIME_LEVEL_MOTION) > 0;
}

/** The square of the thermal speed, p / rho. */
export function heatOf(w: State): Lane {
  return div(system.pressureOf(w), w[MASS]);
}

/** Copies unpacked states, with the internal energy in the place of the total. */
export function copyAsThermal(from: usize, to: usize, plane: i32): usize {
  for (let at = 0; system.HAS_ENERGY && at < plane; at += 8) {
    scatterState(
      to + at,
      to + at,
      plane,
      system.withKineticEnergy(gatherState(from + at, from + at, plane), splat(-1)),
    );
  }
  return to;
}

/**
 * Keeps the heat of interpolated states from dipping far below that of their source. The detector cannot promise this,
 * since a cell may turn cold only after it has been checked.
 */
export function boundDips(source: usize, sourcePlane: i32, states: usize, plane: i32): void {
  if (!system.HAS_ENERGY) return;
  let lowest: f64 = Infinity;
  for (let at = 0; at < sourcePlane; at += 8)
    lowest = min(lowest, load<f64>(source + system.ENERGY * sourcePlane + at));
  const heats = states + system.ENERGY * plane;
  for (let at = heats; at < heats + plane; at += 8) store<f64>(at, max(load<f64>(at), lowest / WIDEST_RATIO));
}

/** Turns such states back into conserved ones. */
export function restoreFromThermal(states: usize, plane: i32): void {
  for (let at = states; system.HAS_ENERGY && at < states + plane; at += 8) {
    scatterState(at, at, plane, system.withKineticEnergy(gatherState(at, at, plane), splat(1)));
  }
}

/** Notes whether a cell is cold or, until the run is hypersonic, whether the cell is. @inline */
export function markCold(slot: usize): void {
  if (!system.HAS_ENERGY) return;
  store<f64>(current(slot), 0, TIME_LEVEL_MOTION);
  if (isHypersonic() || mayBeHypersonic(slot)) inspect(slot);
}

/** From the bounds alone, which spares most cells a look at their points. */
function mayBeHypersonic(slot: usize): bool {
  const fastest = sumOf(DIM, (axis) => load<f64>(slot, SLOT_SPEEDS + 8 * axis));
  const coldest = lowerBound(current(slot), POSITIVES - 1);
  const limit = HYPERSONIC_MACH * HYPERSONIC_MACH * coldest;
  return VELOCITIES > DIM || fastest * fastest * upperBound(current(slot), 0) > limit;
}

function inspect(slot: usize): void {
  const subcells = subcellsOf(current(slot));
  const states = subcells ? subcells : nodesOf(current(slot));
  const plane = subcells ? SUBCELL_PLANE : NODE_PLANE;
  const heat = emptyRange();
  const velocity = registers(VELOCITIES, () => emptyRange());
  let excess = splat(-1);
  let slowest = splat(Infinity);
  for (let at = states; at < states + plane; at += 8 * LANES) {
    const w = system.primitive(gatherState(at, min(at + 8 * (LANES - 1), states + plane - 8), plane));
    const limit = mul(splat(HYPERSONIC_MACH), system.signalSpeed(w));
    const squared = fold(VELOCITIES, (n) => mul(w[VELOCITY + n], w[VELOCITY + n]), add);
    excess = greatest(excess, sub(squared, mul(limit, limit)));
    slowest = least(slowest, limit);
    include(heat, heatOf(w));
    for (let n = 0; n < unrolled(VELOCITIES); n++) include(velocity[n], w[VELOCITY + n]);
  }
  // Gas at rest counts too, if a source could make it hypersonic within one step.
  const gained = eachAxis(() => splat(0));
  eachSource((source) => source.raiseSpeeds(slot, slot, gained, (variable) => velocity[variable - VELOCITY]));
  if (
    laneBits(
      either(
        less(splat(0), excess),
        less(
          slowest,
          fold(DIM, (axis) => gained[axis], greatest),
        ),
      ),
    )
  )
    store<i32>(SEEN_HYPERSONIC, 1);
  if (!isHypersonic()) return;

  const low = (range: Range) => min(firstOf(range.low), lastOf(range.low));
  const high = (range: Range) => max(firstOf(range.high), lastOf(range.high));
  const spread = sumOf(
    VELOCITIES,
    (n) => (high(velocity[n]) - low(velocity[n])) * (high(velocity[n]) - low(velocity[n])),
  );
  const motion =
    spread +
    workAcross(
      slot,
      registers(VELOCITIES, (n) => max(-low(velocity[n]), high(velocity[n]))),
    );
  // A troubled cell may hold a strong shock, which has cold gas on one side alone.
  const cold = low(heat) < COLD_CELL * motion && (!subcells || high(heat) < WIDEST_RATIO * low(heat));
  store<f64>(current(slot), cold ? motion : 0, TIME_LEVEL_MOTION);
}

/** The square of the speed that sources exchange with gas of these speeds, as it crosses the cell. */
function workAcross(slot: usize, speeds: f64[]): f64 {
  const w = eachVariable((k) => (k >= VELOCITY && k < VELOCITY + VELOCITIES ? splat(speeds[k - VELOCITY]) : splat(0)));
  return firstOf(workAt(withCoefficients(w, slot, CELL_SUBCELLS >> 1, SUBCELLS)));
}

/** A state followed by the sources' coefficients in a cell's subcell, for a width `scale` times as large. It uses the start of the scratch. */
export function withCoefficients(w: State, slot: usize, subcell: i32, scale: f64): State {
  eachSource((source) => source.copyCoefficients(slot, 8 * subcell, scale, scratch, 8));
  return registers(VARIABLES + sources.COEFFICIENTS, (k) => (k < VARIABLES ? w[k] : splat(load<f64>(scratch, 8 * k))));
}

/** The same across a subcell. */
export function workAt(point: State): Lane {
  let work = splat(0);
  eachSource((source) => {
    work = add(work, source.workAcross(point));
  });
  return work;
}
