// Before a step, finds the cells that hold a jump. They are troubled without trying their polynomial, which would now
// and then pass with an overshoot just inside its allowance. Nothing smears that away, so it would add up.

import { DENSITY } from "../equations/variables";
import { isIsobaric } from "../equations/waves";
import { fromSide, lineStart, opposite, power } from "../grid";
import {
  add,
  choose,
  equal,
  gather,
  gatherBlock,
  greatest,
  LANE,
  LANES,
  Lane,
  laneBits,
  less,
  magnitude,
  mul,
  pair,
  splat,
  sub,
} from "../lanes";
import { emptyRange, include, Range, widthOf } from "../lanes/range";
import {
  A_CONTACT,
  A_JUMP,
  CELL_NODES,
  FACE_SUBCELLS,
  HELD_QUEUE,
  NODE_PLANE,
  SAME,
  SIDES,
  SLOT_HOLDS_JUMP,
  SUBCELL_PLANE,
  SUBCELLS,
} from "../layout";
import { current, eachDuePair, enqueue, kindOf, linkOf, nodesOf, peerAcross, scratch, subcellsOf } from "../slots";
import { boundsOf } from "./neighbourhood";
import { ORIGIN, PATCH_POINTS, PITCH } from "./patch";
import { AT_NODES, AT_SUBCELLS, POLYNOMIAL_SCRATCH, toSubcells } from "./polynomial";
import { DENSITY_RANGE, PRESSURE_RANGE } from "./survey";

/**
 * A cell holds a jump where the density's second difference is this share of its range, both over the subcells and two
 * more on each side. At 0.2 a contact that a shock has crossed is let go, and at 0.1 short waves of density are taken
 * for contacts, and squared. Sound is never steepened, so a weak shock can be held at less, before it rings.
 */
const CONTACT_BEND: f64 = 0.15;
const SHOCK_BEND: f64 = 0.1;
/** As a share of the value. Limiting smaller jumps would keep noise on the subcells, and on the finest level. */
export const LEAST_JUMP: f64 = 1e-3;
/** Sound is noisier. A shock of Mach 1.05 has twice this. */
const LEAST_SHOCK: f64 = 1e-2;

/** The density of two cells, with two layers from each neighbour of their level. Other places hold NaN, which ranges drop. */
const DENSITIES: i32 = POLYNOMIAL_SCRATCH;
export const JUMPS_SCRATCH: i32 = DENSITIES + PATCH_POINTS * LANE;

/** Looks at troubled cells and their neighbours, and queues those that hold a jump. */
export function findJumps(list: usize, count: i32): void {
  eachDuePair(list, count, isNearTrouble, screenPair);
}

function isNearTrouble(slot: usize): bool {
  let subcells = subcellsOf(current(slot));
  for (let side = 0; side < unrolled(SIDES); side++) subcells |= subcellsOf(current(peerAcross(slot, side)));
  store<i32>(slot, 0, SLOT_HOLDS_JUMP);
  return subcells !== 0;
}

function screenPair(a: usize, b: usize): void {
  const range = emptyRange();
  loadOwn(a, b, range);
  loadGhosts(a, b, range);
  const bend = largestBend();
  const own = (quantity: i32) => boundsOf(current(a), current(b), quantity);
  const isContact = isIsobaric(own(DENSITY_RANGE), own(PRESSURE_RANGE), 1);
  const share = choose(isContact, splat(CONTACT_BEND), splat(SHOCK_BEND));
  const held = laneBits(
    less(
      greatest(mul(share, widthOf(range)), mul(choose(isContact, splat(LEAST_JUMP), splat(LEAST_SHOCK)), range.low)),
      bend,
    ),
  );
  if (held & 1) hold(a, laneBits(isContact) & 1);
  if (held & 2 && b !== a) hold(b, laneBits(isContact) & 2);
}

function hold(slot: usize, isContact: i32): void {
  store<i32>(slot, isContact ? A_CONTACT : A_JUMP, SLOT_HOLDS_JUMP);
  enqueue(HELD_QUEUE, slot);
}

/** Gives `use` a reader of two slices' subcell densities, by their byte offset in a plane. */
function withDensities(sliceA: usize, sliceB: usize, use: (densityAt: (offset: i32) => Lane) => void): void {
  const subcellsA = subcellsOf(sliceA);
  const subcellsB = subcellsOf(sliceB);
  if (!subcellsA || !subcellsB) projectDensities(sliceA, sliceB);
  const fromA = subcellsA ? subcellsA + DENSITY * SUBCELL_PLANE : scratch + AT_SUBCELLS;
  const fromB = subcellsB ? subcellsB + DENSITY * SUBCELL_PLANE : scratch + AT_SUBCELLS + LANE - 8;
  const spreadA = subcellsA ? 1 : LANES;
  const spreadB = subcellsB ? 1 : LANES;
  use((offset) => gather(fromA + offset * spreadA, fromB + offset * spreadB));
}

function projectDensities(sliceA: usize, sliceB: usize): void {
  const plane = DENSITY * NODE_PLANE;
  gatherBlock(scratch + AT_NODES, nodesOf(sliceA) + plane, nodesOf(sliceB) + plane, CELL_NODES);
  toSubcells(scratch + AT_NODES, scratch + AT_SUBCELLS);
}

function loadOwn(a: usize, b: usize, range: Range): void {
  withDensities(current(a), current(b), (densityAt) => {
    for (let row = 0; row < FACE_SUBCELLS; row++) {
      const to = scratch + (ORIGIN + lineStart(0, row, SUBCELLS, PITCH)) * LANE;
      for (let i = 0; i < unrolled(SUBCELLS); i++) {
        const rho = densityAt(8 * (row * SUBCELLS + i));
        store<Lane>(to, rho, DENSITIES + i * LANE);
        include(range, rho);
      }
    }
  });
}

function loadGhosts(a: usize, b: usize, range: Range): void {
  const origin = scratch + DENSITIES + ORIGIN * LANE;
  for (let side = 0; side < unrolled(SIDES); side++) {
    const known = equal(pair(kindOf(linkOf(a, side)), kindOf(linkOf(b, side))), splat(SAME));
    withDensities(current(peerAcross(a, side)), current(peerAcross(b, side)), (densityAt) => {
      for (let position = 0; position < FACE_SUBCELLS; position++) {
        for (let depth = 0; depth < unrolled(2); depth++) {
          const rho = choose(
            known,
            densityAt(fromSide(opposite(side), depth, position, SUBCELLS, SUBCELLS)),
            splat(NaN),
          );
          store<Lane>(origin + LANES * fromSide(side, -1 - depth, position, SUBCELLS, PITCH), rho);
          include(range, rho);
        }
      }
    });
  }
}

/** The largest second difference along any axis. */
function largestBend(): Lane {
  let bend = splat(0);
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    const stride = power(PITCH, axis) * LANE;
    for (let line = 0; line < FACE_SUBCELLS; line++) {
      const first = scratch + (ORIGIN + lineStart(axis, line, SUBCELLS, PITCH)) * LANE;
      const rho = registers(PITCH, (i) => load<Lane>(first, DENSITIES + (i - 2) * stride));
      for (let i = 1; i < unrolled(PITCH - 1); i++) {
        bend = greatest(bend, magnitude(sub(add(rho[i - 1], rho[i + 1]), add(rho[i], rho[i]))));
      }
    }
  }
  return bend;
}
