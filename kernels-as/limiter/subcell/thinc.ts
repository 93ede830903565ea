// Contact steepening by THINC (Xiao, Honma and Kono 2005), laid along the contact's normal (after Ii and others 2012).
// Between the least and the greatest neighbour, a and b, a subcell's density is taken to be
//
//     rho(s) = a + (b − a) K e^(2βs) / (1 + K e^(2βs)),        K = (g e^β − 1) / (e^β − g),   g = e^(β (2C − 1)),
//
// where s is the distance from its centre along the normal, in subcells, and K keeps its average at a + (b − a) C.

import { axisOf, eachAxis, fold, isHigh, overAxes, SIDES, tangent } from "../../grid";
import {
  add,
  both,
  choose,
  div,
  either,
  gather,
  greatest,
  half,
  Lane,
  laneBits,
  least,
  less,
  Mask,
  magnitude,
  mul,
  mulAdd,
  pair,
  root,
  splat,
  sub,
} from "../../lanes";
import { include, Range, union, widthOf } from "../../lanes/range";
import { A_CONTACT, SLOT_CONTACT_RISE } from "../../memory/layout";
import { ownersOf, peerAcross, scratch } from "../../memory/slots";
import { geometry } from "../../sources";
import { Stencil } from "../../sources/subcells";
import * as system from "../../systems";
import { MASS, POSITIVES, positive, VELOCITY } from "../../systems/variables";
import { BETA, CONTACT_TOLERANCE, FLOOR, RIPPLE_SHARE, TAIL_SHARE } from "../../tuning";
import { eachStencil, edgeAt, PROFILE, PROFILES, subcellCourants } from "./profiles";

/** A number as a fraction, which spares a division. */
interface Ratio {
  above: Lane;
  below: Lane;
}

/** Padé's approximant of order 4 to e^x, within 2% for |x| < 4. Negating x inverts it to the bit. */
function pade(x: Lane): Ratio {
  const square = mul(x, x);
  const even = mulAdd(square, mulAdd(square, splat(1.0 / 1680), splat(3.0 / 28)), splat(1));
  const odd = mul(x, mulAdd(square, splat(1.0 / 84), splat(0.5)));
  return { above: add(even, odd), below: sub(even, odd) };
}

export function rangeOverNeighbours(w: Stencil, k: i32): Range {
  const along = (axis: i32) => ({
    low: least(w.low[axis][k], w.high[axis][k]),
    high: greatest(w.low[axis][k], w.high[axis][k]),
  });
  return fold(DIM, along, union);
}

function gradientOf(w: Stencil, k: i32): Lane[] {
  return eachAxis((axis) => sub(w.high[axis][k], w.low[axis][k]));
}

function lengthOf(vector: Lane[]): Lane {
  return DIM === 1 ? magnitude(vector[0]) : root(overAxes((axis) => mul(vector[axis], vector[axis])));
}

/** Whether a variable rises through the subcell in one direction, by enough of its `scale`. */
export function risesThrough(w: Stencil, k: i32, scale: Lane): Mask {
  const range = rangeOverNeighbours(w, k);
  const rise = widthOf(range);
  // The subcell must lie between its neighbours by more than round-off, by which those along a planar contact differ.
  const margin = mul(splat(1e-9), rise);
  const between = both(less(add(range.low, margin), w.centre[k]), less(w.centre[k], sub(range.high, margin)));
  const rises = both(between, less(mul(splat(FLOOR), scale), rise));
  return DIM === 1 ? rises : both(rises, less(half(rise), lengthOf(gradientOf(w, k))));
}

/** Whether the mass per volume does so, and the system takes the variations for a contact. */
function isInContact(w: Stencil): Mask {
  const positives = registers(POSITIVES, (which) => rangeOverNeighbours(w, positive(which)));
  for (let which = 1; which < unrolled(POSITIVES); which++) include(positives[which], w.centre[positive(which)]);
  return both(system.isContact(positives, CONTACT_TOLERANCE), risesThrough(w, MASS, positives[0].low));
}

/**
 * A rise that is a tiny share of the `whole` contact's is a ripple, such as a slow shock leaves. If it were steepened it
 * would last for ever, and spread. But the contact's own tail lies close to one end of its rise, and must be steepened.
 */
