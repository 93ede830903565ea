import { contrast, unphysicalVariable, variation } from "../../systems/euler/gas.js";
import { FIRST_TRACER, newState, REQUIRED } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { bothEdges, type Edge, type Extent, IN_SPACE, type Term } from "../expression/term.js";
import { isFraction, type StateSource, toFraction } from "./state.js";

/** What holds at a point. In the initial data it is always a state. */
export type Kind = "outflow" | "wall" | "state";

/** An initial block, or a segment of a side. */
export interface Layer {
  /** Its place among those written. */
  index: number;
  kind: Kind;
  /** A condition; absent where it is known to hold. */
  where: Term | undefined;
  /** By variable. Each overrides the source's. */
  values: (Term | undefined)[];
  /** A file or a function, of which nothing is known but its values at points. NaN is a variable that it lacks. */
  source: StateSource | undefined;
}

/** The errors for a point, whose variables came from the layers in `owners`, or from none where that holds -1. */
export interface Faults {
  uncovered(point: number[], t: number, owners: Int32Array): Error;
  unphysical(point: number[], t: number, owners: Int32Array, state: Float64Array, variable: number): Error;
}

/** A set of variables is a bit mask. */
const maskOf = (indices: readonly number[]) => indices.reduce((mask, k) => mask | (1 << k), 0);
const NEEDED = maskOf(REQUIRED);

/** What all patches of the same data share. */
interface Common extends Faults {
  /** The variables that the problem has. The others are 0. */
  variables: number;
  owners: Int32Array;
  fromSource: Float64Array;
  /** Room for a patch's bounds as states. */
  ends: Float64Array[];
  used: Uint8Array;
}

/** Initial or boundary data over a box: their values at its points, and what is known of the box as a whole. */
export class Patch {
  /** Bounds on the states that expressions give. */
  readonly low: number[] = [];
  readonly high: number[] = [];
  /** Bounds on the contrast and on the variation between any two points. */
  spread = 1;
  variation = 1;
  /** The coordinates that the data depend on, and those along which an expression may jump. */
  uses = 0;
  jumps = 0;
  private edge: Edge = undefined;
  /** Where one comparison draws all the jumps, a bound on how much `levelAt` varies. Otherwise 0. */
  levelRange = 0;
  /** Whether the states are constant between the jumps. */
  isFlat = true;
  /** Whether a source has a part in it, so that only probes can tell what it holds. */
  opaque = false;

  private constructor(
    /** The last written comes first. */
    readonly layers: Layer[],
    private readonly common: Common,
  ) {}

  /** Later layers override earlier ones. Its bounds mean nothing: take those of a patch `within` it. */
  static of(layers: Layer[], system: System, faults: Faults): Patch {
    return new Patch(layers.toReversed(), {
      ...faults,
      variables: maskOf(system.indices),
      owners: new Int32Array(system.length),
      fromSource: newState(system),
      ends: [newState(system), newState(system)],
      used: new Uint8Array(layers.length),
    });
  }

  /** For "state" it writes a physical one to `out`, or throws. An expression is evaluated only where it counts. */
  at(x: number, y: number, z: number, t: number, out: Float64Array): Kind {
    const { layers, common } = this;
    const { owners, fromSource } = common;
    let missing = common.variables;
    for (let k = 0; k < owners.length; k++) {
      out[k] = 0;
      owners[k] = -1;
    }
    for (let l = 0; l < layers.length && missing; l++) {
      const { index, kind, where, values, source } = layers[l];
      if ((where && !where.at(x, y, z, t)) || (source && !source(x, y, z, fromSource))) continue;
      if (kind !== "state") return kind;
      for (let k = 0; k < owners.length; k++) {
        if (!(missing & (1 << k))) continue;
        const value = values[k];
        if (value) out[k] = value.uses ? value.at(x, y, z, t) : value.nan ? Number.NaN : value.low;
        else if (source && !Number.isNaN(fromSource[k])) out[k] = fromSource[k];
        else if (!source || NEEDED & (1 << k)) continue;
        missing &= ~(1 << k);
        owners[k] = index;
      }
    }
    if (missing & NEEDED) throw common.uncovered([x, y, z], t, owners);
    let variable = unphysicalVariable(out);
    for (let k = FIRST_TRACER; k < owners.length && variable < 0; k++) {
      if (isFraction(out[k])) out[k] = toFraction(out[k]);
      else variable = k;
    }
    if (variable >= 0) throw common.unphysical([x, y, z], t, owners, out, variable);
    return "state";
  }

