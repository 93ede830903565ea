// A subcell inside a contact holds two gases side by side, and not their mixture. Cooled as a mixture it would take a
// temperature that neither has, often near the peak of the cooling curve, and a moving contact would radiate the heat of
// the hot side away. So it is cooled as two phases at one pressure: the lightest and the heaviest gas in its cell and
// that cell's peers, in the shares that give its density.

import { eachAxis, overAxes, placeOf, power, SIDES } from "../../grid";
import {
  both,
  firstOf,
  greatest,
  half,
  LANE,
  Lane,
  laneBits,
  lastOf,
  least,
  less,
  magnitude,
  mul,
  pair,
  splat,
  sub,
} from "../../lanes";
import { CELL_SUBCELLS, SUBCELLS } from "../../memory/layout";
import { current, lowerBound, peerAcross, upperBound } from "../../memory/slots";
import * as system from "../../systems";
import { MASS, POSITIVES } from "../../systems/variables";
import { CONTACT_TOLERANCE, NOISE } from "../../tuning";
import { COOLED, COOLING_WORK, cooledFar, THETA } from "./law";

/** Replaces COOLED for such subcells, in the work space of two troubled cells whose packed state is at `state`. */
export function coolContactsAsPhases(a: usize, b: usize, state: usize, work: usize, time: Lane): void {
  const plane = CELL_SUBCELLS * LANE;
  const densityAt = (subcell: i32) => load<Lane>(state + subcell * LANE, MASS * plane);
  const phases = { low: pair(lightestAround(a), lightestAround(b)), high: pair(heaviestAround(a), heaviestAround(b)) };
  const own = registers(POSITIVES, (which) => ({
    low: pair(lowerBound(current(a), which), lowerBound(current(b), which)),
    high: pair(upperBound(current(a), which), upperBound(current(b), which)),
  }));
  const isobaric = system.isContact(own, CONTACT_TOLERANCE);
  for (let subcell = 0; laneBits(isobaric) && subcell < CELL_SUBCELLS; subcell++) {
    // In a contact, one subcell's step takes the density most of the way to the nearer phase. A resolved layer takes many.
    const rho = densityAt(subcell);
    const steps = eachAxis((axis) => {
      const place = placeOf(subcell, axis, SUBCELLS, DIM);
      const stride = power(SUBCELLS, axis);
      const below = magnitude(sub(rho, densityAt(subcell - i32(place > 0) * stride)));
      return greatest(below, magnitude(sub(rho, densityAt(subcell + i32(place < SUBCELLS - 1) * stride))));
    });
    const nearer = least(sub(rho, phases.low), sub(phases.high, rho));
    const mixed = laneBits(
      both(
        isobaric,
        both(
          less(mul(splat(NOISE), rho), nearer),
          less(
            half(nearer),
            overAxes((axis) => steps[axis]),
          ),
        ),
      ),
    );
    const at = work + subcell * COOLING_WORK;
    if (mixed & 1) coolPhases(at, firstOf(rho), firstOf(phases.low), firstOf(phases.high), firstOf(time));
    if (mixed & 2) coolPhases(at + 8, lastOf(rho), lastOf(phases.low), lastOf(phases.high), lastOf(time));
  }
}

function coolPhases(at: usize, rho: f64, light: f64, heavy: f64, time: f64): void {
  const p = rho * load<f64>(at, THETA);
  const heavyShare = (rho - light) / (heavy - light);
  const lost = (density: f64) => p - density * cooledFar(p / density, density * time);
  store<f64>(at, (p - heavyShare * lost(heavy) - (1 - heavyShare) * lost(light)) / rho, COOLED);
}

/** Cooling changes no bounds of the density, so other threads may be cooling the peers meanwhile. */
function lightestAround(slot: usize): f64 {
  let lightest = lowerBound(current(slot), 0);
  for (let side = 0; side < SIDES; side++) lightest = min(lightest, lowerBound(current(peerAcross(slot, side)), 0));
  return lightest;
}

function heaviestAround(slot: usize): f64 {
  let heaviest = upperBound(current(slot), 0);
  for (let side = 0; side < SIDES; side++) heaviest = max(heaviest, upperBound(current(peerAcross(slot, side)), 0));
  return heaviest;
}
