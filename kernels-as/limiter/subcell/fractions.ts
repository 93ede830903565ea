// Tracers on the subcells. A tracer's flux is the flux of mass times an edge's fraction (Larrouturou 1991). So a fraction
// stays within bounds if the fractions on the edges do, and so does that of the gas which stays in the subcell.
//
// The host lists the sets of tracers that sum to 1 in the data, or to at most 1 (orchestrator/sampling/composition.ts).
// The same argument holds for the sum over each set, as long as all its members are limited by one common share.

import { axisOf, eachAxis, fold, isHigh, overAxes, SIDES } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  either,
  equal,
  everywhere,
  greatest,
  half,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  magnitude,
  mul,
  mulAdd,
  splat,
  sub,
} from "../../lanes";
import { Range, union, widthOf } from "../../lanes/range";
import { AN_EDGE } from "../../memory/layout";
import { entry, ownersOf, scratch } from "../../memory/slots";
import {
  SET_ADJUSTED,
  SET_BYTES,
  SET_IS_WHOLE,
  SET_LINKED,
  SET_MEMBERS,
  SLOPE,
  THINC,
  TRACER_SCALES,
  TRACER_SET_COUNT,
  TRACER_SETS,
  USE_UPWIND_SOLVER,
} from "../../memory/tables";
import { Stencil } from "../../sources/subcells";
import * as system from "../../systems";
import { eachVariable, State } from "../../systems/state";
import { MASS, TRACER, VELOCITY } from "../../systems/variables";
import { OUTFLOW_MARGIN } from "../../tuning";
import { eachStencil, edgeAt, PROFILE, PROFILES, subcellCourants } from "./profiles";
import { isOwnedBy, rangeOverNeighbours, risesThrough, steepenedEdges } from "./thinc";

/** A fraction may leave its range by this share of its scale, so that round-off does not limit it. */
const ROUND_OFF: f64 = 1e-12;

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
    const inEdge = both(isOwnedBy(ownersA, ownersB, owner), risesThrough(own, TRACER, scaleOfTracer(tracer)));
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

/** @inline */
function scaleOfTracer(tracer: i32): Lane {
  return load<Lane>(entry(TRACER_SCALES, tracer));
}

/** The mass that leaves through each side in the step, per volume. */
function massesLeaving(profile: usize, w: State, courant: Lane[]): Lane[] {
  const diffuses = everywhere(!load<i32>(USE_UPWIND_SOLVER));
  const fastest = system.fastestWaves(w);
  return registers(SIDES, (side) => {
    const axis = axisOf(side);
    const u = mul(splat(isHigh(side) ? 1 : -1), load<Lane>(profile, edgeAt(side, VELOCITY + axis)));
    const speed = greatest(splat(0), choose(diffuses, half(add(fastest[axis], u)), u));
    return mul(mul(splat(OUTFLOW_MARGIN), courant[axis]), mul(load<Lane>(profile, edgeAt(side, MASS)), speed));
  });
}

/** A subcell's fractions, as they are being bounded. */
interface Fractions {
  centre: Lane[];
  ranges: Range[];
  /** For each side, each edge's excess over the subcell's own fraction. */
  excesses: Lane[][];
  /** The share of each tracer's excesses that it keeps. */
  shares: Lane[];
  /** The mass that leaves through each side and the mass that stays, as shares of the subcell's. */
  leaving: Lane[];
  staying: Lane;
}

function boundEdges(profile: usize, w: Stencil, ranges: Range[], courant: Lane[]): void {
  const masses = massesLeaving(profile, w.centre, courant);
  const perMass = div(splat(1), w.centre[MASS]);
  const leaving = registers(SIDES, (side) => mul(masses[side], perMass));
  const left = overSides((side) => leaving[side]);
  const centre = registers(TRACERS, (k) => w.centre[TRACER + k]);

  // 1. Each edge lies within the stencil's range.
  const excesses = registers(SIDES, (side) =>
    registers(TRACERS, (k) => {
      const edge = load<Lane>(profile, edgeAt(side, TRACER + k));
      return sub(least(ranges[k].high, greatest(ranges[k].low, edge)), centre[k]);
    }),
  );
  const shares = registers(TRACERS, () => splat(1));
  const fractions = { centre, ranges, excesses, shares, leaving, staying: greatest(splat(0), sub(splat(1), left)) };

  // 2. The edges of each set have the right sum.
  eachSet((set) => balanceEdges(set, w, fractions));

  // 3. The gas that stays behind lies within the range too, and has the right sums.
  for (let k = 0; k < unrolled(TRACERS); k++) {
    const carried = overSides((side) => mul(leaving[side], fractions.excesses[side][k]));
    const reach = choose(less(splat(0), carried), sub(centre[k], ranges[k].low), sub(ranges[k].high, centre[k]));
    fractions.shares[k] = shareWithin(mul(fractions.staying, reach), magnitude(carried), scaleOfTracer(k));
  }
  eachSet((set) => limitTogether(set, w, fractions));

  for (let k = 0; k < unrolled(TRACERS); k++) {
    for (let side = 0; side < unrolled(SIDES); side++) {
      const edge = mulAdd(fractions.shares[k], fractions.excesses[side][k], centre[k]);
      store<Lane>(profile, edge, edgeAt(side, TRACER + k));
    }
  }
}

