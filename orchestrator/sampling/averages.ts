import type { Patch } from "../problem/conditions/patch.js";
import { LineAverager } from "./lines.js";
import { acrossSliver, type Part, partOf, subdivide } from "./parts.js";
import { type Plane, PlaneAverager } from "./plane.js";
import { LEAST_JUMP, mayJump, type Prober } from "./probes.js";
import { type Box, type Integrand, type Probe, probesOf, type Sampler } from "./sampler.js";

const GAUSS_OFFSET = 0.5 / Math.sqrt(3);
/** Two Gauss points along each axis average smooth data to about 1e-4, as long as their variation is below this. */
const STEEP = 0.5;
/**
 * The limit on open parts is multiplied by this while over a tenth of them have a jump that is strongly curved or
 * passes between their corners.
 */
const SLIVER_FACTOR = 16;
/** The least limit on open parts for a small feature that none of the box's corners shows. */
const LEAST_FOR_SPECKS = 16;
/** The bisections that locate a jump on a line: for a rough average, and for any other. */
const HALVINGS = [5, 9];
/**
 * A plane may replace a jump whose `bend` is below this. A circle bends that much in a box of a fifth of its radius.
 */
const BEND = 0.05;
/** The greatest `bend` for a jump that depends on one coordinate, which is cheap to locate exactly. */
const STRAIGHT = 1e-9;

const isPlanar = (part: Part): part is Part & { plane: Plane } => part.plane !== undefined && part.plane.bend < BEND;

/**
 * Averages data that may jump over a box within a cell. The box is halved until each part is smooth or holds one simple
 * jump. A smooth part is integrated with two Gauss points along each axis. In a part with a jump, a plane replaces the
 * jump if one fits, and otherwise lines are drawn across it.
 */
export class BoxAverager {
  /** The mean over the last box of r to the power `radial`. */
  weight = 1;
  private readonly inner: Probe[];
  private readonly planes: PlaneAverager;
  private readonly integrand: Integrand;
  /** The integrand's mean, and in a radial geometry that of the weight after it. */
  private readonly total: Float64Array;
  private readonly lines: LineAverager;
  /** The box that is being averaged, and the limit on its open parts. */
  private root!: Part;
  private most = 1;
  /** Room for the means of a box's parts, at each depth of the recursion. */
  private readonly stack: Float64Array[][] = [];

  /** Means are weighted by x to the power `radial`. */
  constructor(
    private readonly sampler: Sampler,
    private readonly prober: Prober,
    integrand: Integrand,
    length: number,
    private readonly radial: number,
  ) {
    const weighted: Integrand = (probe, data, out) => {
      const radius = sampler.point[0];
      integrand(probe, data, out);
      out[length] = 1;
      for (let v = 0; v <= length; v++) out[v] *= radial === 1 ? radius : radius * radius;
    };
    this.integrand = radial ? weighted : integrand;
    this.total = new Float64Array(radial ? length + 1 : length);
    this.inner = probesOf(1 << sampler.dimension, sampler.system);
    this.lines = new LineAverager(sampler, prober, this.integrand, this.total.length);
    this.planes = new PlaneAverager(sampler, this.integrand, this.total.length);
  }

  /** Subdivides the box until its jumps cross more than `most` parts. With 1, the average is rough but quick. */
  average(box: Box, data: Patch, most: number, out: Float64Array): Float64Array {
    const root = partOf(box, data);
    this.root = root;
    this.most = most;
    this.lines.halvings = HALVINGS[most <= 1 ? 0 : 1];
    const isTabulated = !data.jumps && this.sampler.spacingAt(box.centre, 0, data) > 0;
    const isEnough = (open: Part[]): boolean => {
      if (isTabulated) return open.length > 4;
      const hidden = open.reduce((count, part) => count + Number(part.plane ? !isPlanar(part) : !part.cut), 0);
      const least = root.cut || isPlanar(root) ? 0 : LEAST_FOR_SPECKS;
      return open.length > Math.max(most, least) * (hidden > open.length / 10 ? SLIVER_FACTOR : 1);
    };
    if (data.opaque || data.jumps || data.variation > STEEP) subdivide(this.sampler, root, this.judge, isEnough, -1);
    const { total } = this;
    this.sum(root, 0, total);
    this.weight = this.radial ? total[out.length] : 1;
    for (let v = 0; v < out.length; v++) out[v] = total[v] / this.weight;
    return out;
  }

