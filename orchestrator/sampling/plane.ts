import type { Patch } from "../problem/conditions/patch.js";
import type { Integrand } from "./lines.js";
import { type Box, Probe, type Sampler } from "./sampler.js";

/** A slope below this share of their sum counts as 0, since the sum over corners divides by it. */
const LEVEL = 1e-3;
/** Bounds that are this many times as wide as the plane's own range may hide another edge between the points. */
const LOOSE = 3;

/** The linear function nearest to a patch's level function over a box. The edge is where it is 0. */
export interface Plane {
  mean: number;
  /** Its change across the box along each axis. */
  slopes: number[];
  /** How far the level function strays from it, over its range. */
  bend: number;
}

/** Averages over a box whose one edge is drawn by a comparison, from the volume and the centroid on each side of it. */
export class PlaneAverager {
  private readonly probe: Probe;
  private readonly centroid: Float64Array;
  private readonly value: Float64Array;

  constructor(
    private readonly sampler: Sampler,
    private readonly integrand: Integrand,
    length: number,
  ) {
    this.probe = new Probe(sampler.system);
    this.centroid = new Float64Array(sampler.dimension);
    this.value = new Float64Array(length);
  }

  /** Its mean is exact for a quadratic, so what a curved edge gains in one box it loses in the next. */
  fit({ centre, size }: Box, patch: Patch): Plane | undefined {
    const { sampler } = this;
    const { place } = this.probe;
    const { dimension, gap } = sampler;
    for (let axis = 0; axis < dimension; axis++) place[axis] = centre[axis];
    const middle = sampler.levelAt(place, patch);
    const slopes: number[] = [];
    let curvature = 0;
    let range = 0;
    let stray = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const reach = size[axis] / 2 - gap[axis];
      place[axis] = centre[axis] - reach;
      const low = sampler.levelAt(place, patch);
      place[axis] = centre[axis] + reach;
      const high = sampler.levelAt(place, patch);
      place[axis] = centre[axis];
      slopes.push(((high - low) * size[axis]) / (2 * reach));
      curvature += low + high - 2 * middle;
      range += Math.abs(slopes[axis]);
      stray = Math.max(stray, Math.abs((low + high) / 2 - middle));
    }
    if (!(LOOSE * range > patch.levelRange)) return undefined;
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let rise = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const offset = ((corner >> axis) & 1 ? 1 : -1) * (size[axis] / 2 - gap[axis]);
        place[axis] = centre[axis] + offset;
        rise += (slopes[axis] * offset) / size[axis];
      }
      stray = Math.max(stray, Math.abs(sampler.levelAt(place, patch) - middle - rise));
    }
    return { mean: middle + curvature / 6, slopes, bend: stray / range };
  }

  average(box: Box, patch: Patch, plane: Plane, out: Float64Array): void {
    const { value } = this;
    const share = this.lesserSide(plane);
    this.evaluate(box, patch, -share / (1 - share), out);
    if (share === 0) return;
    this.evaluate(box, patch, 1, value);
    for (let v = 0; v < out.length; v++) out[v] = (1 - share) * out[v] + share * value[v];
  }

  /** At a multiple of the lesser side's centroid. */
  private evaluate({ centre, size }: Box, patch: Patch, times: number, out: Float64Array): void {
    const { probe, centroid } = this;
    for (let axis = 0; axis < centre.length; axis++) {
      probe.place[axis] = centre[axis] + times * centroid[axis] * size[axis];
    }
    this.integrand(this.sampler.look(probe, patch), patch, out);
  }

  /**
   * The share of the box on the plane's lesser side, whose centroid it finds too. That side is the simplex at its deepest
   * corner, less those that stick out at the next corners, and so on (Scardovelli and Zaleski 2000).
   */
  private lesserSide({ mean, slopes }: Plane): number {
    const { centroid } = this;
    const steepness = (axis: number): number => Math.abs(slopes[axis]);
    const least = LEVEL * slopes.reduce((sum, slope) => sum + Math.abs(slope), 0);
    // In this order, mirror images and exchanges of axes give the same bits.
    const axes = [0, 1, 2].filter((axis) => steepness(axis) > least).sort((a, b) => steepness(a) - steepness(b));
    const deepest = axes.reduce((sum, axis) => sum + steepness(axis), 0) / 2 - Math.abs(mean);
    centroid.fill(0);
    if (deepest <= 0) return 0;
    let share = 0;
    for (let corner = 0; corner < 1 << axes.length; corner++) {
      let depth = deepest;
      for (let k = 0; k < axes.length; k++) if ((corner >> k) & 1) depth -= steepness(axes[k]);
      if (depth <= 0) continue;
      let volume = 1;
      for (let k = 0; k < axes.length; k++)
        volume *= ((corner >> k) & 1 ? -depth : depth) / steepness(axes[k]) / (k + 1);
      share += volume;
      for (let k = 0; k < axes.length; k++) {
        centroid[axes[k]] += volume * (((corner >> k) & 1) - 0.5 + depth / steepness(axes[k]) / (axes.length + 1));
      }
    }
    for (const axis of axes) centroid[axis] /= slopes[axis] > 0 === mean > 0 ? share : -share;
    return share;
  }
}
