// The a posteriori checks of each candidate. docs/method.md draws them. No lane's result depends on the other's.

import { fold } from "../../grid";
import { add, both, choose, either, everywhere, LANE, Lane, laneBits, least, Mask, mul, splat, sub } from "../../lanes";
import { loadRange, Range, storeRange, union, widthOf } from "../../lanes/range";
import { BOUNDS, CELL_NODES, FAILED, PASSED, UPDATED } from "../../memory/layout";
import {
  ALL_LANES,
  candidate,
  eachDuePair,
  enqueue,
  scratch,
  setStage,
  stageOf,
  tracerScale,
} from "../../memory/slots";
import {
  DETECTOR,
  FAILED_QUEUE,
  OVERSHOOT,
  POSITIVITY,
  SHOCK_AWARE,
  STRICT,
  SUBCELL_OVERSHOOT,
} from "../../memory/tables";
import * as system from "../../systems";
import { isSigned, WATCHED } from "../../systems/state";
import { POSITIVES } from "../../systems/variables";
import { isCold } from "../../transfer/cold";
import { SLACK } from "../../tuning";
import { followAdiabat } from "../cold/polynomials";
import {
  ENTROPY_RANGE,
  findEntropyRange,
  positivesIn,
  rangeIn,
  rangePlace,
  SHEAR,
  SPEEDS,
  saveBounds,
  saveSpeeds,
  valuesOf,
} from "./extrema";
import { boundsAround } from "./neighbourhood";
import {
  AT_NODES,
  AT_SUBCELLS,
  checkFaces,
  checkNodes,
  checkSubcellsAndFaces,
  FACE_EXTREMA,
  loadPolynomials,
  lowestBetweenSubcells,
  NODE_EXTREMA,
  nodesProvePhysical,
  POLYNOMIAL_SCRATCH,
  SUBCELL_EXTREMA,
} from "./polynomial";
import { dipsLittle, forAverages, forPoints, keepsEntropy, staysWithin } from "./principles";
import { Smoothness, smoothnessOf } from "./smoothness";

/** The old bounds over a cell and its neighbours. */
const AROUND: i32 = POLYNOMIAL_SCRATCH;
export const DETECT_SCRATCH: i32 = AROUND + BOUNDS * LANE;

/** Checks each updated candidate, and queues those that fail. */
export function detect(list: usize, count: i32): void {
  eachDuePair(list, count, isDue, judgePair);
}

