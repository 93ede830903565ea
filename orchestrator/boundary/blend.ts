// Where a part of a side holds several conditions within a step, each counts for its share of the area and the time.

import { axisOf, highOf } from "../axes.js";
import type { Kind } from "../problem/conditions/patch.js";
import type { Probe } from "../sampling/sampler.js";
import { DENSITY, newState, VELOCITY } from "../systems/state.js";
import type { System } from "../systems/system.js";

/** States that enter faster than sound are averaged apart from the others, which would slow and heat them. */
const GROUPS: Kind[] = ["wall", "outflow", "state", "state"];
const [SLOW, FAST] = [2, 3];

/** What the kernels take for one point of a side. */
export class Blend {
  /** What lies outside, for all but `share` of the point. */
  kind: Kind = "state";
  readonly state: Float64Array;
  /** The rest: a state whose flux the kernels find apart. */
  share = 0;
  readonly entering: Float64Array;
  /** Of the sums of all groups. */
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

  /** For a point that stands for smooth data. */
  take(probe: Probe): this {
    this.kind = probe.kind;
    this.share = this.groupOf(probe) === FAST ? 1 : 0;
    for (let k = 0; k < this.state.length; k++) this.state[k] = this.entering[k] = probe.state[k];
    return this;
  }

  /**
   * Writes a probe's terms of the sums. Slow velocities are weighted by density and fast ones by mass flux, so the mean
   * of fast states carries their mass, momentum and tracers exactly, and is fast too.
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

  /** From the means of `terms`. Of three groups or more, the least is lost. */
  mix(sums: Float64Array): this {
    const shareOf = (group: number): number => sums[group * this.stride];
    const apart = shareOf(FAST) > 0 ? FAST : shareOf(SLOW) > 0 ? SLOW : -1;
    let main = apart;
    for (let group = 0; group < GROUPS.length; group++) {
      if (group !== apart && shareOf(group) > (main === apart ? 0 : shareOf(main))) main = group;
    }
    this.kind = GROUPS[main];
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
