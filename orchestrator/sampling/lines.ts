import type { Part } from "./parts.js";
import type { Prober } from "./probes.js";
import { type Integrand, type Probe, probesOf, type Sampler } from "./sampler.js";

/**
 * Averages over one quadrant of a box that a single jump crosses. Along a line through the quadrant, bisection finds
 * the jump, and the midpoint rule integrates each side. The quadrant is first cut into bands at the places where the
 * jump leaves it, so that one line through the middle of each band is exact for a straight jump. If the data vary along
 * three axes, the whole quadrant is one band.
 * Coordinates run from 0 at the box's centre to 1 at its corner, so mirror images are treated alike.
 */
export class LineAverager {
  /** The number of bisections that locate a jump on a line. */
  halvings = 0;
  private readonly ends: Probe[];
  private readonly value: Float64Array;
  private readonly sum: Float64Array;
  private part!: Part;
  private quadrant = 0;
  private along = 0;
  /** The axis across the lines, if the data vary along exactly one such. Otherwise -1. */
  private across = 0;

  constructor(
    private readonly sampler: Sampler,
    private readonly prober: Prober,
    private readonly integrand: Integrand,
    length: number,
  ) {
    this.ends = probesOf(2, sampler.system);
    this.value = new Float64Array(length);
    this.sum = new Float64Array(length);
  }

  /** Averages with lines along each axis that crosses the jump, and takes the mean of those results. */
  average(part: Part, quadrant: number, out: Float64Array): void {
    const used = this.sampler.axesOf(part.data.uses);
    const axes = part.centre.map((_, axis) => axis).filter((axis) => (part.cut >> axis) & 1);
    this.part = part;
    this.quadrant = quadrant;
    out.fill(0);
    for (const axis of axes) {
      this.along = axis;
      const others = used & ~(1 << axis);
      this.across = others & (others - 1) ? -1 : 31 - Math.clz32(others);
      this.sumBands();
      for (let v = 0; v < out.length; v++) out[v] += this.sum[v] / axes.length;
    }
  }

  private sumBands(): void {
    const exits = this.across < 0 ? [1] : [this.jumpFraction(0, 0, 0, 1), this.jumpFraction(1, 0, 1, 1)];
    const limits = [0, Math.min(...exits), Math.max(...exits), 1];
    this.sum.fill(0);
    for (let band = 0; band < 3; band++) {
      const width = limits[band + 1] - limits[band];
      if (width === 0) continue;
      const line = limits[band] + width / 2;
      const jump = this.jumpFraction(0, line, 1, line);
      this.add(jump / 2, line, width * jump);
      if (jump < 1) this.add((1 + jump) / 2, line, width * (1 - jump));
    }
  }

  /** The fraction of the way from one place to another at which the jump lies, or 1 if there is none between them. */
  private jumpFraction(along: number, across: number, toAlong: number, toAcross: number): number {
    const from = this.readAt(along, across, this.ends[0]);
    const to = this.readAt(toAlong, toAcross, this.ends[1]);
    if (!this.prober.jumpBetween(from, to, this.part.data, this.halvings)) return 1;
    const axis = along === toAlong ? this.across : this.along;
    return (this.prober.found[axis] - from.place[axis]) / (to.place[axis] - from.place[axis]);
  }

  private add(along: number, across: number, weight: number): void {
    const { sum, value } = this;
    this.integrand(this.readAt(along, across, this.ends[0]), this.part.data, value);
    for (let v = 0; v < sum.length; v++) sum[v] += weight * value[v];
  }

  private readAt(along: number, across: number, probe: Probe): Probe {
    const { part, sampler } = this;
    for (let axis = 0; axis < sampler.dimension; axis++) {
      const corner = sampler.endOf(part, axis, (this.quadrant >> axis) & 1 ? 1 : -1, -1);
      const share = axis === this.along ? along : axis === this.across ? across : 0.5;
      probe.place[axis] = part.centre[axis] + share * (corner - part.centre[axis]);
    }
    return sampler.read(probe, part.data);
  }
}