/** A cold candidate first takes the pressure of its adiabat, and fails at once if that shows a shock. Degree 1 cannot hold its kinetic energy. */
function isDue(slot: usize): bool {
  if (stageOf(slot) !== UPDATED) return false;
  if (!system.HAS_ENERGY) return true;
  if (!isCold(slot) || (DEGREE > 1 && followAdiabat(slot))) return true;
  judge(slot, false);
  return false;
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

/** Also saves the candidates' bounds and wave speeds. */
function admissible(a: usize, b: usize): Mask {
  const detector = load<i32>(DETECTOR);

  // 1. The nodes must be physical.
  loadPolynomials(a, b, candidate(a), candidate(b));
  let passed = checkNodes();
  if (!laneBits(passed)) return passed;
  saveSpeeds(scratch + NODE_EXTREMA, a, b);

  // 2. A smooth cell is spared the maximum principles. If no jump is near, it is spared the check for dips too.
  let smooth = everywhere(detector === POSITIVITY);
  let cannotDip = smooth;
  if (detector !== POSITIVITY) {
    const around = boundsAround(a, b, scratch + AROUND);
    if (detector === SHOCK_AWARE) {
      const each = registers(WATCHED, (which) => smoothnessOfWatched(a, b, which));
      passed = both(
        passed,
        allWatched((which) => each[which].continuous),
      );
      smooth = both(
        allWatched((which) => each[which].smooth),
        around.noTroubleOnOtherLevel,
      );
      // Beside a jump the range is the jump's, against which even a deep dip looks smooth.
      cannotDip = both(smooth, around.noJumpNearby);
    }
  }

  // 3. The subcell averages and the faces must be physical. In a smooth cell the nodes' ranges often prove that.
  let trusted = both(cannotDip, nodesProvePhysical(OVERSHOOT));
  // A cube's corners overshoot so far that the proof often fails for them alone. They are far fewer than its subcells.
  if (DIM > 2 && laneBits(trusted) !== ALL_LANES) {
    if (laneBits(both(cannotDip, nodesProvePhysical(SUBCELL_OVERSHOOT))) === ALL_LANES) trusted = checkFaces();
  }
  if (laneBits(trusted) !== ALL_LANES) {
    const physical = checkSubcellsAndFaces();
    passed = both(passed, either(trusted, both(physical, either(cannotDip, hasNoDips()))));
  }

  // 4. Any other cell must obey the maximum principles.
  if (laneBits(smooth)) widenNodalBounds();
  if (laneBits(smooth) !== ALL_LANES && laneBits(passed)) {
    findEntropyRange(scratch + AT_SUBCELLS, scratch + SUBCELL_EXTREMA);
    passed = both(passed, either(smooth, obeysPrinciples()));
    takeSubcellBoundsUnless(smooth);
  }
  saveBounds(scratch + NODE_EXTREMA, candidate(a), candidate(b));
  return passed;
}

function allWatched(holds: (which: i32) => Mask): Mask {
  return fold(WATCHED, holds, both);
}

/** A positive variable's size is the top of its range, a fraction's is its scale, and a signed variable's is the fastest wave. */
function sizeOf(which: i32, range: Range): Lane {
  if (which < POSITIVES) return range.high;
  return isSigned(which) ? load<Lane>(scratch + NODE_EXTREMA, SPEEDS) : tracerScale(which);
}

function smoothnessOfWatched(a: usize, b: usize, which: i32): Smoothness {
  const values = valuesOf(which, scratch + AT_NODES, CELL_NODES, scratch + NODE_EXTREMA);
  const range = union(rangeIn(AROUND, which), rangeIn(NODE_EXTREMA, which));
  if (which >= POSITIVES) return smoothnessOf(a, b, which, values, widthOf(range), sizeOf(which, range));
  const inShear = system.variationInShear(which, positivesIn(NODE_EXTREMA), load<Lane>(scratch + NODE_EXTREMA, SHEAR));
  return smoothnessOf(a, b, which, values, add(widthOf(range), inShear), sizeOf(which, range));
}

/** Whether the polynomial itself, which averages hide, has no deep dips or large ripples. @inline */
function hasNoDips(): Mask {
  const mayRipple = everywhere(load<i32>(DETECTOR) === STRICT);
  return allWatched((which) => {
    const between = which === 0 ? lowestBetweenSubcells() : splat(Infinity);
    const points = union(rangeIn(NODE_EXTREMA, which), rangeIn(FACE_EXTREMA, which));
    const old = rangeIn(AROUND, which);
    const ripplesLittle = either(mayRipple, staysWithin(which, points, old, sizeOf(which, old), forPoints()));
    return which < POSITIVES ? both(dipsLittle(points, between, old), ripplesLittle) : ripplesLittle;
  });
}

/** @inline */
function obeysPrinciples(): Mask {
  let kept = allWatched((which) => {
    const fresh = rangeIn(SUBCELL_EXTREMA, which);
    const old = rangeIn(AROUND, which);
    return staysWithin(which, fresh, old, sizeOf(which, old), forAverages());
  });
  if (load<i32>(DETECTOR) === STRICT) {
    const entropy = (extrema: i32) => loadRange(scratch + extrema + ENTROPY_RANGE);
    kept = both(kept, keepsEntropy(entropy(SUBCELL_EXTREMA), entropy(AROUND)));
  }
  return kept;
}

/** A smooth cell's bounds come from its nodes, which can miss an extremum. @inline */
function widenNodalBounds(): void {
  for (let which = 0; which < unrolled(WATCHED); which++) {
    const range = rangeIn(NODE_EXTREMA, which);
    const slack = mul(splat(SLACK), which < POSITIVES ? least(range.low, widthOf(range)) : widthOf(range));
    storeRange(scratch + NODE_EXTREMA + rangePlace(which), {
      low: sub(range.low, slack),
      high: add(range.high, slack),
    });
  }
}

/** @inline */
function takeSubcellBoundsUnless(smooth: Mask): void {
  for (let at = scratch, end = scratch + BOUNDS * LANE; at < end; at += LANE) {
    store<Lane>(at, choose(smooth, load<Lane>(at, NODE_EXTREMA), load<Lane>(at, SUBCELL_EXTREMA)), NODE_EXTREMA);
  }
}
