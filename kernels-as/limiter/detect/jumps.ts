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
  scatter,
  splat,
  sub,
} from "../../lanes";
import { emptyRange, include, Range, widen, widthOf } from "../../lanes/range";
import {
  A_CONTACT,
  A_JUMP,
  AN_EDGE,
  CELL_NODES,
  FACE_SUBCELLS,
  NODE_PLANE,
  SAME,
  SLOT_CONTACT_RISE,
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
  tracerScale,
} from "../../memory/slots";
import { FLAGGED_QUEUE } from "../../memory/tables";
import * as system from "../../systems";
import { isSigned, WATCHED, watched } from "../../systems/state";
import { MASS, POSITIVES } from "../../systems/variables";
import { CONTACT_BEND, LEAST_JUMP, NOISE, SHARP_BEND, SHOCK_BEND } from "../../tuning";
import { ORIGIN, PATCH_POINTS, PITCH } from "../patch-grid";
import { boundsOf } from "./neighbourhood";
import { AT_NODES, AT_SUBCELLS, POLYNOMIAL_SCRATCH, toSubcells } from "./polynomial";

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

/** A cell holds a jump where a second difference exceeds a share of the range, both over its subcells and two more on each side. */
function screenPair(a: usize, b: usize): void {
  const range = loadValues(a, b, MASS, MASSES);
  const own = registers(POSITIVES, (which) => boundsOf(current(a), current(b), which));
  const isContact = system.isContact(own, 1);
  const share = choose(isContact, splat(CONTACT_BEND), splat(SHOCK_BEND));
  const floor = mul(choose(isContact, splat(LEAST_JUMP), splat(NOISE)), range.low);
  const bend = largestBend(scratch + MASSES);
  const hasJump = less(greatest(mul(share, widthOf(range)), floor), bend);
  const contact = both(hasJump, isContact);
  if (laneBits(contact)) {
    const around = boundsWithPeers(a, b, 0);
    scatter(a + SLOT_CONTACT_RISE, b + SLOT_CONTACT_RISE, widthOf(around));
    flag(a, b, both(contact, isSharp(bend, around)), A_CONTACT);
  }
  flag(a, b, hasJump, A_JUMP);
  for (let which = POSITIVES; which < unrolled(WATCHED); which++) screenCarried(a, b, which);
}

function boundsWithPeers(a: usize, b: usize, which: i32): Range {
  const around = boundsOf(current(a), current(b), which);
  for (let side = 0; side < SIDES; side++) {
    const peerA = peerAcross(a, side);
    const peerB = peerAcross(b, side);
    widen(around, boundsOf(current(peerA), current(peerB), which));
    // Three cells of degree 1 are narrower than a smooth layer, whose tail would then look sharp.
    if (DEGREE === 1)
      widen(around, boundsOf(current(peerAcross(peerA, side)), current(peerAcross(peerB, side)), which));
  }
  return around;
}

/** Looks for a jump of a fraction or of a signed variable, which the mass need not show. @inline */
function screenCarried(a: usize, b: usize, which: i32): void {
  const least = mul(splat(LEAST_JUMP), isSigned(which) ? gather(a + SLOT_SPEEDS, b + SLOT_SPEEDS) : tracerScale(which));
  const around = boundsWithPeers(a, b, which);
  const varies = less(half(least), widthOf(around));
  if (laneBits(varies)) {
    const range = loadValues(a, b, watched(which), PER_MASS);
    const bend = largestBend(scratch + PER_MASS);
    const hasJump = both(varies, less(greatest(mul(splat(CONTACT_BEND), widthOf(range)), least), bend));
    flag(a, b, hasJump, A_JUMP);
    if (!isSigned(which)) flag(a, b, both(hasJump, isSharp(bend, around)), AN_EDGE << (which - POSITIVES));
  }
}

/** Every exponential tail bends as much as a jump does, measured against its own range. Only a true jump does so against the range further out. */
function isSharp(bend: Lane, around: Range): Mask {
  return less(mul(splat(SHARP_BEND), widthOf(around)), bend);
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
