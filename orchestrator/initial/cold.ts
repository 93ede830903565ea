// Averaging the total energy over a subcell turns the motion within it into heat. In hypersonic gas that can be far more
// than the heat that the gas has. Such a subcell starts with the mean of its pressure instead, unless streams collide in it.

import { radialPower } from "../axes.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Patch } from "../problem/conditions/patch.js";
import { BoxAverager } from "../sampling/averages.js";
import type { Prober } from "../sampling/probes.js";
import { type Box, Probe, type Sampler } from "../sampling/sampler.js";
import { newState, speedSquared, unpack, VELOCITY } from "../systems/state.js";

export class ColdStart {
  private readonly averager: BoxAverager;
  private readonly probe: Probe;
  private readonly state: Float64Array;
  private readonly means: Float64Array;
  private readonly mach: number;

  constructor(
    private readonly mesh: Mesh,
    private readonly sampler: Sampler,
    prober: Prober,
  ) {
    const { system } = sampler;
    const radial = radialPower(mesh.problem.domain);
    this.averager = new BoxAverager(sampler, prober, ({ state }, _, out) => out.set(state), system.length, radial);
    this.probe = new Probe(system);
    [this.state, this.means] = [newState(system), newState(system)];
    this.mach = system.hasEnergy ? mesh.engine.layout.HYPERSONIC_MACH : Infinity;
  }

  /** Tells the kernels if a state is hypersonic, so that they take care of cold gas from the start. */
  notice(state: Float64Array): void {
    const limit = this.mach * this.sampler.system.signalSpeed(state, 0);
    if (speedSquared(state) > limit * limit) this.mesh.engine.isHypersonic = true;
  }

  /** Corrects the packed conserved averages of a subcell, which start at `averages[at]`. */
  correct(subcell: Box, data: Patch, parts: number, averages: Float64Array, at: number): void {
    const { state, means } = this;
    const { system } = this.sampler;
    if (!this.mesh.engine.isHypersonic || subcell.centre.some((_, axis) => this.collides(subcell, data, axis))) return;
    this.averager.average(subcell, data, parts, means);
    system.toPrimitive(unpack(averages, at, system.indices, state), state);
    for (const v of system.indices.slice(1)) if (!system.isPerMass(v)) state[v] = means[v];
    system.toConserved(state, state);
    for (const [k, v] of system.indices.entries())
      if (v !== system.indices[0] && !system.isPerMass(v)) averages[at + k] = state[v];
  }

  /** Whether the gas converges much faster in one half of the subcell than in the other, as at a jump. */
  private collides(subcell: Box, data: Patch, axis: number): boolean {
    const [low, middle, high] = [-1, 0, 1].map((sign) => {
      const place = subcell.centre.with(
        axis,
        sign ? this.sampler.endOf(subcell, axis, sign, -1) : subcell.centre[axis],
      );
      return this.sampler.readAt(place, this.probe, data).state[VELOCITY[axis]];
    });
    const faster = Math.max(low - middle, middle - high);
    return faster > 0 && Math.min(low - middle, middle - high) < faster / 2;
  }
}
