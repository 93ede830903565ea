import { gaussLegendre } from "../basis/quadrature.js";
import { gridOf } from "../forest/geometry.js";
import type { Patch } from "../problem/conditions/patch.js";
import { newState } from "../systems/state.js";
import { acrossSliver, type Part, partOf, subdivide } from "./parts.js";
import { mayJump, type Prober } from "./probes.js";
import { Probe, type Sampler } from "./sampler.js";

/** A search gives up on a cell with more undecided parts than this, and leaves the rest to the cell's children. */
const MOST_OPEN = 128;
/** A polynomial stays within this many times the range of its nodes, beyond that range. More is a hidden feature. */
const MARGIN = 2;

/** A jump or a spot that the nodes miss; a change of order one within a node's spacing; or neither. */
export type Roughness = "jump" | "steep" | "smooth";

/** How closely a cell is searched. */
export interface Scrutiny {
  /** Probes on each side of the centre, along each axis. */
  half: number;
  /** The contrast of the least smooth spot that counts. */
  least: number;
  /** The width of the finest cell, in this one's. */
  finest: number;
  /** The data over the whole domain. */
  everywhere: Patch;
}

/** Finds what a cell's polynomial cannot hold. Probes find most of it, and bounds find what lies between them. */
export class RoughnessFinder {
  private readonly nodes: number[][];
  private readonly outerNodes: number[][];
  private readonly probe: Probe;
  /** What the data cannot pass if the nodes have seen all that there is. */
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

  of(patch: Patch, { half, least, finest, everywhere }: Scrutiny): Roughness {
    const { prober, sampler } = this;
    const isSteep = (change: number): boolean => change * 2 * half > 0.5 * this.nodesPerAxis;
    let steep = false;
    if (sampler.axesOf(patch.uses) === 0) return "smooth";
    if (patch.isFlat && mayJump(patch) && prober.edgesCut(prober.cornersOf(sampler.whole, patch, 1), patch, 0))
      return "jump";
    if (patch.opaque || mayJump(patch) || isSteep(patch.variation)) {
      const { from, to, axis } = prober.steepestPair(patch, half);
      if (prober.jumpBetween(from, to, patch, 20) && prober.standsOut(prober.found, axis, everywhere)) return "jump";
      steep = from.kind === "state" && isSteep(sampler.system.variation(from.state, to.state));
    }
    if (mayJump(patch) || (patch.variation >= least && hasExpressions(patch) && this.passesOuterNodes(patch, least))) {
      this.fence(this.nodes, patch, least);
      this.found = false;
      const open = subdivide(sampler, partOf(sampler.whole, patch), this.judge, (parts) => parts.length > MOST_OPEN, 1);
      if (this.found) return "jump";
      steep ||= open.some((part) => mayJump(part.patch) && Math.min(...part.size) > finest / 2);
    }
    return steep ? "steep" : "smooth";
  }

  /** The nodes at the corners alone settle most smooth data. */
  private passesOuterNodes(patch: Patch, least: number): boolean {
    this.fence(this.outerNodes, patch, least);
    return this.passesFence(patch.low, patch.high);
  }

  private fence(nodes: number[][], patch: Patch, least: number): void {
    const { floor, ceiling, scales } = this;
    floor.fill(Infinity);
    ceiling.fill(-Infinity);
    for (const node of nodes) {
      const { kind, state } = this.sampler.lookAt(node, this.probe, patch);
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

  private passesFence(low: ArrayLike<number>, high: ArrayLike<number>): boolean {
    for (let k = 0; k < low.length; k++) if (low[k] < this.floor[k] || high[k] > this.ceiling[k]) return true;
    return false;
  }

  /** Branch and bound: a part stays open while its bounds allow a jump, or a value beyond the fence. */
  private readonly judge = (part: Part): number => {
    const { patch } = part;
    const suspect = mayJump(patch) ? patch.jumps : this.passesFence(patch.low, patch.high) ? patch.uses : 0;
    if (this.found || !suspect) return 0;
    const corners = this.prober.cornersOf(part, patch, 1);
    this.found =
      corners.some(({ kind, state }) => kind === "state" && this.passesFence(state, state)) ||
      (mayJump(patch) && this.prober.edgesCut(corners, patch, 20) !== 0);
    const axes = this.found ? 0 : this.sampler.axesOf(suspect);
    return mayJump(patch) ? acrossSliver(this.sampler, part, axes, 1) : axes;
  };
}

const hasExpressions = ({ low, high }: Patch): boolean => low.some((value, k) => value < high[k]);
