// Where a part of a side holds several conditions within a step, each counts for its share of the area and the time.

import { axisOf, highOf } from "../axes.js";
import type { Kind } from "../problem/conditions/patch.js";
import type { Probe } from "../sampling/sampler.js";
import { DENSITY, newState, VELOCITY } from "../systems/state.js";
import type { System } from "../systems/system.js";

/** The conditions are averaged in four groups. Supersonic inflow is kept apart from other states, which would slow and heat it. */
const GROUPS: Kind[] = ["wall", "outflow", "state", "state"];
const [SLOW, FAST] = [2, 3];

/** What the kernels take for one point of a side. */
export class Blend {
  /** The main condition, which lies outside for all but `share` of the point. */
  kind: Kind = "state";
  readonly state: Float64Array;
  /** The share of a second state, whose flux the kernels find on its own. */
  share = 0;
  /** Whether that state enters faster than its own waves. */
  supersonic = false;
  readonly entering: Float64Array;
  /** The length of the sums of all groups. */
  readonly length: number;
  /** A group's sums are its share, its weight, and a state. */
  private readonly stride: number;
  private readonly velocity: number;
  private readonly inwards: number;

  constructor(
    private readonly side: number,
    private readonly system: System,
  ) {
    [this.state, this.entering] = [newState(system), newState(system)];
    this.stride = 2 + system.length;
    this.length = GROUPS.length * this.stride;
    this.velocity = VELOCITY[axisOf(side)];
    this.inwards = 1 - 2 * highOf(side);
  }

  private groupOf({ kind, state }: Probe): number {
    if (kind !== "state") return GROUPS.indexOf(kind);
    return this.inwards * state[this.velocity] >= this.system.signalSpeed(state, axisOf(this.side)) ? FAST : SLOW;
  }

  /** Takes one probe for the whole point, where the data are smooth. */
  take(probe: Probe): this {
    this.kind = probe.kind;
    this.supersonic = this.groupOf(probe) === FAST;
    this.share = this.supersonic ? 1 : 0;
    for (let k = 0; k < this.state.length; k++) this.state[k] = this.entering[k] = probe.state[k];
    return this;
  }

  /**
   * Writes a probe's terms of the sums. Subsonic states are weighted by their mass, and supersonic ones by their mass
   * flux. So the mean of supersonic states carries their mass, momentum and tracers exactly, and is supersonic too.
   */
  terms(probe: Probe, out: Float64Array): void {
    const { state } = probe;
    const group = this.groupOf(probe);
    const at = group * this.stride;
    const weight = state[DENSITY] * (group === FAST ? this.inwards * state[this.velocity] : 1);
    out.fill(0);
    out[at] = 1;
    out[at + 1] = weight;
    for (let k = 0; k < this.state.length; k++)
      out[at + 2 + k] = this.system.isPerMass(k) ? state[k] * weight : state[k];
  }

  /** Takes the means of `terms`. A point has room for two groups, so any further group counts towards the main one. */
  mix(sums: Float64Array): this {
    const shareOf = (group: number): number => sums[group * this.stride];
    const apart = shareOf(FAST) > 0 ? FAST : shareOf(SLOW) > 0 ? SLOW : -1;
    let main = apart;
    for (let group = 0; group < GROUPS.length; group++) {
      if (group !== apart && shareOf(group) > (main === apart ? 0 : shareOf(main))) main = group;
    }
    this.kind = GROUPS[main];
    this.supersonic = apart === FAST;
    if (this.kind === "state") this.meanOf(main, sums, this.state);
    if (apart >= 0) this.meanOf(apart, sums, this.entering);
    this.share = apart < 0 || (apart === SLOW && main === SLOW) ? 0 : shareOf(apart);
    return this;
  }

  private meanOf(group: number, sums: Float64Array, out: Float64Array): void {
    const at = group * this.stride;
    const [share, weight] = [sums[at], sums[at + 1]];
    for (let k = 0; k < this.state.length; k++) out[k] = sums[at + 2 + k] / (this.system.isPerMass(k) ? weight : share);
    if (group === FAST) out[DENSITY] = weight / (share * this.inwards * out[this.velocity]);
  }
}
