// Cooling is split from the flow (Strang 1968): about half of a step's worth comes before the predictor, and the rest
// after the commit. It acts on the current state, at the nodes or, in a troubled cell, at the subcells.
// The first part takes a cell's hottest gas to its mean temperature over the step. So uniform gas has the same mean
// pressure on every level, however stiff its cooling.

import { COOLED, COOLING_WORK, coolAll, EXPOSURE, shareToMean, THETA } from "../equations/cooling";
import { primitive, specificVolume, totalEnergy } from "../equations/gas";
import { DENSITY, ENERGY, eachVariable, loadState, PRESSURE } from "../equations/variables";
import { power } from "../grid";
import {
  both,
  choose,
  div,
  everywhere,
  firstOf,
  gatherBlock,
  greatest,
  LANE,
  LANES,
  Lane,
  laneBits,
  lastOf,
  least,
  less,
  Mask,
  mul,
  mulAdd,
  pair,
  scatterBlock,
  splat,
  sub,
} from "../lanes";
import { emptyRange, include, Range, widthOf } from "../lanes/range";
import {
  BODY_KEPT,
  BODY_OWED,
  BODY_RADIATED,
  BOUNDS,
  CELL_SUBCELLS,
  DETECTOR,
  FAILED_QUEUE,
  NODE_PLANE,
  NODES,
  OVERSHOOT,
  SLICE_BOUNDS,
  STEP_DT,
  STRICT,
  SUBCELL_PLANE,
  SUBCELLS,
  UNPHYSICAL,
  VARIABLES,
} from "../layout";
import { completeSlices } from "../limiter/assess";
import { boundsOf } from "../limiter/neighbourhood";
import {
  AT_NODES,
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_SURVEY,
  loadPolynomials,
  NODE_SURVEY,
  POLYNOMIAL_SCRATCH,
  SUBCELL_SURVEY,
} from "../limiter/polynomial";
import { PRESSURE_RANGE, surveyEntropy } from "../limiter/survey";
import {
  ALL_LANES,
  bodyOf,
  current,
  eachDuePair,
  eachPair,
  enqueue,
  item,
  nodesOf,
  PLANE,
  scratch,
  subcellsOf,
} from "../slots";
import { projectCell } from "../transfer/cells";
import { eachWeighted } from "../transfer/radial";

/** Cooling at the nodes is checked in full once it could take this share of the least pressure from a point between. */
const UNEVEN: f64 = 0.05;
/** Between its nodes, a cooled polynomial must keep this share of their least pressure. */
const DEEPEST_TROUGH: f64 = 0.5;

/** Cooling leaves p this share of the energy. In fast gas, less would drown in the errors of the kinetic energy. */
const LEAST_HEAT: f64 = 1e-10;

export const COOL_SCRATCH: i32 = POLYNOMIAL_SCRATCH + COOLING * CELL_SUBCELLS * COOLING_WORK;

/** What cooling did to two cells. */
interface Cooled {
  /** Of the step. */
  share: Lane;
  /** The share of its pressure that each point kept. */
  kept: Range;
  radiated: Lane;
}

/** Cools cells for their part of a step. It queues those whose polynomial cannot follow, and leaves them as they were. */
export function cool(list: usize, count: i32): void {
  if (!COOLING) return;
  eachDuePair(list, count, (slot) => subcellsOf(current(slot)) !== 0, coolSubcells);
  eachDuePair(list, count, (slot) => subcellsOf(current(slot)) === 0, coolNodes);
}

/** Cools those on their subcells, once they have blocks for them. */
export function coolQueued(list: usize, count: i32): void {
  if (!COOLING) return;
  for (let index = 0; index < count; index++) projectCell(item(list, index), subcellsOf(current(item(list, index))));
  eachPair(list, count, coolSubcells);
}

/** Cools a packed state where it lies. */
function coolPoints(a: usize, b: usize, state: usize, size: i32): Cooled {
  const plane = power(size, DIM) * LANE;
  const work = scratch + POLYNOMIAL_SCRATCH;
  const end = work + power(size, DIM) * COOLING_WORK;
  const thetas = emptyRange();
  let lightest = splat(Infinity);
  for (let at = state, to = work; to < end; at += LANE, to += COOLING_WORK) {
    const q = loadState(at, 0, plane);
    const theta = mul(primitive(q)[PRESSURE], specificVolume(q));
    store<Lane>(to, theta, THETA);
    include(thetas, theta);
    lightest = least(lightest, q[DENSITY]);
  }
  const first = shareNow(a, firstOf(thetas.high), firstOf(lightest));
  const share = pair(first, b === a ? first : shareNow(b, lastOf(thetas.high), lastOf(lightest)));
  const time = mul(share, splat(load<f64>(STEP_DT)));
  for (let at = state, to = work; to < end; at += LANE, to += COOLING_WORK) {
    store<Lane>(to, mul(load<Lane>(at, DENSITY * plane), time), EXPOSURE);
  }
  coolAll(work, power(size, DIM), thetas);
  const kept = emptyRange();
  let radiated = splat(0);
  eachWeighted(a, b, size, (point, weight) => {
    const q = loadState(state + point * LANE, 0, plane);
    const w = primitive(q);
    const theta = load<Lane>(work + point * COOLING_WORK, THETA);
    const coldest = least(theta, mul(splat(LEAST_HEAT), mul(q[ENERGY], specificVolume(q))));
    const after = greatest(coldest, load<Lane>(work + point * COOLING_WORK, COOLED));
    const cooler = eachVariable((k) => (k === PRESSURE ? mul(q[DENSITY], after) : w[k]));
    const energy = choose(less(after, theta), totalEnergy(cooler), q[ENERGY]);
    store<Lane>(state + point * LANE, energy, ENERGY * plane);
    include(kept, div(after, theta));
    radiated = mulAdd(weight, sub(q[ENERGY], energy), radiated);
  });
  return { share, kept, radiated };
}

