import type { Patch } from "../problem/conditions/patch.js";
import type { Part } from "./parts.js";
import type { Prober } from "./probes.js";
import { type Probe, probesOf, type Sampler } from "./sampler.js";

/** Writes what is to be averaged, from what a probe has just found. */
export type Integrand = (probe: Probe, patch: Patch, out: Float64Array) => void;

/**
 * Averages over a quadrant of a box that one edge crosses, by lines that end on the edge. The quadrant is cut into bands
 * where the edge leaves it, so that one line through the middle of each band is exact for a straight edge.
 * Where the data vary along three axes, it is one band.
 * Places run from 0 at the box's centre to 1 at its corner, which treats mirror images alike.
 */
export class LineAverager {
  /** An edge is placed on a line to this power of 1/2. */
  halvings = 0;
  private readonly ends: Probe[];
  private readonly value: Float64Array;
  private readonly sum: Float64Array;
  private part!: Part;
  private quadrant = 0;
  private along = 0;
  /** The one other axis along which the data vary, or -1. */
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

  /** The mean of what the lines along each of the box's cut axes give. */
  average(part: Part, quadrant: number, out: Float64Array): void {
    const used = this.sampler.axesOf(part.patch.uses);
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
    const exits = this.across < 0 ? [1] : [this.edgeBetween(0, 0, 0, 1), this.edgeBetween(1, 0, 1, 1)];
    const limits = [0, Math.min(...exits), Math.max(...exits), 1];
    this.sum.fill(0);
    for (let band = 0; band < 3; band++) {
      const width = limits[band + 1] - limits[band];
      if (width === 0) continue;
      const line = limits[band] + width / 2;
      const edge = this.edgeBetween(0, line, 1, line);
      this.add(edge / 2, line, width * edge);
      if (edge < 1) this.add((1 + edge) / 2, line, width * (1 - edge));
    }
  }

  /** How far the edge lies on the way from one place to another, each given along and across. 1 if it is not met. */
  private edgeBetween(along: number, across: number, toAlong: number, toAcross: number): number {
    const from = this.lookAt(along, across, this.ends[0]);
    const to = this.lookAt(toAlong, toAcross, this.ends[1]);
    if (!this.prober.jumpBetween(from, to, this.part.patch, this.halvings)) return 1;
    const axis = along === toAlong ? this.across : this.along;
    return (this.prober.found[axis] - from.place[axis]) / (to.place[axis] - from.place[axis]);
  }

  private add(along: number, across: number, weight: number): void {
    const { sum, value } = this;
    this.integrand(this.lookAt(along, across, this.ends[0]), this.part.patch, value);
    for (let v = 0; v < sum.length; v++) sum[v] += weight * value[v];
  }

  private lookAt(along: number, across: number, probe: Probe): Probe {
    const { part, sampler } = this;
    for (let axis = 0; axis < sampler.dimension; axis++) {
      const corner = sampler.endOf(part, axis, (this.quadrant >> axis) & 1 ? 1 : -1, -1);
      const share = axis === this.along ? along : axis === this.across ? across : 0.5;
      probe.place[axis] = part.centre[axis] + share * (corner - part.centre[axis]);
    }
    return sampler.look(probe, part.patch);
  }
}
