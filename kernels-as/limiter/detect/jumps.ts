// Before a step, flags the cells that hold a jump. They go to the subcells without trying their polynomial. That would
// now and then pass with an overshoot just inside its allowance, and such overshoots add up, since nothing smears them.

import { fromSide, lineStart, opposite, power, SIDES } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  equal,
  gather,
  gatherBlock,
  greatest,
  half,
  LANE,
  LANES,
  Lane,
  laneBits,
  less,
  Mask,
  magnitude,
  mul,
  pair,
  splat,
  sub,
} from "../../lanes";
import { emptyRange, include, Range, widen, widthOf } from "../../lanes/range";
import {
  A_CONTACT,
  A_JUMP,
  A_WEAK_CONTACT,
  AN_EDGE,
  CELL_NODES,
  FACE_SUBCELLS,
  NODE_PLANE,
  SAME,
  SLOT_HOLDS_JUMP,
  SLOT_SPEEDS,
  SUBCELL_PLANE,
  SUBCELLS,
} from "../../memory/layout";
import {
  current,
  eachDuePair,
  enqueue,
  holdsJump,
  kindOf,
  linkOf,
  nodesOf,
  peerAcross,
  scratch,
  subcellsOf,
} from "../../memory/slots";
import { FLAGGED_QUEUE } from "../../memory/tables";
import * as system from "../../systems";
import { isSigned, WATCHED, watched } from "../../systems/state";
import { MASS, POSITIVES } from "../../systems/variables";
import { ORIGIN, PATCH_POINTS, PITCH } from "../patch-grid";
import { boundsOf } from "./neighbourhood";
import { AT_NODES, AT_SUBCELLS, POLYNOMIAL_SCRATCH, toSubcells } from "./polynomial";

/**
 * A cell holds a jump where a second difference of its mass per volume exceeds a share of the range. Both are taken over
 * its subcells and two more on each side. For contacts, a share of 0.2 misses one that a shock has crossed, and 0.1 takes
 * short entropy waves for contacts, and squares them. Shocks are never steepened, so they can be flagged at 0.1.
 */
const CONTACT_BEND: f64 = 0.15;
const SHOCK_BEND: f64 = 0.1;
/** The least jump that is flagged, as a share of the value. With less, noise would stay on the subcells and on the finest level. */
export const LEAST_JUMP: f64 = 1e-3;
/** The same for shocks, since acoustic noise is larger. A shock of Mach 1.05 has twice this. */
const LEAST_SHOCK: f64 = 1e-2;
/** Beside a relative jump of this size, THINC leaves ripples alone. They are then under 2% of the jump. */
const STRONG_JUMP: f64 = 0.2;

/** The mass per volume on two patches. Ghosts that have no neighbour of the same level hold NaN, which ranges ignore. */
const MASSES: i32 = POLYNOMIAL_SCRATCH;
/** The same for one quantity per unit mass. */
const PER_MASS: i32 = MASSES + PATCH_POINTS * LANE;
export const JUMPS_SCRATCH: i32 = PER_MASS + PATCH_POINTS * LANE;

/** Looks at troubled cells and their neighbours, and queues those that hold a jump. */
export function flagJumps(list: usize, count: i32): void {
  eachDuePair(list, count, isNearTrouble, screenPair);
}

function isNearTrouble(slot: usize): bool {
  let subcells = subcellsOf(current(slot));
  for (let side = 0; side < unrolled(SIDES); side++) subcells |= subcellsOf(current(peerAcross(slot, side)));
  store<i32>(slot, 0, SLOT_HOLDS_JUMP);
  return subcells !== 0;
}

function screenPair(a: usize, b: usize): void {
  const range = loadValues(a, b, MASS, MASSES);
  const own = registers(POSITIVES, (which) => boundsOf(current(a), current(b), which));
  const isContact = system.isContact(own, 1);
  const share = choose(isContact, splat(CONTACT_BEND), splat(SHOCK_BEND));
  const floor = mul(choose(isContact, splat(LEAST_JUMP), splat(LEAST_SHOCK)), range.low);
  const hasJump = less(greatest(mul(share, widthOf(range)), floor), largestBend(scratch + MASSES));
  const contact = both(hasJump, isContact);
  if (laneBits(contact)) {
    const around = boundsWithPeers(a, b, 0);
    flag(a, b, contact, A_CONTACT);
    flag(a, b, both(contact, less(widthOf(around), mul(splat(STRONG_JUMP), around.low))), A_WEAK_CONTACT);
  }
  flag(a, b, hasJump, A_JUMP);
  for (let which = POSITIVES; which < unrolled(WATCHED); which++) screenCarried(a, b, which);
}

function boundsWithPeers(a: usize, b: usize, which: i32): Range {
  const around = boundsOf(current(a), current(b), which);
  for (let side = 0; side < SIDES; side++) {
    widen(around, boundsOf(current(peerAcross(a, side)), current(peerAcross(b, side)), which));
  }
  return around;
}

