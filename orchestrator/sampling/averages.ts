import type { Patch } from "../problem/conditions/patch.js";
import { type Integrand, LineAverager } from "./lines.js";
import { acrossSliver, type Part, partOf, subdivide } from "./parts.js";
import { type Plane, PlaneAverager } from "./plane.js";
import { LEAST_JUMP, mayJump, type Prober } from "./probes.js";
import { type Box, type Probe, probesOf, type Sampler } from "./sampler.js";

const GAUSS_OFFSET = 0.5 / Math.sqrt(3);
/** Two Gauss points an axis average smooth data to about 1e-4 while their variation is below this. */
const STEEP = 0.5;
/** While over a tenth of the open parts hide their edge between their corners, or bend it, there may be this many times more. */
const FOR_SLIVERS = 16;
/** A speck that none of the box's corners show is followed through this many parts at least. */
const FOR_SPECKS = 16;
/** Those that place an edge on a line, in haste and otherwise. */
const HALVINGS = [5, 9];
/** A plane stands for an edge that bends less than this, as a circle does in a box of a fifth of its radius. */
const BEND = 0.05;
/** An edge across one axis is cheap to place exactly. */
const STRAIGHT = 1e-9;

const isPlanar = (part: Part): part is Part & { plane: Plane } => part.plane !== undefined && part.plane.bend < BEND;

/**
 * Averages data that may jump over boxes within a cell. A box is halved until each part is smooth or holds one plain
 * edge. A smooth part takes two Gauss points an axis, and one with an edge takes a plane for it, or else lines across it.
 */
export class BoxAverager {
  /** The mean of r^a over the last box. */
  weight = 1;
  private readonly inner: Probe[];
  private readonly planes: PlaneAverager;
  private readonly integrand: Integrand;
  /** The integrand's mean, and in a radial geometry that of the weight after it. */
  private readonly total: Float64Array;
  private readonly lines: LineAverager;
  /** The box in hand, and the parts through which its edge may be followed. */
  private root!: Part;
  private most = 1;
  /** For each depth of the sum, the mean of each part. */
  private readonly stack: Float64Array[][] = [];

  /** Means are weighted by x to the power `radial`. */
  constructor(
    private readonly sampler: Sampler,
    private readonly prober: Prober,
    integrand: Integrand,
    length: number,
    private readonly radial: number,
  ) {
    const weighted: Integrand = (probe, patch, out) => {
      const radius = sampler.point[0];
      integrand(probe, patch, out);
      out[length] = 1;
      for (let v = 0; v <= length; v++) out[v] *= radial === 1 ? radius : radius * radius;
    };
    this.integrand = radial ? weighted : integrand;
    this.total = new Float64Array(radial ? length + 1 : length);
    this.inner = probesOf(1 << sampler.dimension, sampler.system);
    this.lines = new LineAverager(sampler, prober, this.integrand, this.total.length);
    this.planes = new PlaneAverager(sampler, this.integrand, this.total.length);
  }

  /** Follows an edge until it crosses more than `most` parts of the box. With 1, it makes haste. */
  average(box: Box, patch: Patch, most: number, out: Float64Array): Float64Array {
    const root = partOf(box, patch);
    this.root = root;
    this.most = most;
    this.lines.halvings = HALVINGS[most <= 1 ? 0 : 1];
    const grainy = !patch.jumps && this.sampler.grainAt(box.centre, 0, patch) > 0;
    const isEnough = (open: Part[]): boolean => {
      if (grainy) return open.length > 4;
      const hidden = open.reduce((count, part) => count + Number(part.plane ? !isPlanar(part) : !part.cut), 0);
      const least = root.cut || isPlanar(root) ? 0 : FOR_SPECKS;
      return open.length > Math.max(most, least) * (hidden > open.length / 10 ? FOR_SLIVERS : 1);
    };
    if (patch.opaque || patch.jumps || patch.variation > STEEP) subdivide(this.sampler, root, this.judge, isEnough, -1);
    const { total } = this;
    this.sum(root, 0, total);
    this.weight = this.radial ? total[out.length] : 1;
    for (let v = 0; v < out.length; v++) out[v] = total[v] / this.weight;
    return out;
  }

