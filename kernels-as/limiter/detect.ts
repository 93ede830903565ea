// The a posteriori checks. Each comparison is written so that NaN fails it, and no lane's result depends on the other's.

import {
  add,
  both,
  choose,
  either,
  everywhere,
  gather,
  greatest,
  LANE,
  LANES,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  mul,
  pair,
  splat,
  sub,
} from "../lanes";
import {
  BOUNDS,
  COARSER,
  DETECTOR,
  FAILED,
  FAILED_QUEUE,
  FINER,
  LINK_KIND,
  LINK_NEIGHBOUR,
  LINK_SECOND,
  PASSED,
  POSITIVITY,
  SHOCK_AWARE,
  SIDES,
  SLICE_BOUNDS,
  SLOT_SEAMS,
  UPDATED,
} from "../layout";
import { ALL_LANES, candidate, current, enqueue, item, linkOf, nextAt, scratch, setStage, subcellsOf } from "../slots";
import {
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_SURVEY,
  lowestBetweenSubcells,
  NODE_SURVEY,
  POLYNOMIAL_SCRATCH,
  provenPhysical,
  SUBCELL_SURVEY,
} from "./polynomial";
import {
  ENTROPY_MAX,
  ENTROPY_MIN,
  logEntropy,
  P_MIN,
  RHO_MAX,
  RHO_MIN,
  saveBounds,
  saveSpeeds,
  surveyEntropy,
} from "./survey";

/** The old bounds over a cell and its neighbours. */
const AROUND: i32 = POLYNOMIAL_SCRATCH;
export const DETECT_SCRATCH: i32 = AROUND + BOUNDS * LANE;

/** The `shock-aware` detector trusts a neighbourhood whose greatest values are within these factors of its least. */
const CALM_PRESSURE: f64 = 1.1;
const CALM_DENSITY: f64 = 1.5;
const GENTLE_DENSITY: f64 = 1.25;
/** A calm cell's bounds come from its nodes, which can miss an extremum: they are widened by this share of the range. */
const NODAL_SLACK: f64 = 0.05;
const DEEPEST_DIP: f64 = 0.015;
const WIDEST_RATIO: f64 = 30;

/** Checks each updated candidate, and queues those that fail. */
export function detect(list: usize, count: i32): void {
  const due = 1 << UPDATED;
  for (let index = nextAt(due, list, 0, count); index < count; index = nextAt(due, list, index + 1, count)) {
    const a = item(list, index);
    if (LANES === 2) index = nextAt(due, list, index + 1, count);
    const b = index < count ? item(list, index) : a;
    const passed = laneBits(admissible(a, b));
    judge(a, (passed & 1) !== 0);
    if (b !== a) judge(b, (passed & 2) !== 0);
  }
}

/** @inline */
function judge(slot: usize, passed: bool): void {
  setStage(slot, passed ? PASSED : FAILED);
  if (!passed) enqueue(FAILED_QUEUE, slot);
}

/** Also saves the candidates' bounds and wave speeds. */
function admissible(a: usize, b: usize): Mask {
  const nodes = scratch + NODE_SURVEY;
  const subcells = scratch + SUBCELL_SURVEY;
  const around = scratch + AROUND;
  const detector = load<i32>(DETECTOR);
  let passed = checkNodes(candidate(a), candidate(b));
  if (!laneBits(passed)) return passed;
  saveSpeeds(nodes, a, b);

  let calm = everywhere(detector === POSITIVITY);
  const sheltered = detector === POSITIVITY ? calm : boundsAround(a, b, around);
  if (detector === SHOCK_AWARE) {
    calm = both(
      varyLess(around + P_MIN, nodes + P_MIN, CALM_PRESSURE),
      varyLess(around + RHO_MIN, nodes + RHO_MIN, CALM_DENSITY),
    );
  }
  // A subcell flux damps a polynomial's ripples less than its own flux does, so a troubled cell's neighbours may dip.
  let smooth = both(calm, sheltered);
  // So may a straight line, at the foot of a slope.
  if (DEGREE === 1 && detector === SHOCK_AWARE)
    smooth = both(smooth, varyLess(around + RHO_MIN, nodes + RHO_MIN, GENTLE_DENSITY));
  const trusted = both(smooth, provenPhysical());
  if (laneBits(trusted) !== ALL_LANES) {
    const physical = checkSubcellsAndFaces();
    const shallow = both(dipsLittle(RHO_MIN, lowestBetweenSubcells()), dipsLittle(P_MIN, splat(Infinity)));
    passed = both(passed, either(trusted, both(physical, either(smooth, shallow))));
  }

  if (laneBits(calm)) widenNodalBounds(nodes);
  if (laneBits(calm) !== ALL_LANES && laneBits(passed)) {
    surveyEntropy(scratch + AT_SUBCELLS, subcells);
    const bounded = both(
      staysWithin(subcells + RHO_MIN, around + RHO_MIN),
      staysWithin(subcells + P_MIN, around + P_MIN),
    );
    passed = both(passed, either(calm, both(bounded, keepsEntropy(subcells, around))));
    for (let at = 0; at < BOUNDS * LANE; at += LANE) {
      store<Lane>(nodes + at, choose(calm, load<Lane>(nodes + at), load<Lane>(subcells + at)));
    }
  }
  saveBounds(nodes, candidate(a), candidate(b));
  return passed;
}

