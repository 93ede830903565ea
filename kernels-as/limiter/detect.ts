// The a posteriori checks. No lane's result depends on the other's.

import { logEntropy } from "../equations/gas";
import {
  add,
  both,
  choose,
  either,
  everywhere,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  mul,
  splat,
  sub,
} from "../lanes";
import { loadRange, Range, storeRange, union, widthOf } from "../lanes/range";
import { BOUNDS, DETECTOR, FAILED, FAILED_QUEUE, PASSED, POSITIVITY, SHOCK_AWARE, UPDATED } from "../layout";
import { ALL_LANES, candidate, eachDuePair, enqueue, scratch, setStage, stageOf } from "../slots";
import { boundsAround } from "./neighbourhood";
import {
  AT_SUBCELLS,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_SURVEY,
  lowestBetweenSubcells,
  NODE_SURVEY,
  nodesProvePhysical,
  POLYNOMIAL_SCRATCH,
  SUBCELL_SURVEY,
} from "./polynomial";
import { dipsLittle, keepsEntropy, staysWithin } from "./principles";
import { DENSITY_RANGE, ENTROPY_RANGE, PRESSURE_RANGE, saveBounds, saveSpeeds, surveyEntropy } from "./survey";

/** The old bounds over a cell and its neighbours. */
const AROUND: i32 = POLYNOMIAL_SCRATCH;
export const DETECT_SCRATCH: i32 = AROUND + BOUNDS * LANE;

/** The `shock-aware` detector trusts a neighbourhood whose greatest values are within these factors of its least. */
const CALM_PRESSURE: f64 = 1.1;
const CALM_DENSITY: f64 = 1.5;
const GENTLE_DENSITY: f64 = 1.25;
/** A calm cell's bounds come from its nodes, which can miss an extremum: they are widened by this share of the range. */
const NODAL_SLACK: f64 = 0.05;

/** Checks each updated candidate, and queues those that fail. */
export function detect(list: usize, count: i32): void {
  eachDuePair(list, count, (slot) => stageOf(slot) === UPDATED, judgePair);
}

function judgePair(a: usize, b: usize): void {
  const passed = laneBits(admissible(a, b));
  judge(a, (passed & 1) !== 0);
  if (b !== a) judge(b, (passed & 2) !== 0);
}

function judge(slot: usize, passed: bool): void {
  setStage(slot, passed ? PASSED : FAILED);
  if (!passed) enqueue(FAILED_QUEUE, slot);
}

function rangeIn(survey: i32, quantity: i32): Range {
  return loadRange(scratch + survey + quantity);
}

/** Also saves the candidates' bounds and wave speeds. */
function admissible(a: usize, b: usize): Mask {
  const detector = load<i32>(DETECTOR);
  let passed = checkNodes(candidate(a), candidate(b));
  if (!laneBits(passed)) return passed;
  saveSpeeds(scratch + NODE_SURVEY, a, b);

  let calm = everywhere(detector === POSITIVITY);
  let cannotDip = calm;
  if (detector !== POSITIVITY) {
    const sheltered = boundsAround(a, b, scratch + AROUND);
    if (detector === SHOCK_AWARE) {
      calm = both(variesLess(PRESSURE_RANGE, CALM_PRESSURE), variesLess(DENSITY_RANGE, CALM_DENSITY));
      // A subcell flux damps a polynomial's ripples less than its own flux does, so a troubled cell's neighbours may dip.
      cannotDip = both(calm, sheltered);
      // So may a straight line, at the foot of a slope.
      if (DEGREE === 1) cannotDip = both(cannotDip, variesLess(DENSITY_RANGE, GENTLE_DENSITY));
    }
  }
  const trusted = both(cannotDip, nodesProvePhysical());
  if (laneBits(trusted) !== ALL_LANES) {
    const physical = checkSubcellsAndFaces();
    passed = both(passed, either(trusted, both(physical, either(cannotDip, isShallow()))));
  }

  if (laneBits(calm)) widenNodalBounds();
  if (laneBits(calm) !== ALL_LANES && laneBits(passed)) {
    surveyEntropy(scratch + AT_SUBCELLS, scratch + SUBCELL_SURVEY);
    passed = both(passed, either(calm, keepsPrinciples()));
    takeSubcellBoundsUnless(calm);
  }
  saveBounds(scratch + NODE_SURVEY, candidate(a), candidate(b));
  return passed;
}

/** @inline */
function variesLess(quantity: i32, factor: f64): Mask {
  const range = union(rangeIn(AROUND, quantity), rangeIn(NODE_SURVEY, quantity));
  return less(range.high, mul(splat(factor), range.low));
}

/** @inline */
function isShallow(): Mask {
  const shallow = (quantity: i32, between: Lane) =>
    dipsLittle(
      union(rangeIn(NODE_SURVEY, quantity), rangeIn(FACE_SURVEY, quantity)),
      between,
      rangeIn(AROUND, quantity),
    );
  return both(shallow(DENSITY_RANGE, lowestBetweenSubcells()), shallow(PRESSURE_RANGE, splat(Infinity)));
}

/** @inline */
function keepsPrinciples(): Mask {
  const bounded = (quantity: i32) => staysWithin(rangeIn(SUBCELL_SURVEY, quantity), rangeIn(AROUND, quantity));
  const entropy = keepsEntropy(rangeIn(SUBCELL_SURVEY, ENTROPY_RANGE), rangeIn(AROUND, ENTROPY_RANGE));
  return both(both(bounded(DENSITY_RANGE), bounded(PRESSURE_RANGE)), entropy);
}

/** @inline */
function widenNodalBounds(): void {
  const widened = (quantity: i32) => {
    const range = rangeIn(NODE_SURVEY, quantity);
    const slack = mul(splat(NODAL_SLACK), least(range.low, widthOf(range)));
    return { low: sub(range.low, slack), high: add(range.high, slack) };
  };
  const density = widened(DENSITY_RANGE);
  const pressure = widened(PRESSURE_RANGE);
  const entropy = logEntropy(density.high, pressure.low);
  storeRange(scratch + NODE_SURVEY + DENSITY_RANGE, density);
  storeRange(scratch + NODE_SURVEY + PRESSURE_RANGE, pressure);
  storeRange(scratch + NODE_SURVEY + ENTROPY_RANGE, { low: entropy, high: entropy });
}

/** @inline */
function takeSubcellBoundsUnless(calm: Mask): void {
  for (let at = scratch, end = scratch + BOUNDS * LANE; at < end; at += LANE) {
    store<Lane>(at, choose(calm, load<Lane>(at, NODE_SURVEY), load<Lane>(at, SUBCELL_SURVEY)), NODE_SURVEY);
  }
}