/** Looks for a jump of a fraction or of a signed variable, which the mass need not show. @inline */
function screenCarried(a: usize, b: usize, which: i32): void {
  const least = mul(splat(LEAST_JUMP), isSigned(which) ? gather(a + SLOT_SPEEDS, b + SLOT_SPEEDS) : splat(1));
  const varies = less(half(least), widthOf(boundsWithPeers(a, b, which)));
  if (laneBits(varies)) {
    const range = loadValues(a, b, watched(which), PER_MASS);
    const threshold = greatest(mul(splat(CONTACT_BEND), widthOf(range)), least);
    const kind = isSigned(which) ? A_JUMP : AN_EDGE << (which - POSITIVES);
    flag(a, b, both(varies, less(threshold, largestBend(scratch + PER_MASS))), kind);
  }
}

/** @inline */
function flag(a: usize, b: usize, where: Mask, kind: i32): void {
  if (laneBits(where) & 1) mark(a, kind);
  if (laneBits(where) & 2) mark(b, kind);
}

function mark(slot: usize, kind: i32): void {
  if (!holdsJump(slot)) enqueue(FLAGGED_QUEUE, slot);
  store<i32>(slot, load<i32>(slot, SLOT_HOLDS_JUMP) | kind, SLOT_HOLDS_JUMP);
}

/** Gives `use` a reader of one variable at two time levels' subcells, by their byte offset in a plane. */
function withSubcells(
  timeLevelA: usize,
  timeLevelB: usize,
  variable: i32,
  use: (valueAt: (offset: i32) => Lane) => void,
): void {
  const subcellsA = subcellsOf(timeLevelA);
  const subcellsB = subcellsOf(timeLevelB);
  if (!subcellsA || !subcellsB) projectVariable(timeLevelA, timeLevelB, variable);
  const fromA = subcellsA ? subcellsA + variable * SUBCELL_PLANE : scratch + AT_SUBCELLS;
  const fromB = subcellsB ? subcellsB + variable * SUBCELL_PLANE : scratch + AT_SUBCELLS + LANE - 8;
  const spreadA = subcellsA ? 1 : LANES;
  const spreadB = subcellsB ? 1 : LANES;
  use((offset) => gather(fromA + offset * spreadA, fromB + offset * spreadB));
}

function projectVariable(timeLevelA: usize, timeLevelB: usize, variable: i32): void {
  const plane = variable * NODE_PLANE;
  gatherBlock(scratch + AT_NODES, nodesOf(timeLevelA) + plane, nodesOf(timeLevelB) + plane, CELL_NODES);
  toSubcells(scratch + AT_NODES, scratch + AT_SUBCELLS);
}

/** Fills MASSES or PER_MASS, and returns its range. */
function loadValues(a: usize, b: usize, variable: i32, patch: i32): Range {
  const range = emptyRange();
  const origin = scratch + ORIGIN * LANE;
  const keep = (at: usize, value: Lane) => {
    const kept = patch === MASSES ? value : div(value, load<Lane>(at, MASSES));
    store<Lane>(at, kept, patch);
    include(range, kept);
  };
  withSubcells(current(a), current(b), variable, (valueAt) => {
    for (let row = 0; row < FACE_SUBCELLS; row++) {
      const to = origin + lineStart(0, row, SUBCELLS, PITCH) * LANE;
      for (let i = 0; i < unrolled(SUBCELLS); i++) keep(to + i * LANE, valueAt(8 * (row * SUBCELLS + i)));
    }
  });
  for (let side = 0; side < unrolled(SIDES); side++) {
    const isKnown = equal(pair(kindOf(linkOf(a, side)), kindOf(linkOf(b, side))), splat(SAME));
    withSubcells(current(peerAcross(a, side)), current(peerAcross(b, side)), variable, (valueAt) => {
      for (let position = 0; position < FACE_SUBCELLS; position++) {
        for (let depth = 0; depth < unrolled(2); depth++) {
          const value = valueAt(fromSide(opposite(side), depth, position, SUBCELLS, SUBCELLS));
          keep(
            origin + LANES * fromSide(side, -1 - depth, position, SUBCELLS, PITCH),
            choose(isKnown, value, splat(NaN)),
          );
        }
      }
    });
  }
  return range;
}

/** The largest second difference along any axis. */
function largestBend(patch: usize): Lane {
  let bend = splat(0);
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(PITCH, axis) * LANE;
    for (let line = 0; line < FACE_SUBCELLS; line++) {
      const first = patch + (ORIGIN + lineStart(axis, line, SUBCELLS, PITCH)) * LANE - 2 * stride;
      const values = registers(PITCH, (i) => load<Lane>(first, i * stride));
      for (let i = 1; i < unrolled(PITCH - 1); i++) {
        bend = greatest(bend, magnitude(sub(add(values[i - 1], values[i + 1]), add(values[i], values[i]))));
      }
    }
  }
  return bend;
}
