// Tracers on the subcells. A tracer's flux is the flux of mass times an edge's fraction (Larrouturou 1991). So a fraction
// stays within bounds if the fractions on the edges do, and so does that of the gas which stays in the subcell.

import { axisOf, eachAxis, fold, isHigh, overAxes, SIDES } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  everywhere,
  greatest,
  half,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  magnitude,
  mul,
  mulAdd,
  splat,
  sub,
} from "../../lanes";
import { include, Range, union, widthOf } from "../../lanes/range";
import { AN_EDGE } from "../../memory/layout";
import { ownersOf, scratch } from "../../memory/slots";
import { SLOPE, THINC, USE_UPWIND_SOLVER } from "../../memory/tables";
import { Stencil } from "../../sources/subcells";
import * as system from "../../systems";
import { eachVariable, State } from "../../systems/state";
import { MASS, TRACER, VELOCITY } from "../../systems/variables";
import { eachStencil, edgeAt, PROFILE, PROFILES, subcellCourants } from "./profiles";
import { isOwnedBy, rangeOverNeighbours, risesThrough, steepenedEdges } from "./thinc";

/** The flux of mass is only estimated here, so the gas that leaves is overestimated by this factor. */
const MARGIN: f64 = 1.1;
/** Tracers that sum to more than this overlap, so their sum is not bounded. A polynomial may overshoot 1 by less than this. */
const MOST_SUM: f64 = 1.02;

/** Steepens the tracers' edges as contacts are, and bounds all their profiles. */
export function shapeFractions(a: usize, b: usize): void {
  if (load<i32>(SLOPE) === THINC) {
    for (let tracer = 0; tracer < TRACERS; tracer++) steepenEdges(a, b, tracer);
  }
  const courant = subcellCourants();
  const profiles = scratch + PROFILES;
  eachStencil((index, _owner, w) => {
    const ranges = registers(TRACERS, (k) => rangeOver(w, TRACER + k));
    // Where all are uniform, nothing below would change a bit.
    if (
      laneBits(
        less(
          splat(0),
          fold(TRACERS, (k) => widthOf(ranges[k]), greatest),
        ),
      )
    ) {
      boundEdges(profiles + index * PROFILE, w, ranges, courant);
    }
  });
}

function steepenEdges(a: usize, b: usize, tracer: i32): void {
  const ownersA = ownersOf(a, AN_EDGE << tracer);
  const ownersB = ownersOf(b, AN_EDGE << tracer);
  if (!(ownersA | ownersB)) return;
  const courant = subcellCourants();
  const profiles = scratch + PROFILES + tracer * LANE;
  eachStencil((index, owner, w) => {
    const own = withTracerFirst(w, tracer);
    const inEdge = both(isOwnedBy(ownersA, ownersB, owner), risesThrough(own, TRACER, splat(1)));
    if (laneBits(inEdge)) {
      const profile = profiles + index * PROFILE;
      const fractions = steepenedEdges(own, TRACER, courant);
      for (let side = 0; side < unrolled(SIDES); side++) {
        const linear = load<Lane>(profile, edgeAt(side, TRACER));
        store<Lane>(profile, choose(inEdge, fractions[side], linear), edgeAt(side, TRACER));
      }
    }
  });
}

/** The stencil with one tracer in the place of the first, so that the same code serves each. */
function withTracerFirst(w: Stencil, tracer: i32): Stencil {
  const moved = (point: State) => {
    let fraction = point[TRACER];
    for (let k = 1; k < unrolled(TRACERS); k++)
      fraction = choose(everywhere(k === tracer), point[TRACER + k], fraction);
    return eachVariable((k) => (k === TRACER ? fraction : point[k]));
  };
  return {
    centre: moved(w.centre),
    low: eachAxis((axis) => moved(w.low[axis])),
    high: eachAxis((axis) => moved(w.high[axis])),
  };
}

function rangeOver(w: Stencil, k: i32): Range {
  return union(rangeOverNeighbours(w, k), { low: w.centre[k], high: w.centre[k] });
}

function sumOfFractions(point: State): Lane {
  return fold(TRACERS, (k) => point[TRACER + k], add);
}