  private readonly judge = (part: Part): number => {
    const { prober, sampler } = this;
    const { patch } = part;
    if (!mayJump(patch))
      return patch.opaque ? this.probe(part) : patch.variation > STEEP ? sampler.axesOf(patch.uses) : 0;
    const axes = sampler.axesOf(patch.jumps);
    const isAligned = (axes & (axes - 1)) === 0;
    // A centroid would miss the mean of r², and a line has few edges.
    part.plane = patch.levelRange && sampler.dimension > 1 ? this.planes.fit(part, patch) : undefined;
    if (isPlanar(part)) {
      if (part === this.root && !patch.isFlat) return sampler.axesOf(patch.uses);
      return part.plane.bend < (isAligned ? STRAIGHT : BEND / this.most) ? 0 : axes;
    }
    if (isAligned) return axes;
    part.cut = prober.edgesCut(prober.cornersOf(part, patch, -1), patch, 4);
    if (this.passesAsStraight(part)) return 0;
    return part.cut ? axes : acrossSliver(sampler, part, axes, -1);
  };

  /** In haste, an edge that runs from one side of the whole box to the opposite one counts as straight. */
  private passesAsStraight(part: Part): boolean {
    const isHasty = part === this.root && this.most <= 1;
    return isHasty && part.centre.length > 1 && part.cut !== 0 && (part.cut & (part.cut - 1)) === 0;
  }

  /** The axes along which probes find a jump, or all of them if it meets no edge of the box. */
  private probe(part: Part): number {
    const { inner, prober, sampler } = this;
    const { patch } = part;
    const all = inner.length - 1;
    const grain = sampler.grainAt(part.centre, 0, patch);
    if (part.size[0] < grain / 2) return 0;
    for (let k = 0; k <= all; k++) sampler.look(this.moveInside(inner[k], part, k), patch);
    if (grain > 0) return inner.some((probe, k) => probe.contrastWith(inner[all - k]) > 10 * LEAST_JUMP) ? all : 0;
    const corners = prober.cornersOf(part, patch, -1);
    const jumps = (from: Probe, to: Probe): boolean => prober.jumpBetween(from, to, patch, 8);
    if (!corners.some((corner, k) => jumps(corner, inner[k]) || jumps(corner, inner[all - k]))) return 0;
    part.cut = prober.edgesCut(corners, patch, 8);
    return this.passesAsStraight(part) ? 0 : (part.cut || all) & sampler.axesOf(patch.uses);
  }

  private moveInside(probe: Probe, { centre, size }: Part, point: number): Probe {
    for (let axis = 0; axis < centre.length; axis++) {
      probe.place[axis] = centre[axis] + ((point >> axis) & 1 ? GAUSS_OFFSET : -GAUSS_OFFSET) * size[axis];
    }
    return probe;
  }

  private sum(whole: Part, depth: number, out: Float64Array): void {
    const { parts, patch, cut } = whole;
    if (!parts && isPlanar(whole)) {
      this.planes.average(whole, patch, whole.plane, out);
      return;
    }
    const axes = parts ? whole.open : this.sampler.axesOf(patch.uses) | (this.radial ? 1 : 0);
    this.stack[depth] ??= this.inner.map(() => new Float64Array(out.length));
    const means = axes ? this.stack[depth] : [out];
    for (let k = 0; k <= axes; k++) {
      if (k & ~axes) continue;
      if (parts) this.sum(parts[k], depth + 1, means[k]);
      else if (cut) this.lines.average(whole, k, means[k]);
      else this.integrand(this.sampler.look(this.moveInside(this.inner[k], whole, k), patch), patch, means[k]);
    }
    // Opposite parts are added first, so that symmetric data give symmetric bits.
    for (let k = 0, last = means.length - 1; 2 * k < last; k++) {
      const a = means[k & axes];
      const b = means[(last - k) & axes];
      for (let v = 0; v < out.length; v++) out[v] = (k ? out[v] : 0) + (a[v] + b[v]) / means.length;
    }
  }
}
