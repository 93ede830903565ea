import { DENSITY, newState, PRESSURE } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { bothEdges, type Edge, type Extent, IN_SPACE, type Term } from "../expression/term.js";
import { isFraction, type StateSource, toFraction } from "./source.js";

/** What holds at a point. In the initial data it is always a state. */
export type Kind = "outflow" | "wall" | "state";

/** An initial block, or a segment of a side. */
export interface Layer {
  /** Its number among the blocks, or the side's segments, as they are written. */
  index: number;
  kind: Kind;
  /** Where it applies. This is absent if it applies in the whole box. */
  where: Term | undefined;
  /** The expression for each variable that it gives. These override the source. */
  values: (Term | undefined)[];
  /** Whether the value in the place of the pressure is a temperature. */
  givesTemperature: boolean;
  /** A file or a function, of which nothing is known but its values at points. NaN is a variable that it lacks. */
  source: StateSource | undefined;
}

/** Makes the errors for a point. `owners` holds the layer that gave each variable there, or -1 if none did. */
export interface Faults {
  uncovered(point: number[], t: number, owners: Int32Array): Error;
  unphysical(point: number[], t: number, owners: Int32Array, state: Float64Array, variable: number): Error;
}

/** A set of variables is a bit mask. */
const maskOf = (indices: readonly number[]) => indices.reduce((mask, k) => mask | (1 << k), 0);

/** What all patches of the same data share. */
interface Common extends Faults {
  system: System;
  /** The variables that are evolved, and those of them that every point must be given. */
  variables: number;
  required: number;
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
  /** Upper bounds on `System.contrast` and on `System.variation` between any two points of the box. */
  spread = 1;
  variation = 1;
  /** The coordinates that the data depend on, and those along which an expression may jump. */
  uses = 0;
  jumps = 0;
  private edge: Edge = undefined;
  /**
   * If all jumps lie on one surface, a bound on how much its level-set function `levelAt` varies in the box. Otherwise
   * 0.
   */
  levelRange = 0;
  /** Whether the states are constant between the jumps. */
  isFlat = true;
  /**
   * Whether a file or a function gives some of the data. There are then no bounds, and the data can only be sampled.
   */
  opaque = false;

  private constructor(
    /** The last written comes first. */
    readonly layers: Layer[],
    private readonly common: Common,
  ) {}

  /** Later layers override earlier ones. This patch has no box and no bounds yet: `within` gives it those. */
  static of(layers: Layer[], system: System, faults: Faults): Patch {
    return new Patch(layers.toReversed(), {
      ...faults,
      system,
      variables: maskOf(system.indices),
      required: maskOf(system.required),
      owners: new Int32Array(system.length),
      fromSource: newState(system),
      ends: [newState(system), newState(system)],
      used: new Uint8Array(layers.length),
    });
  }

  /**
   * What holds at a point. A state goes to `out`, and throws if it is unphysical. Overridden expressions are not
   * evaluated.
   */
  at(x: number, y: number, z: number, t: number, out: Float64Array): Kind {
    const { layers, common } = this;
    const { system, required, owners, fromSource } = common;
    let missing = common.variables;
    let isTemperature = false;
    for (let k = 0; k < owners.length; k++) {
      out[k] = 0;
      owners[k] = -1;
    }
    for (let l = 0; l < layers.length && missing; l++) {
      const { index, kind, where, values, givesTemperature, source } = layers[l];
      if ((where && !where.at(x, y, z, t)) || (source && !source(x, y, z, fromSource))) continue;
      if (kind !== "state") return kind;
      for (let k = 0; k < owners.length; k++) {
        if (!(missing & (1 << k))) continue;
        const value = values[k];
        const isColumnOfT = k === PRESSURE && !value && !givesTemperature && source?.givesTemperature;
        if (k === PRESSURE && isTemperature && (givesTemperature || isColumnOfT)) {
          // A later table has given T, and this layer has no pressure to put in its place.
          missing &= ~(1 << k);
          continue;
        }
        if (value) out[k] = value.uses ? value.at(x, y, z, t) : value.nan ? Number.NaN : value.low;
        else if (source && !Number.isNaN(fromSource[k])) out[k] = fromSource[k];
        else if (!source || required & (1 << k)) continue;
        owners[k] = index;
        if (k === PRESSURE) isTemperature = givesTemperature || isColumnOfT === true;
        // A T that a table gives by its heading alone counts only where no layer gives p, so the search for that goes on.
        if (!isColumnOfT) missing &= ~(1 << k);
      }
    }
    if (isTemperature) {
      out[PRESSURE] = system.pressureAt(out[DENSITY], out[PRESSURE]);
      missing &= ~(1 << PRESSURE);
    }
    if (missing & required) throw common.uncovered([x, y, z], t, owners);
    let variable = system.unphysicalVariable(system.complete(out));
    if (variable === PRESSURE && !system.hasEnergy) variable = DENSITY;
    for (let k = system.firstTracer; k < owners.length && variable < 0; k++) {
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
    let coldest = Infinity;
    let hottest = -Infinity;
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
        if (k === PRESSURE && layer.givesTemperature) {
          coldest = Math.min(coldest, value.low);
          hottest = Math.max(hottest, value.high);
        } else {
          low[k] = Math.min(low[k], value.low);
          high[k] = Math.max(high[k], value.high);
        }
        patch.dependOn(value);
        patch.isFlat &&= value.narrowed.uses === 0;
        values[k] = value.narrowed;
      }
      if (!given && !layer.source) continue;
      if (where) patch.dependOn(where);
      if (layer.source) [patch.opaque, patch.isFlat] = [true, false];
      else if (!where) missing &= ~given;
      mixed ||= layers.length > 0 && layer.kind !== layers[0].kind;
      const { index, kind, givesTemperature, source } = layer;
      layers.push({ index, kind, where: where?.narrowed, values, givesTemperature, source });
    }
    patch.boundPressure(coldest, hottest);
    if (patch.opaque) patch.uses |= IN_SPACE;
    else if (!mixed && !(missing & this.common.required)) patch.boundSpread(missing);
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

  /** Widens the bounds of the pressure to hold what follows from a range of temperatures, or from the density alone. */
  private boundPressure(coldest: number, hottest: number): void {
    const { low, high } = this;
    const { system, ends } = this.common;
    if (coldest <= hottest) {
      low[PRESSURE] = Math.min(low[PRESSURE], system.pressureAt(low[DENSITY], coldest));
      high[PRESSURE] = Math.max(high[PRESSURE], system.pressureAt(high[DENSITY], hottest));
    }
    if (system.hasEnergy) return;
    for (const bounds of [low, high]) {
      ends[0].set(bounds);
      bounds[PRESSURE] = system.complete(ends[0])[PRESSURE];
    }
  }

  /** `missing` are the variables that some points may get from no layer. */
  private boundSpread(missing: number): void {
    const { low, high } = this;
    for (let k = 0; k < low.length; k++) {
      if (!(missing & (1 << k))) continue;
      low[k] = Math.min(low[k], 0);
      high[k] = Math.max(high[k], 0);
    }
    const { system, ends } = this.common;
    const [least, most] = ends;
    for (let k = 0; k < low.length; k++) {
      least[k] = k < system.firstTracer ? low[k] : toFraction(low[k]);
      most[k] = k < system.firstTracer ? high[k] : toFraction(high[k]);
    }
    if (this.layers[0].kind !== "state") this.spread = this.variation = 0;
    else if (system.unphysicalVariable(least) < 0 && system.unphysicalVariable(most) < 0) {
      this.spread = system.contrast(least, most);
      this.variation = system.variation(least, most);
    }
  }
}
