import type { Patch } from "../problem/conditions/patch.js";
import { type Box, Probe, probesOf, type Sampler } from "./sampler.js";

/** A contrast below this is no jump. */
export const LEAST_JUMP = 1e-3;

/** Whether bounds leave room for a jump in an expression. */
export const mayJump = ({ jumps, spread }: Patch): boolean => jumps !== 0 && spread >= LEAST_JUMP;

/** Tells jumps from smooth change by looking at points. A feature between them can go unseen. */
export class Prober {
  /** The last jump found lies here. */
  readonly found: Float64Array;
  private readonly lattice: Probe[] = [];
  private readonly spares: Probe[];
  private readonly corners: Probe[];

  constructor(private readonly sampler: Sampler) {
    this.found = new Float64Array(sampler.dimension);
    this.spares = probesOf(3, sampler.system);
    this.corners = probesOf(1 << sampler.dimension, sampler.system);
  }

  /** Bisects towards the larger contrast. Smooth data lose it at once; a jump keeps it. */
  jumpBetween(from: Probe, to: Probe, patch: Patch, halvings: number): boolean {
    const whole = from.contrastWith(to);
    if (whole < LEAST_JUMP) return false;
    let low = from;
    let high = to;
    let spare = 0;
    for (let k = 0; k < halvings; k++) {
      while (this.spares[spare] === low || this.spares[spare] === high) spare = (spare + 1) % 3;
      const middle = this.spares[spare];
      for (let axis = 0; axis < middle.place.length; axis++) {
        middle.place[axis] = (low.place[axis] + high.place[axis]) / 2;
      }
      this.sampler.look(middle, patch);
      const below = low.contrastWith(middle);
      const above = below === 0 ? whole : middle.contrastWith(high);
      if (Math.max(below, above) < 0.3 * whole) return false;
      if (below > above) high = middle;
      else low = middle;
    }
    for (let axis = 0; axis < this.found.length; axis++) this.found[axis] = (low.place[axis] + high.place[axis]) / 2;
    return true;
  }

  /** Bit `axis` of a corner's number says at which end it lies. The probes are reused. */
  cornersOf(box: Box, patch: Patch, gaps: number): Probe[] {
    const { sampler, corners } = this;
    for (let k = 0; k < corners.length; k++) {
      for (let axis = 0; axis < sampler.dimension; axis++) {
        corners[k].place[axis] = sampler.endOf(box, axis, (k >> axis) & 1 ? 1 : -1, gaps);
      }
      sampler.look(corners[k], patch);
    }
    return corners;
  }

  /** The axes along which an edge between these corners meets a jump, as a bit mask. */
  edgesCut(corners: Probe[], patch: Patch, halvings: number): number {
    let axes = 0;
    for (let bit = 1; bit < corners.length; bit *= 2) {
      if (corners.some((from, k) => !(k & bit) && this.jumpBetween(from, corners[k | bit], patch, halvings)))
        axes |= bit;
    }
    return axes;
  }

  /**
   * The two neighbours of greatest contrast in a lattice over the cell, and the axis that joins them.
   * It has `half` probes on each side of the centre, along the axes that the data depend on.
   */
  steepestPair(patch: Patch, half: number): { from: Probe; to: Probe; axis: number } {
    const { sampler, lattice } = this;
    const axes = sampler.axesOf(patch.uses);
    const sizes = sampler.whole.size.map((_, axis) => ((axes >> axis) & 1 ? 2 * half + 1 : 1));
    const count = sizes.reduce((product, size) => product * size);
    while (lattice.length < count) lattice.push(new Probe(sampler.system));
    const pair = { from: lattice[0], to: lattice[0], axis: 0 };
    let steepest = 0;
    for (let k = 0; k < count; k++) {
      for (let axis = 0, stride = 1; axis < sizes.length; stride *= sizes[axis++]) {
        const steps = (Math.floor(k / stride) % sizes[axis]) - (sizes[axis] - 1) / 2;
        lattice[k].place[axis] = (steps / half) * (0.5 - sampler.gap[axis]);
      }
      sampler.look(lattice[k], patch);
      for (let axis = 0, stride = 1; axis < sizes.length; stride *= sizes[axis++]) {
        const step = Math.floor(k / stride) % sizes[axis] ? lattice[k - stride].contrastWith(lattice[k]) : 0;
        if (step <= steepest) continue;
        steepest = step;
        Object.assign(pair, { from: lattice[k - stride], to: lattice[k], axis });
      }
    }
    return pair;
  }

  /**
   * Whether a jump is one of the flow, and not just a step from one of a source's points to the next: the contrast
   * over four of their spacings must be twice that over the four on either side. `everywhere` spans the domain.
   */
  standsOut(place: ArrayLike<number>, axis: number, everywhere: Patch): boolean {
    const { sampler } = this;
    const grain = sampler.grainAt(place, axis, everywhere);
    if (grain === 0) return true;
    const [before, low, high, after] = [-6, -2, 2, 6].map((grains) => {
      const probe = new Probe(sampler.system);
      probe.place.set(place);
      probe.place[axis] = sampler.inDomain(axis, place[axis] + grains * grain);
      return sampler.look(probe, everywhere);
    });
    return low.contrastWith(high) > Math.max(LEAST_JUMP, 2 * before.contrastWith(low), 2 * high.contrastWith(after));
  }
}