function isNoRipple(w: Stencil, whole: Lane): Mask {
  const range = rangeOverNeighbours(w, MASS);
  const nearest = least(sub(w.centre[MASS], range.low), sub(range.high, w.centre[MASS]));
  const rise = widthOf(range);
  return either(less(mul(splat(RIPPLE_SHARE), whole), rise), less(nearest, mul(splat(TAIL_SHARE), rise)));
}

function cellOwning(slot: usize, owner: i32): usize {
  return owner ? peerAcross(slot, owner - 1) : slot;
}

/** A variable's mean on each side, after half a step of advection. */
export function steepenedEdges(w: Stencil, variable: i32, courant: Lane[]): Lane[] {
  const beta = splat(BETA);
  const range = rangeOverNeighbours(w, variable);
  const rise = widthOf(range);
  const filled = div(sub(w.centre[variable], range.low), rise);
  const g = pade(mul(beta, sub(add(filled, filled), splat(1))));
  const top = pade(beta);
  const k = {
    above: greatest(splat(0), sub(mul(g.above, top.above), mul(g.below, top.below))),
    below: greatest(splat(0), sub(mul(g.below, top.above), mul(g.above, top.below))),
  };
  const shareAt = (twiceBetaS: Lane) => {
    const e = pade(twiceBetaS);
    const heavy = mul(k.above, e.above);
    return div(heavy, add(heavy, mul(k.below, e.below)));
  };

  // The normal, times β. Along a diagonal the neighbours are nearer to the contact, so b − a is less, and the same β
  // would let it spread. Measuring halfway to the largest component makes up for that, and keeps a disc round.
  const gradient = gradientOf(w, variable);
  const largest = fold(DIM, (axis) => magnitude(gradient[axis]), greatest);
  const scale = div(beta, half(add(largest, lengthOf(gradient))));
  const normal = eachAxis((axis) => mul(scale, gradient[axis]));
  const travel = overAxes((axis) => mul(normal[axis], mul(courant[axis], w.centre[VELOCITY + axis])));
  return registers(SIDES, (side) => {
    const axis = axisOf(side);
    const middle = sub(isHigh(side) ? normal[axis] : sub(splat(0), normal[axis]), travel);
    // Two Gauss points along each of the side's axes.
    const meanOver = (axes: i32, centre: Lane): Lane => {
      if (axes === 0) return shareAt(centre);
      const reach = mul(splat(1.0 / sqrt<f64>(3)), normal[tangent(axis, axes - 1)]);
      return half(add(meanOver(axes - 1, sub(centre, reach)), meanOver(axes - 1, add(centre, reach))));
    };
    return mulAdd(rise, meanOver(DIM - 1, middle), range.low);
  });
}

/** Whether the cell that a subcell belongs to is among the `ownersOf` a jump. Two cells that share a face then steepen alike, and so conserve. @inline */
export function isOwnedBy(ownersA: i32, ownersB: i32, owner: i32): Mask {
  return less(splat(0), pair((ownersA >> owner) & 1, (ownersB >> owner) & 1));
}

/** Replaces the density on the edges of the profiles that lie in a contact. */
export function steepenContacts(a: usize, b: usize): void {
  const ownersA = ownersOf(a, A_CONTACT);
  const ownersB = ownersOf(b, A_CONTACT);
  if (!(ownersA | ownersB)) return;
  const courant = subcellCourants();
  const profiles = scratch + PROFILES;
  eachStencil((index, owner, w) => {
    let inContact = both(isOwnedBy(ownersA, ownersB, owner), isInContact(w));
    if (laneBits(inContact)) {
      const whole = gather(cellOwning(a, owner) + SLOT_CONTACT_RISE, cellOwning(b, owner) + SLOT_CONTACT_RISE);
      inContact = both(inContact, isNoRipple(w, whole));
    }
    if (laneBits(inContact)) {
      const profile = profiles + index * PROFILE;
      const edge = (side: i32, k: i32) => load<Lane>(profile, edgeAt(side, k));
      const edges = steepenedEdges(w, MASS, courant);
      const spreading = overAxes((axis) =>
        mul(courant[axis], sub(edge(2 * axis + 1, VELOCITY + axis), edge(2 * axis, VELOCITY + axis))),
      );
      const compression = geometry.dilute(sub(splat(1), half(spreading)), w.centre, courant);
      for (let side = 0; side < unrolled(SIDES); side++) {
        store<Lane>(profile, choose(inContact, mul(compression, edges[side]), edge(side, MASS)), edgeAt(side, MASS));
      }
    }
  });
}