/** The share of a wanted change for which there is room. */
function shareWithin(room: Lane, wanted: Lane, scale: Lane): Lane {
  const allowed = mulAdd(splat(ROUND_OFF), scale, room);
  return div(allowed, greatest(allowed, wanted));
}

function eachSet(visit: (set: usize) => void): void {
  if (TRACERS > 1) {
    for (let index = 0; index < load<i32>(TRACER_SET_COUNT); index++) visit(TRACER_SETS + index * SET_BYTES);
  }
}

/** @inline */
function holds(tracers: i32, tracer: i32): Mask {
  return everywhere(((tracers >> tracer) & 1) !== 0);
}

function sumOver(tracers: i32, term: (tracer: i32) => Lane): Lane {
  const terms = registers(TRACERS, term);
  return fold(TRACERS, (k) => choose(holds(tracers, k), terms[k], splat(0)), add);
}

/** How far a set's sum may rise above the subcell's own. A polynomial may have left a neighbour's sum a little above 1. */
function headroomOf(set: usize, w: Stencil): Lane {
  const sumAt = (point: State) => sumOver(load<i32>(set, SET_MEMBERS), (k) => point[TRACER + k]);
  const around = fold(DIM, (axis) => greatest(sumAt(w.low[axis]), sumAt(w.high[axis])), greatest);
  const headroom = greatest(splat(0), sub(greatest(splat(1), around), sumAt(w.centre)));
  return choose(everywhere(load<i32>(set, SET_IS_WHOLE) !== 0), splat(0), headroom);
}

/** A rise of the sum is a fault for any set, and a fall only for one that makes up all of the gas. */
function faultOf(set: usize, rise: Lane): Lane {
  return choose(everywhere(load<i32>(set, SET_IS_WHOLE) !== 0), rise, greatest(splat(0), rise));
}

/**
 * Takes the surplus of each edge's sum from the members that the set may adjust, in proportion to the room that each has
 * within its range. So a trace element gives only a trace.
 */
function balanceEdges(set: usize, w: Stencil, f: Fractions): void {
  const adjusted = load<i32>(set, SET_ADJUSTED);
  const headroom = headroomOf(set, w);
  for (let side = 0; side < unrolled(SIDES); side++) {
    const rise = sumOver(load<i32>(set, SET_MEMBERS), (k) => f.excesses[side][k]);
    const surplus = faultOf(set, sub(rise, headroom));
    const rooms = registers(TRACERS, (k) => {
      const end = choose(less(splat(0), surplus), f.ranges[k].low, f.ranges[k].high);
      return choose(holds(adjusted, k), sub(sub(end, f.centre[k]), f.excesses[side][k]), splat(0));
    });
    const room = magnitude(fold(TRACERS, (k) => rooms[k], add));
    const used = choose(less(magnitude(surplus), room), div(magnitude(surplus), room), splat(1));
    const taken = choose(equal(surplus, splat(0)), splat(0), used);
    for (let k = 0; k < unrolled(TRACERS); k++) f.excesses[side][k] = mulAdd(taken, rooms[k], f.excesses[side][k]);
  }
}

/**
 * Gives the tracers that are linked to a set their least share, wherever its sum could go wrong. That share also removes
 * any surplus which the adjusted members had no room for.
 */
function limitTogether(set: usize, w: Stencil, f: Fractions): void {
  const members = load<i32>(set, SET_MEMBERS);
  const linked = load<i32>(set, SET_LINKED);
  const headroom = headroomOf(set, w);
  const rises = registers(SIDES, (side) => sumOver(members, (k) => f.excesses[side][k]));
  const carried = overSides((side) => mul(f.leaving[side], rises[side]));
  const onEdges = fold(SIDES, (side) => magnitude(faultOf(set, rises[side])), greatest);
  const ofSum = least(
    shareWithin(headroom, onEdges, splat(1)),
    shareWithin(mul(f.staying, headroom), sub(splat(0), carried), splat(1)),
  );
  const common = fold(TRACERS, (k) => choose(holds(linked, k), least(ofSum, f.shares[k]), ofSum), least);
  const mostRise = sumOver(members, (k) => sub(f.ranges[k].high, f.centre[k]));
  const isAtRisk = either(
    everywhere(load<i32>(set, SET_IS_WHOLE) !== 0),
    less(add(headroom, splat(ROUND_OFF)), mostRise),
  );
  for (let k = 0; k < unrolled(TRACERS); k++) {
    f.shares[k] = choose(both(isAtRisk, holds(linked, k)), common, f.shares[k]);
  }
}

/** Opposite sides are added first, so that a mirror image keeps every bit. */
function overSides(term: (side: i32) => Lane): Lane {
  return overAxes((axis) => add(term(2 * axis), term(2 * axis + 1)));
}
