// The a posteriori checks. No lane's result depends on the other's.

import { DENSITY, WATCHED } from "../equations/variables";
import { add, both, choose, either, everywhere, LANE, Lane, laneBits, least, Mask, mul, splat, sub } from "../lanes";
import { loadRange, Range, storeRange, union, widthOf } from "../lanes/range";
import {
  BOUNDS,
  DETECTOR,
  FAILED,
  FAILED_QUEUE,
  OVERSHOOT,
  PASSED,
  POSITIVITY,
  SHOCK_AWARE,
  STRICT,
  SUBCELL_OVERSHOOT,
  UPDATED,
} from "../layout";
import { ALL_LANES, candidate, eachDuePair, enqueue, PLANE, scratch, setStage, stageOf } from "../slots";
import { boundsAround } from "./neighbourhood";
import {
  AT_NODES,
  AT_SUBCELLS,
  checkFaces,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_SURVEY,
  loadPolynomials,
  lowestBetweenSubcells,
  NODE_SURVEY,
  nodesProvePhysical,
  POLYNOMIAL_SCRATCH,
  SUBCELL_SURVEY,
} from "./polynomial";
import { dipsLittle, fractionStaysWithin, keepsEntropy, ripplesLittle, staysWithin } from "./principles";
import { smoothnessOf } from "./smoothness";
import {
  DENSITY_RANGE,
  ENTROPY_RANGE,
  fractionRange,
  POINT_VALUES,
  PRESSURE_RANGE,
  PRESSURES,
  SHEAR,
  saveBounds,
  saveSpeeds,
  surveyEntropy,
} from "./survey";

/** The old bounds over a cell and its neighbours. */
const AROUND: i32 = POLYNOMIAL_SCRATCH;
export const DETECT_SCRATCH: i32 = AROUND + BOUNDS * LANE;

/** A smooth cell's bounds come from its nodes, which can miss an extremum: they are widened by this share of the range. */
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
  loadPolynomials(a, b, candidate(a), candidate(b));
  let passed = checkNodes();
  if (!laneBits(passed)) return passed;
  saveSpeeds(scratch + NODE_SURVEY, a, b);

  let smooth = everywhere(detector === POSITIVITY);
  let cannotDip = smooth;
  if (detector !== POSITIVITY) {
    const around = boundsAround(a, b, scratch + AROUND);
    if (detector === SHOCK_AWARE) {
      const density = smoothnessOf(a, b, 0, scratch + AT_NODES + DENSITY * PLANE, wholeRange(DENSITY_RANGE), splat(0));
      // In a shear layer the pressure varies only by the error of the kinetic energy, which is as rough as it is small.
      const stress = mul(rangeIn(NODE_SURVEY, DENSITY_RANGE).low, load<Lane>(scratch + NODE_SURVEY, SHEAR));
      const pressure = smoothnessOf(a, b, 1, scratch + NODE_SURVEY + PRESSURES, wholeRange(PRESSURE_RANGE), stress);
      passed = both(passed, both(density.continuous, pressure.continuous));
      smooth = both(both(density.smooth, pressure.smooth), around.watched);
      for (let k = 0; k < unrolled(TRACERS); k++) {
        const values = scratch + NODE_SURVEY + PRESSURES + (1 + k) * POINT_VALUES;
        const tracer = smoothnessOf(a, b, 2 + k, values, wholeRange(fractionRange(k)), splat(0));
        passed = both(passed, tracer.continuous);
        smooth = both(smooth, tracer.smooth);
      }
      // Beside a jump the range is the jump's, against which even a deep dip looks smooth.
      cannotDip = both(smooth, around.sheltered);
    }
  }
  let trusted = both(cannotDip, nodesProvePhysical(OVERSHOOT));
  // A cube's corners overshoot so far that the proof often fails. They are far fewer than its subcells.
  if (DIM > 2 && laneBits(trusted) !== ALL_LANES) {
    if (laneBits(both(cannotDip, nodesProvePhysical(SUBCELL_OVERSHOOT))) === ALL_LANES) trusted = checkFaces();
  }
  if (laneBits(trusted) !== ALL_LANES) {
    const physical = checkSubcellsAndFaces();
    passed = both(passed, either(trusted, both(physical, either(cannotDip, isShallow()))));
  }

  if (laneBits(smooth)) widenNodalBounds();
  if (laneBits(smooth) !== ALL_LANES && laneBits(passed)) {
    surveyEntropy(scratch + AT_SUBCELLS, scratch + SUBCELL_SURVEY);
    passed = both(passed, either(smooth, keepsPrinciples()));
    takeSubcellBoundsUnless(smooth);
  }
  saveBounds(scratch + NODE_SURVEY, candidate(a), candidate(b));
  return passed;
}

function wholeRange(quantity: i32): Range {
  return union(rangeIn(AROUND, quantity), rangeIn(NODE_SURVEY, quantity));
}

/** @inline */
function isShallow(): Mask {
  const mayRipple = everywhere(load<i32>(DETECTOR) === STRICT);
  const shallow = (quantity: i32, between: Lane) => {
    const points = union(rangeIn(NODE_SURVEY, quantity), rangeIn(FACE_SURVEY, quantity));
    const old = rangeIn(AROUND, quantity);
    return both(dipsLittle(points, between, old), either(mayRipple, ripplesLittle(points, old)));
  };
  let passed = both(shallow(DENSITY_RANGE, lowestBetweenSubcells()), shallow(PRESSURE_RANGE, splat(Infinity)));
  for (let k = 0; k < unrolled(TRACERS); k++) {
    const points = union(rangeIn(NODE_SURVEY, fractionRange(k)), rangeIn(FACE_SURVEY, fractionRange(k)));
    passed = both(passed, either(mayRipple, fractionStaysWithin(points, rangeIn(AROUND, fractionRange(k)), 0.005)));
  }
  return passed;
}

/** @inline */
function keepsPrinciples(): Mask {
  const bounded = (quantity: i32) => staysWithin(rangeIn(SUBCELL_SURVEY, quantity), rangeIn(AROUND, quantity));
  let kept = both(bounded(DENSITY_RANGE), bounded(PRESSURE_RANGE));
  for (let k = 0; k < unrolled(TRACERS); k++) {
    kept = both(
      kept,
      fractionStaysWithin(rangeIn(SUBCELL_SURVEY, fractionRange(k)), rangeIn(AROUND, fractionRange(k)), 1e-3),
    );
  }
  if (load<i32>(DETECTOR) === STRICT) {
    kept = both(kept, keepsEntropy(rangeIn(SUBCELL_SURVEY, ENTROPY_RANGE), rangeIn(AROUND, ENTROPY_RANGE)));
  }
  return kept;
}

/** @inline */
function widenNodalBounds(): void {
  for (let which = 0; which < unrolled(WATCHED); which++) {
    const quantity = which === 0 ? DENSITY_RANGE : which === 1 ? PRESSURE_RANGE : fractionRange(which - 2);
    const range = rangeIn(NODE_SURVEY, quantity);
    const slack = mul(splat(NODAL_SLACK), which < 2 ? least(range.low, widthOf(range)) : widthOf(range));
    storeRange(scratch + NODE_SURVEY + quantity, { low: sub(range.low, slack), high: add(range.high, slack) });
  }
}

/** @inline */
function takeSubcellBoundsUnless(smooth: Mask): void {
  for (let at = scratch, end = scratch + BOUNDS * LANE; at < end; at += LANE) {
    store<Lane>(at, choose(smooth, load<Lane>(at, NODE_SURVEY), load<Lane>(at, SUBCELL_SURVEY)), NODE_SURVEY);
  }
}
