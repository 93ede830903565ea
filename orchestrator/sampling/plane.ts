import type { Patch } from "../problem/conditions/patch.js";
import { type Box, type Integrand, Probe, type Sampler } from "./sampler.js";

/** A slope below this share of the sum of all slopes counts as 0, because the formula for the volume divides by it. */
const LEAST_SLOPE = 1e-3;
/**
 * No plane is fitted if the bounds on the level-set function are this many times as wide as the plane's own range,
 * since a second jump could then hide between the sampled points.
 */
const MOST_LOOSENESS = 3;

/** A linear fit to the data's level-set function over a box. The jump lies where it is 0. */
export interface Plane {
  mean: number;
  /** Its change across the box along each axis. */
  slopes: number[];
  /** The largest distance of the level-set function from the fit, divided by the fit's range. */
  bend: number;
}

/**
 * Averages over a box with a single jump that comes from a comparison, such as r < 1. The jump is replaced by a plane.
 * The mean is then the sum, over the two sides, of the share of the volume times the value at the centroid.
 */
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

  /**
   * Fits the plane by central differences. Its mean over the box is exact for a quadratic function, so the volume that
   * a curved jump gains on one side of the plane is lost on the other.
   */
  fit({ centre, size }: Box, data: Patch): Plane | undefined {
    const { sampler } = this;
    const { place } = this.probe;
    const { dimension, gap } = sampler;
    for (let axis = 0; axis < dimension; axis++) place[axis] = centre[axis];
    const middle = sampler.levelAt(place, data);
    const slopes: number[] = [];
    let curvature = 0;
    let range = 0;
    let deviation = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const reach = size[axis] / 2 - gap[axis];
      place[axis] = centre[axis] - reach;
      const low = sampler.levelAt(place, data);
      place[axis] = centre[axis] + reach;
      const high = sampler.levelAt(place, data);
      place[axis] = centre[axis];
      slopes.push(((high - low) * size[axis]) / (2 * reach));
      curvature += low + high - 2 * middle;
      range += Math.abs(slopes[axis]);
      deviation = Math.max(deviation, Math.abs((low + high) / 2 - middle));
    }
    if (!(MOST_LOOSENESS * range > data.levelRange)) return undefined;
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let rise = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const offset = ((corner >> axis) & 1 ? 1 : -1) * (size[axis] / 2 - gap[axis]);
        place[axis] = centre[axis] + offset;
        rise += (slopes[axis] * offset) / size[axis];
      }
      deviation = Math.max(deviation, Math.abs(sampler.levelAt(place, data) - middle - rise));
    }
    return { mean: middle + curvature / 6, slopes, bend: deviation / range };
  }

  average(box: Box, data: Patch, plane: Plane, out: Float64Array): void {
    const { value } = this;
    const share = this.smallerSide(plane);
    this.evaluate(box, data, -share / (1 - share), out);
    if (share === 0) return;
    this.evaluate(box, data, 1, value);
    for (let v = 0; v < out.length; v++) out[v] = (1 - share) * out[v] + share * value[v];
  }

  /** Evaluates the integrand at a multiple of the offset of the smaller side's centroid. */
  private evaluate({ centre, size }: Box, data: Patch, times: number, out: Float64Array): void {
    const { probe, centroid } = this;
    for (let axis = 0; axis < centre.length; axis++) {
      probe.place[axis] = centre[axis] + times * centroid[axis] * size[axis];
    }
    this.integrand(this.sampler.read(probe, data), data, out);
  }

  /**
   * Returns the share of the box's volume on the smaller side of the plane, and stores that side's centroid. Both come
   * from inclusion and exclusion: take the simplex between the plane and the corner farthest from it, subtract the
   * simplices that stick out beyond the neighbouring corners, and so on (Scardovelli and Zaleski 2000).
   */
  private smallerSide({ mean, slopes }: Plane): number {
    const { centroid } = this;
    const steepness = (axis: number): number => Math.abs(slopes[axis]);
    const least = LEAST_SLOPE * slopes.reduce((sum, slope) => sum + Math.abs(slope), 0);
    // The axes are sorted by slope, so that mirror images and exchanges of axes give the same bits.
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