  /** Notes that the state last given has gone into the mesh. */
  markUsed(): void {
    const { owners, used } = this.common;
    for (let k = 0; k < owners.length; k++) if (owners[k] >= 0) used[owners[k]] = 1;
  }

  isUsed(layer: number): boolean {
    return this.common.used[layer] === 1;
  }

  /** The spacing of a source's own points near a place, if it jumps between them; else 0. */
  grainAt(x: number, y: number, z: number): number {
    for (const { source } of this.layers) if (source?.grain) return source.grain(x, y, z);
    return 0;
  }

  stepsIn(extent: Extent): number[][] {
    return this.layers.find(({ source }) => source)?.source?.steps?.(extent) ?? [];
  }

  /** The same data over a part of its box, without the layers and the conditions that have no bearing there. */
  within(extent: Extent): Patch {
    const patch = new Patch([], this.common);
    const { low, high, layers } = patch;
    let missing = this.common.variables;
    let mixed = false;
    for (let k = 0; k < this.common.owners.length; k++) {
      low[k] = missing & (1 << k) ? Infinity : 0;
      high[k] = -low[k];
    }
    for (let l = 0; l < this.layers.length && missing; l++) {
      const layer = this.layers[l];
      if (layer.where?.over(extent).high === 0) continue;
      const where = layer.where?.low === 0 ? layer.where : undefined;
      const values = layer.values.map((value, k) => (missing & (1 << k) ? value?.over(extent) : undefined));
      let given = layer.kind === "state" ? 0 : missing;
      for (let k = 0; k < values.length; k++) {
        const value = values[k];
        if (!value) continue;
        given |= 1 << k;
        low[k] = Math.min(low[k], value.low);
        high[k] = Math.max(high[k], value.high);
        patch.dependOn(value);
        patch.isFlat &&= value.narrowed.uses === 0;
        values[k] = value.narrowed;
      }
      if (!given && !layer.source) continue;
      if (where) patch.dependOn(where);
      if (layer.source) [patch.opaque, patch.isFlat] = [true, false];
      else if (!where) missing &= ~given;
      mixed ||= layers.length > 0 && layer.kind !== layers[0].kind;
      layers.push({ index: layer.index, kind: layer.kind, where: where?.narrowed, values, source: layer.source });
    }
    if (patch.opaque) patch.uses |= IN_SPACE;
    else if (!mixed && !(missing & NEEDED)) patch.boundSpread(missing);
    if (typeof patch.edge === "object" && !patch.opaque) patch.levelRange = patch.edge.levelRange;
    return patch;
  }

  /** For a patch with a `levelRange`: a continuous function that is 0 where the data jump. */
  levelAt(x: number, y: number, z: number, t: number): number {
    return (this.edge as Term).levelAt(x, y, z, t);
  }

  private dependOn({ narrowed, jumps, edge }: Term): void {
    this.edge = bothEdges(this.edge, edge);
    this.uses |= narrowed.uses;
    this.jumps |= jumps;
  }

  /** `missing` are the variables that some points may get from no layer. */
  private boundSpread(missing: number): void {
    const { low, high } = this;
    for (let k = 0; k < low.length; k++) {
      if (!(missing & (1 << k))) continue;
      low[k] = Math.min(low[k], 0);
      high[k] = Math.max(high[k], 0);
    }
    const [least, most] = this.common.ends;
    for (let k = 0; k < low.length; k++) {
      least[k] = k < FIRST_TRACER ? low[k] : toFraction(low[k]);
      most[k] = k < FIRST_TRACER ? high[k] : toFraction(high[k]);
    }
    if (this.layers[0].kind !== "state") this.spread = this.variation = 0;
    else if (unphysicalVariable(least) < 0 && unphysicalVariable(most) < 0) {
      this.spread = contrast(least, most);
      this.variation = variation(least, most);
    }
  }
}
