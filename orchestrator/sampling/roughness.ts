import { gaussLegendre } from "../basis/quadrature.js";
import { gridOf } from "../forest/geometry.js";
import type { Patch } from "../problem/conditions/patch.js";
import { newState } from "../systems/state.js";
import { acrossSliver, type Part, partOf, subdivide } from "./parts.js";
import { mayJump, type Prober } from "./probes.js";
import { Probe, type Sampler } from "./sampler.js";

/** The search stops when a cell has more undecided parts than this, and leaves the rest to the cell's children. */
const MOST_OPEN = 128;
/** Smooth data go beyond the range of their values at the nodes by less than this many times that range. */
const MARGIN = 2;

/**
 * "jump" is a discontinuity, or a narrow feature that the nodes miss. "steep" is a change of order one from one node to
 * the next.
 */
export type Roughness = "jump" | "steep" | "smooth";

/** How closely a cell is searched. */
export interface SearchOptions {
  /** Probes on each side of the centre, along each axis. */
  half: number;
  /** The least contrast at which a narrow but continuous feature counts. */
  least: number;
  /** The width of the finest cell that the mesh allows, as a fraction of this cell's. */
  finest: number;
  /** The data over the whole domain. */
  everywhere: Patch;
}

/**
 * Finds features of the data that a cell's polynomial cannot represent. A lattice of probes finds most of them, and a
 * search guided by the data's bounds finds those that lie between the probes.
 */
export class RoughnessFinder {
  private readonly nodes: number[][];
  private readonly outerNodes: number[][];
  private readonly probe: Probe;
  /** The expected range of each variable. The data stay within it unless the nodes have missed a feature. */
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;
  private readonly scales: Float64Array;
  private found = false;

  constructor(
    private readonly sampler: Sampler,
    private readonly prober: Prober,
    private readonly nodesPerAxis: number,
  ) {
    // Two nodes would miss the curvature of a smooth peak between them.
    this.nodes = gridOf(Array(sampler.dimension).fill(gaussLegendre(Math.max(3, nodesPerAxis)).offsets));
    this.outerNodes = this.nodes.filter((node) => node.every((offset) => Math.abs(offset) === -this.nodes[0][0]));
    this.probe = new Probe(sampler.system);
    [this.floor, this.ceiling, this.scales] = [0, 1, 2].map(() => newState(sampler.system));
  }

  of(data: Patch, { half, least, finest, everywhere }: SearchOptions): Roughness {
    const { prober, sampler } = this;
    const isSteep = (change: number): boolean => change * 2 * half > 0.5 * this.nodesPerAxis;
    let steep = false;
    if (sampler.axesOf(data.uses) === 0) return "smooth";
    if (data.isFlat && mayJump(data) && prober.edgesCut(prober.cornersOf(sampler.whole, data, 1), data, 0))
      return "jump";
    if (data.opaque || mayJump(data) || isSteep(data.variation)) {
      const { from, to, axis } = prober.steepestPair(data, half);
      if (prober.jumpBetween(from, to, data, 20) && prober.standsOut(prober.found, axis, everywhere)) return "jump";
      steep = from.kind === "state" && isSteep(sampler.system.variation(from.state, to.state));
    }
    if (mayJump(data) || (data.variation >= least && hasVaryingBounds(data) && this.exceedsOuterNodes(data, least))) {
      this.expectRange(this.nodes, data, least);
      this.found = false;
      const open = subdivide(sampler, partOf(sampler.whole, data), this.judge, (parts) => parts.length > MOST_OPEN, 1);
      if (this.found) return "jump";
      steep ||= open.some((part) => mayJump(part.data) && Math.min(...part.size) > finest / 2);
    }
    return steep ? "steep" : "smooth";
  }

  /** A cheap first test, with the corner nodes alone, that clears most smooth data. */
  private exceedsOuterNodes(data: Patch, least: number): boolean {
    this.expectRange(this.outerNodes, data, least);
    return this.leavesRange(data.low, data.high);
  }

  /** Sets the expected range from the values at these nodes. */
  private expectRange(nodes: number[][], data: Patch, least: number): void {
    const { floor, ceiling, scales } = this;
    floor.fill(Infinity);
    ceiling.fill(-Infinity);
    for (const node of nodes) {
      const { kind, state } = this.sampler.readAt(node, this.probe, data);
      for (let k = 0; k < state.length && kind === "state"; k++) {
        floor[k] = Math.min(floor[k], state[k]);
        ceiling[k] = Math.max(ceiling[k], state[k]);
      }
    }
    if (floor[0] > ceiling[0]) return;
    this.sampler.system.scalesOf(ceiling, scales);
    for (let k = 0; k < floor.length; k++) {
      const margin = MARGIN * (ceiling[k] - floor[k]) + least * scales[k];
      floor[k] -= margin;
      ceiling[k] += margin;
    }
  }

  private leavesRange(low: ArrayLike<number>, high: ArrayLike<number>): boolean {
    for (let k = 0; k < low.length; k++) if (low[k] < this.floor[k] || high[k] > this.ceiling[k]) return true;
    return false;
  }

  /** Branch and bound: a part stays open while its bounds allow a jump, or a value outside the expected range. */
  private readonly judge = (part: Part): number => {
    const { data } = part;
    const suspect = mayJump(data) ? data.jumps : this.leavesRange(data.low, data.high) ? data.uses : 0;
    if (this.found || !suspect) return 0;
    const corners = this.prober.cornersOf(part, data, 1);
    this.found =
      corners.some(({ kind, state }) => kind === "state" && this.leavesRange(state, state)) ||
      (mayJump(data) && this.prober.edgesCut(corners, data, 20) !== 0);
    const axes = this.found ? 0 : this.sampler.axesOf(suspect);
    return mayJump(data) ? acrossSliver(this.sampler, part, axes, 1) : axes;
  };
}

const hasVaryingBounds = ({ low, high }: Patch): boolean => low.some((value, k) => value < high[k]);
