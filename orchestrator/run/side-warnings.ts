// Sides that did something other than what a user is likely to expect of them.

import { SIDE_NAMES } from "../axes.js";
import type { Delivery } from "../boundary/intakes.js";
import { inDigits } from "../problem/conditions/state.js";
import type { Solver } from "../stepping/solver.js";
import { DENSITY } from "../systems/state.js";

/** A supersonic inlet that is not choked delivers its mass to within 1%. */
const SUPERSONIC_SHARE = 0.95;
/** A subsonic inlet's flux also depends on the gas inside, so it may well differ by this much from its state's. */
const SUBSONIC_SHARE = 0.5;
/** Waves move mass to and fro through a subsonic side. Less than this share of the domain's mass is put down to them. */
const NOTABLE_SHARE = 0.1;
/** A stream that enters an open side from the start may rightly grow by this factor, as fronts move along the side. */
const STREAM_GROWTH = 2;

const brief = (mass: number): string => inDigits(mass, 4);

function choked(side: string, inlets: Delivery[]): string {
  const [prescribed, net, left] = (["prescribed", "entered", "left"] as const).map((key) =>
    inlets.reduce((sum, inlet) => sum + inlet[key], 0),
  );
  const backflow = left > 0 ? `, and ${brief(left)} left through it` : "";
  return (
    `the inlet on boundary.${side} is choked: a mass of ${brief(net + left)} entered, of the ${brief(prescribed)} that was prescribed${backflow}. ` +
    "The gas inside pushes back on it. Move the inlet upstream, or raise its ram pressure."
  );
}

function pouring(side: string, entered: number, initial: number): string {
  return (
    `gas pours in through boundary.${side}, which is an outflow: a mass of ${brief(entered)} entered, and the domain began with ${brief(initial)}. ` +
    'That gas only copies the gas inside. Make the side a "wall", give it a state or "inflow", or move it further out.'
  );
}

/** Sentences about the whole of a run so far, whichever invocations made it. */
export function sideWarnings(solver: Solver): string[] {
  const initial = solver.state().initialTotals[DENSITY];
  return solver.intakes.bySide(solver.time).flatMap(({ supersonic, subsonic, outflow }, k) => {
    const isChoked =
      (supersonic.prescribed > 0 && supersonic.entered < SUPERSONIC_SHARE * supersonic.prescribed) ||
      (subsonic.prescribed > NOTABLE_SHARE * initial && subsonic.entered < SUBSONIC_SHARE * subsonic.prescribed);
    const pours = outflow.entered > STREAM_GROWTH * outflow.prescribed + NOTABLE_SHARE * initial;
    return [
      ...(isChoked ? [choked(SIDE_NAMES[k], [supersonic, subsonic])] : []),
      ...(pours ? [pouring(SIDE_NAMES[k], outflow.entered, initial)] : []),
    ];
  });
}