/** The slice across a side, or the cell's own at the domain's edge. @inline */
function sliceAcross(slot: usize, side: i32, second: bool): usize {
  const link = linkOf(slot, side);
  const kind = load<i32>(link, LINK_KIND);
  if (kind > COARSER) return current(slot);
  return current(second && kind === FINER ? load<usize>(link, LINK_SECOND) : load<usize>(link, LINK_NEIGHBOUR));
}

/** Also tells whether none of the neighbours is troubled. @inline */
function boundsAround(a: usize, b: usize, around: usize): Mask {
  let troubledA = 0;
  let troubledB = 0;
  const bound = registers(splat(0));
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    bound[k] = gather(current(a) + SLICE_BOUNDS + 8 * k, current(b) + SLICE_BOUNDS + 8 * k);
  }
  const neighbours = DIM === 2 && load<i32>(a, SLOT_SEAMS) | load<i32>(b, SLOT_SEAMS) ? 2 * SIDES : SIDES;
  for (let index = 0; index < neighbours; index++) {
    const sliceA = sliceAcross(a, index & (SIDES - 1), index >= SIDES);
    const sliceB = sliceAcross(b, index & (SIDES - 1), index >= SIDES);
    troubledA |= i32(subcellsOf(sliceA) !== 0);
    troubledB |= i32(subcellsOf(sliceB) !== 0);
    for (let k = 0; k < unrolled(BOUNDS); k++) {
      const theirs = gather(sliceA + SLICE_BOUNDS + 8 * k, sliceB + SLICE_BOUNDS + 8 * k);
      bound[k] = k & 1 ? greatest(bound[k], theirs) : least(bound[k], theirs);
    }
  }
  for (let k = 0; k < unrolled(BOUNDS); k++) {
    store<Lane>(around, bound[k], k * LANE);
  }
  return less(pair(troubledA, troubledB), splat(1));
}

/** A range is the address of its least value, with the greatest in the next Lane. @inline */
function varyLess(old: usize, fresh: usize, factor: f64): Mask {
  const lowest = least(load<Lane>(old), load<Lane>(fresh));
  return less(greatest(load<Lane>(old, LANE), load<Lane>(fresh, LANE)), mul(splat(factor), lowest));
}

/** The maximum principle. The allowance below is capped by the minimum, or a strong contact's light side would dip. @inline */
function staysWithin(fresh: usize, old: usize): Mask {
  const lowest = load<Lane>(old);
  const highest = load<Lane>(old, LANE);
  const above = greatest(mul(splat(1e-4), highest), mul(splat(1e-3), sub(highest, lowest)));
  const below = least(above, mul(splat(1e-3), lowest));
  return both(less(sub(lowest, below), load<Lane>(fresh)), less(load<Lane>(fresh, LANE), add(highest, above)));
}

/**
 * Averages hide dips. So the polynomial must not fall far below the old minimum at its nodes and faces either,
 * nor span a ratio that lets it dip between those points.
 * @inline
 */
function dipsLittle(range: i32, between: Lane): Mask {
  const nodes = scratch + NODE_SURVEY + range;
  const faces = scratch + FACE_SURVEY + range;
  const lowest = least(load<Lane>(nodes), load<Lane>(faces));
  const highest = greatest(load<Lane>(nodes, LANE), load<Lane>(faces, LANE));
  const floor = mul(splat(1 - DEEPEST_DIP), load<Lane>(scratch + AROUND + range));
  return both(less(floor, least(lowest, between)), less(highest, mul(splat(WIDEST_RATIO), lowest)));
}

/** The minimum principle for entropy, in logarithms. @inline */
function keepsEntropy(fresh: usize, old: usize): Mask {
  const lowest = load<Lane>(old, ENTROPY_MIN);
  const range = sub(load<Lane>(old, ENTROPY_MAX), lowest);
  const allowance = add(splat(1e-4), mul(splat(1e-3), least(splat(1), range)));
  return less(sub(lowest, allowance), load<Lane>(fresh, ENTROPY_MIN));
}

/** @inline */
function widenNodalBounds(nodes: usize): void {
  for (let range = nodes + RHO_MIN; range <= nodes + P_MIN; range += P_MIN - RHO_MIN) {
    const lowest = load<Lane>(range);
    const slack = mul(splat(NODAL_SLACK), least(lowest, sub(load<Lane>(range, LANE), lowest)));
    store<Lane>(range, sub(lowest, slack));
    store<Lane>(range, add(load<Lane>(range, LANE), slack), LANE);
  }
  const entropy = logEntropy(load<Lane>(nodes, RHO_MAX), load<Lane>(nodes, P_MIN));
  store<Lane>(nodes, entropy, ENTROPY_MIN);
  store<Lane>(nodes, entropy, ENTROPY_MAX);
}