/** The range of the fractions' sum over the stencil. */
function rangeOfSum(w: Stencil): Range {
  const sums = { low: sumOfFractions(w.centre), high: sumOfFractions(w.centre) };
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    include(sums, sumOfFractions(w.low[axis]));
    include(sums, sumOfFractions(w.high[axis]));
  }
  return sums;
}

/** The mass that leaves through each side in the step, per volume. */
function massesLeaving(profile: usize, w: State, courant: Lane[]): Lane[] {
  const diffuses = everywhere(!load<i32>(USE_UPWIND_SOLVER));
  const fastest = system.fastestWaves(w);
  return registers(SIDES, (side) => {
    const axis = axisOf(side);
    const u = mul(splat(isHigh(side) ? 1 : -1), load<Lane>(profile, edgeAt(side, VELOCITY + axis)));
    const speed = greatest(splat(0), choose(diffuses, half(add(fastest[axis], u)), u));
    return mul(mul(splat(MARGIN), courant[axis]), mul(load<Lane>(profile, edgeAt(side, MASS)), speed));
  });
}

function boundEdges(profile: usize, w: Stencil, ranges: Range[], courant: Lane[]): void {
  // Tracers that make up all of the gas must go on doing so. Those whose sum is at most 1 must not come to exceed 1.
  const sums = rangeOfSum(w);
  const sum = sumOfFractions(w.centre);
  const most = greatest(splat(1), sums.high);
  const whole = both(less(splat(1 - 1e-9), sums.low), less(sums.high, splat(1 + 1e-9)));
  const couldExceed = less(
    splat(1 - 1e-9),
    fold(TRACERS, (k) => ranges[k].high, add),
  );
  const coupled = TRACERS > 1 ? both(couldExceed, less(sums.high, splat(MOST_SUM))) : everywhere(false);
  const masses = massesLeaving(profile, w.centre, courant);
  const staying = greatest(
    splat(0),
    sub(
      w.centre[MASS],
      overSides((side) => masses[side]),
    ),
  );

  // 1. Each edge's excess over the subcell, within the stencil's range.
  const excesses = registers(SIDES, (side) => {
    const edge = registers(TRACERS, (k) =>
      least(ranges[k].high, greatest(ranges[k].low, load<Lane>(profile, edgeAt(side, TRACER + k)))),
    );
    const total = fold(TRACERS, (k) => edge[k], add);
    const scale =
      TRACERS > 1
        ? choose(coupled, div(choose(whole, sum, most), choose(whole, total, greatest(most, total))), splat(1))
        : splat(1);
    return registers(TRACERS, (k) => sub(mul(scale, edge[k]), w.centre[TRACER + k]));
  });

  // 2. The share of those excesses that keeps the gas which stays behind within the range too, to round-off.
  const carried = registers(TRACERS, (k) => overSides((side) => mul(masses[side], excesses[side][k])));
  const shareFor = (reach: Lane, wanted: Lane) => {
    const room = mulAdd(staying, reach, mul(splat(1e-12), w.centre[MASS]));
    return div(room, greatest(room, wanted));
  };
  const shares = registers(TRACERS, (k) => {
    const fraction = w.centre[TRACER + k];
    const reach = choose(less(splat(0), carried[k]), sub(fraction, ranges[k].low), sub(ranges[k].high, fraction));
    return shareFor(reach, magnitude(carried[k]));
  });
  const leftBehind = sub(
    splat(0),
    fold(TRACERS, (k) => carried[k], add),
  );
  const common = least(
    fold(TRACERS, (k) => shares[k], least),
    shareFor(sub(most, sum), leftBehind),
  );
  for (let k = 0; k < unrolled(TRACERS); k++) {
    const share = TRACERS > 1 ? choose(coupled, common, shares[k]) : shares[k];
    for (let side = 0; side < unrolled(SIDES); side++) {
      store<Lane>(profile, mulAdd(share, excesses[side][k], w.centre[TRACER + k]), edgeAt(side, TRACER + k));
    }
  }
}

/** Opposite sides are added first, so that a mirror image keeps every bit. */
function overSides(term: (side: i32) => Lane): Lane {
  return overAxes((axis) => add(term(2 * axis), term(2 * axis + 1)));
}
