import { gridOf } from "../forest/geometry.js";
import type { Patch } from "../problem/conditions/patch.js";
import { newState } from "../systems/state.js";
import { Probe, type Sampler } from "./sampler.js";

/**
 * The refinement indicator, for data that no cell holds yet. It is the top Legendre coefficient of the polynomial
 * through N + 1 evenly spaced values, which equals their Nth difference times N^N N! / (2N)!.
 */
export class TopMode {
  private readonly weights: number[] = [];
  /** For each axis, the lines along it: one through the middle of the box and one near each of its edges. */
  private readonly lines: number[][][];
  private readonly probe: Probe;
  private readonly sum: Float64Array;
  private readonly scales: Float64Array;

  constructor(
    private readonly sampler: Sampler,
    private readonly degree: number,
  ) {
    let weight = 1;
    for (let k = 1; k <= degree; k++) weight *= degree / (degree + k);
    for (let k = 0; k <= degree; weight *= (k - degree) / ++k) this.weights.push(weight);
    const { size } = sampler.whole;
    this.lines = size.map((_, along) => gridOf(size.map((_, axis) => (axis === along ? [0] : [-0.4, 0, 0.4]))));
    this.probe = new Probe(sampler.system);
    [this.sum, this.scales] = [newState(sampler.system), newState(sampler.system)];
  }

  /**
   * Whether the indicator, relative to the state's scales, exceeds a threshold along any of the axes in the bit mask
   * `among`. A line that meets a wall or an outflow counts as 0.
   */
  exceeds(data: Patch, threshold: number, among = -1): boolean {
    const axes = data.spread > threshold ? this.sampler.axesOf(data.uses) & among : 0;
    return this.lines.some(
      (lines, axis) => (axes >> axis) & 1 && lines.some((line) => this.along(axis, line, data) > threshold),
    );
  }

  private along(axis: number, line: number[], data: Patch): number {
    const { sampler, probe, sum, scales, degree } = this;
    probe.place.set(line);
    sum.fill(0);
    for (let k = 0; k <= degree; k++) {
      probe.place[axis] = ((2 * k - degree) / degree) * (0.5 - sampler.gap[axis]);
      if (sampler.read(probe, data).kind !== "state") return 0;
      for (let v = 0; v < sum.length; v++) sum[v] += this.weights[k] * probe.state[v];
    }
    probe.place[axis] = 0;
    sampler.system.scalesOf(sampler.read(probe, data).state, scales);
    return sum.reduce((most, mode, v) => Math.max(most, Math.abs(mode) / scales[v]), 0);
  }
}
