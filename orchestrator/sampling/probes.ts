import type { Patch } from "../problem/conditions/patch.js";
import { type Box, Probe, probesOf, type Sampler } from "./sampler.js";

/** A relative difference below this does not count as a jump. */
export const LEAST_JUMP = 1e-3;

/** Whether the data's bounds allow an expression to jump. */
export const mayJump = ({ jumps, spread }: Patch): boolean => jumps !== 0 && spread >= LEAST_JUMP;

/** Tells jumps from smooth changes by reading the data at points. It can miss a feature that lies between them. */
export class Prober {
  /** The place of the last jump that was found. */
  readonly found: Float64Array;
  private readonly lattice: Probe[] = [];
  private readonly spares: Probe[];
  private readonly corners: Probe[];

  constructor(private readonly sampler: Sampler) {
    this.found = new Float64Array(sampler.dimension);
    this.spares = probesOf(3, sampler.system);
    this.corners = probesOf(1 << sampler.dimension, sampler.system);
  }

  /**
   * Whether the data jump between two probes. It bisects towards the half with the larger contrast. In smooth data the
   * contrast halves each time, while across a jump it stays.
   */
  jumpBetween(from: Probe, to: Probe, data: Patch, halvings: number): boolean {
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
      this.sampler.read(middle, data);
      const below = low.contrastWith(middle);
      const above = below === 0 ? whole : middle.contrastWith(high);
      if (Math.max(below, above) < 0.3 * whole) return false;
      if (below > above) high = middle;
      else low = middle;
    }
    for (let axis = 0; axis < this.found.length; axis++) this.found[axis] = (low.place[axis] + high.place[axis]) / 2;
    return true;
  }

  /**
   * Reads the data at a box's corners. Bit `axis` of a corner's number is 1 at the upper end. The next call reuses the
   * probes.
   */
  cornersOf(box: Box, data: Patch, gaps: number): Probe[] {
    const { sampler, corners } = this;
    for (let k = 0; k < corners.length; k++) {
      for (let axis = 0; axis < sampler.dimension; axis++) {
        corners[k].place[axis] = sampler.endOf(box, axis, (k >> axis) & 1 ? 1 : -1, gaps);
      }
      sampler.read(corners[k], data);
    }
    return corners;
  }

  /** The axes along which one of the box's edges crosses a jump, as a bit mask. */
  edgesCut(corners: Probe[], data: Patch, halvings: number): number {
    let axes = 0;
    for (let bit = 1; bit < corners.length; bit *= 2) {
      if (corners.some((from, k) => !(k & bit) && this.jumpBetween(from, corners[k | bit], data, halvings)))
        axes |= bit;
    }
    return axes;
  }

  /**
   * Reads the data on a lattice over the cell, and returns the two neighbours that differ most and the axis that joins
   * them. The lattice has `half` points on each side of the centre, along each axis that the data depend on.
   */
  steepestPair(data: Patch, half: number): { from: Probe; to: Probe; axis: number } {
    const { sampler, lattice } = this;
    const axes = sampler.axesOf(data.uses);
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
      sampler.read(lattice[k], data);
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
   * Whether a jump belongs to the flow, and is not merely the step from one of a file's points to the next. The
   * contrast over the four spacings around it must be more than twice that over the four on either side. `everywhere`
   * is the data over the whole domain.
   */
  standsOut(place: ArrayLike<number>, axis: number, everywhere: Patch): boolean {
    const { sampler } = this;
    const spacing = sampler.spacingAt(place, axis, everywhere);
    if (spacing === 0) return true;
    const [before, low, high, after] = [-6, -2, 2, 6].map((spacings) => {
      const probe = new Probe(sampler.system);
      probe.place.set(place);
      probe.place[axis] = sampler.inDomain(axis, place[axis] + spacings * spacing);
      return sampler.read(probe, everywhere);
    });
    return low.contrastWith(high) > Math.max(LEAST_JUMP, 2 * before.contrastWith(low), 2 * high.contrastWith(after));
  }
}