  /** The axes along which a part should be halved. */
  private readonly judge = (part: Part): number => {
    const { prober, sampler } = this;
    const { data } = part;
    if (!mayJump(data)) return data.opaque ? this.probe(part) : data.variation > STEEP ? sampler.axesOf(data.uses) : 0;
    const axes = sampler.axesOf(data.jumps);
    const isAligned = (axes & (axes - 1)) === 0;
    // In 1D no plane is fitted. The value at a centroid would miss the mean of r², and there are few jumps to pay for.
    part.plane = data.levelRange && sampler.dimension > 1 ? this.planes.fit(part, data) : undefined;
    if (isPlanar(part)) {
      if (part === this.root && !data.isFlat) return sampler.axesOf(data.uses);
      return part.plane.bend < (isAligned ? STRAIGHT : BEND / this.most) ? 0 : axes;
    }
    if (isAligned) return axes;
    part.cut = prober.edgesCut(prober.cornersOf(part, data, -1), data, 4);
    if (this.passesAsStraight(part)) return 0;
    return part.cut ? axes : acrossSliver(sampler, part, axes, -1);
  };

  /** In a rough average, a jump that runs from one side of the whole box to the opposite one counts as straight. */
  private passesAsStraight(part: Part): boolean {
    const isRough = part === this.root && this.most <= 1;
    return isRough && part.centre.length > 1 && part.cut !== 0 && (part.cut & (part.cut - 1)) === 0;
  }

  /**
   * For data without bounds: the axes along which probes find a jump, or all of them if it crosses no edge of the box.
   */
  private probe(part: Part): number {
    const { inner, prober, sampler } = this;
    const { data } = part;
    const all = inner.length - 1;
    const spacing = sampler.spacingAt(part.centre, 0, data);
    if (part.size[0] < spacing / 2) return 0;
    for (let k = 0; k <= all; k++) sampler.read(this.moveInside(inner[k], part, k), data);
    if (spacing > 0) return inner.some((probe, k) => probe.contrastWith(inner[all - k]) > 10 * LEAST_JUMP) ? all : 0;
    const corners = prober.cornersOf(part, data, -1);
    const jumps = (from: Probe, to: Probe): boolean => prober.jumpBetween(from, to, data, 8);
    if (!corners.some((corner, k) => jumps(corner, inner[k]) || jumps(corner, inner[all - k]))) return 0;
    part.cut = prober.edgesCut(corners, data, 8);
    return this.passesAsStraight(part) ? 0 : (part.cut || all) & sampler.axesOf(data.uses);
  }

  private moveInside(probe: Probe, { centre, size }: Part, point: number): Probe {
    for (let axis = 0; axis < centre.length; axis++) {
      probe.place[axis] = centre[axis] + ((point >> axis) & 1 ? GAUSS_OFFSET : -GAUSS_OFFSET) * size[axis];
    }
    return probe;
  }

  private sum(whole: Part, depth: number, out: Float64Array): void {
    const { parts, data, cut } = whole;
    if (!parts && isPlanar(whole)) {
      this.planes.average(whole, data, whole.plane, out);
      return;
    }
    const axes = parts ? whole.open : this.sampler.axesOf(data.uses) | (this.radial ? 1 : 0);
    this.stack[depth] ??= this.inner.map(() => new Float64Array(out.length));
    const means = axes ? this.stack[depth] : [out];
    for (let k = 0; k <= axes; k++) {
      if (k & ~axes) continue;
      if (parts) this.sum(parts[k], depth + 1, means[k]);
      else if (cut) this.lines.average(whole, k, means[k]);
      else this.integrand(this.sampler.read(this.moveInside(this.inner[k], whole, k), data), data, means[k]);
    }
    // Opposite parts are added first, so that symmetric data give symmetric bits.
    for (let k = 0, last = means.length - 1; 2 * k < last; k++) {
      const a = means[k & axes];
      const b = means[(last - k) & axes];
      for (let v = 0; v < out.length; v++) out[v] = (k ? out[v] : 0) + (a[v] + b[v]) / means.length;
    }
  }
}