/** The share of the step to cool for. */
function shareNow(slot: usize, theta: f64, rho: f64): f64 {
  const owed = load<f64>(bodyOf(slot), BODY_OWED);
  return owed > 0 ? owed : shareToMean(theta, rho * load<f64>(STEP_DT));
}

/** Notes in a cell's body what one lane holds. */
function book(slot: usize, result: Cooled, pick: (x: Lane) => f64): void {
  const body = bodyOf(slot);
  store<f64>(body, load<f64>(body, BODY_RADIATED) + pick(result.radiated), BODY_RADIATED);
  const rest = 1 - pick(result.share);
  store<f64>(body, load<f64>(body, BODY_OWED) > 0 ? 0 : rest, BODY_OWED);
  store<f64>(body, pick(result.kept.high), BODY_KEPT);
}

function coolSubcells(a: usize, b: usize): void {
  const subcellsA = subcellsOf(current(a));
  const subcellsB = subcellsOf(current(b));
  const packed = scratch + AT_SUBCELLS;
  gatherBlock(packed, subcellsA, subcellsB, VARIABLES * CELL_SUBCELLS);
  const result = coolPoints(a, b, packed, SUBCELLS);
  const energy = ENERGY * SUBCELL_PLANE;
  scatterBlock(packed + LANES * energy, subcellsA + energy, subcellsB + energy, CELL_SUBCELLS);
  book(a, result, firstOf);
  if (b !== a) book(b, result, lastOf);
  if (laneBits(completeSlices(a, b, current(a), current(b))) !== ALL_LANES) store<usize>(UNPHYSICAL, a);
}

function coolNodes(a: usize, b: usize): void {
  loadPolynomials(a, b, current(a), current(b));
  const result = coolPoints(a, b, scratch + AT_NODES, NODES);
  const old = boundsOf(current(a), current(b), PRESSURE_RANGE);
  const pressure = { low: mul(old.low, result.kept.low), high: mul(old.high, result.kept.high) };
  const risk = mul(mul(load<Lane>(OVERSHOOT), widthOf(result.kept)), old.high);
  // Only `strict` keeps the entropy's range, which scaling would not give.
  const even = laneBits(both(less(risk, mul(splat(UNEVEN), pressure.low)), everywhere(load<i32>(DETECTOR) !== STRICT)));
  const passed = even === ALL_LANES ? even : even | laneBits(holdsUp());
  for (let lane = 0; lane < unrolled(LANES); lane++) {
    const slot = lane ? b : a;
    const pick = (x: Lane) => (lane ? lastOf(x) : firstOf(x));
    if (lane === 0 || b !== a) {
      if (!((passed >> lane) & 1)) enqueue(FAILED_QUEUE, slot);
      else {
        keepNodes(slot, lane, !((even >> lane) & 1), pick(pressure.low), pick(pressure.high));
        book(slot, result, pick);
      }
    }
  }
}

/** Whether the loaded polynomials are physical, with no deep trough of pressure. It surveys their subcells. */
function holdsUp(): Mask {
  const physical = both(checkNodes(), checkSubcellsAndFaces());
  surveyEntropy(scratch + AT_SUBCELLS, scratch + SUBCELL_SURVEY);
  const lowest = (survey: i32) => load<Lane>(scratch + survey, PRESSURE_RANGE);
  const between = least(lowest(SUBCELL_SURVEY), lowest(FACE_SURVEY));
  return both(physical, less(mul(splat(DEEPEST_TROUGH), lowest(NODE_SURVEY)), between));
}

/** Stores one lane's energy and bounds: those of the survey if it had one, or else this range of pressure. */
function keepNodes(slot: usize, lane: i32, surveyed: bool, low: f64, high: f64): void {
  const own = scratch + 8 * lane;
  const energy = nodesOf(current(slot)) + ENERGY * NODE_PLANE;
  for (let at = 0; at < NODE_PLANE; at += 8)
    store<f64>(energy + at, load<f64>(own + LANES * at, AT_NODES + ENERGY * PLANE));
  const bounds = current(slot) + SLICE_BOUNDS;
  store<f64>(bounds, low, PRESSURE_RANGE / LANES);
  store<f64>(bounds, high, PRESSURE_RANGE / LANES + 8);
  for (let k = 0; surveyed && k < BOUNDS; k++) store<f64>(bounds + 8 * k, load<f64>(own + k * LANE, SUBCELL_SURVEY));
}
