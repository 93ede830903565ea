// A plotfile holds finite-volume data, so each DG cell becomes a block of equal zones. A zone holds the exact average,
// by true volume, of the cell's conserved variables. The totals of mass, momentum and energy are therefore the solver's.

import { AXES } from "../../axes.js";
import { lagrangeValues } from "../../basis/lagrange.js";
import { gaussLegendre, type Quadrature } from "../../basis/quadrature.js";
import { Geometry } from "../../forest/geometry.js";
import type { Field } from "../../results/field.js";
import { newState, pack } from "../../systems/state.js";
import { keepPhysical } from "./positivity.js";

/** Entry [zone][point] is the weight of a cell's node or subcell in the average over a zone, along one axis. */
type Weights = Float64Array[];

/** Applies the weights along one axis of an array, in which neighbours along that axis lie `stride` apart. */
function applyAlong(weights: Weights, values: Float64Array, stride: number): Float64Array {
  const points = weights[0].length;
  const out = new Float64Array((values.length / points) * weights.length);
  for (let from = 0, to = 0; from < values.length; from += points * stride) {
    for (const row of weights) {
      for (let point = 0; point < points; point++) {
        const weight = row[point];
        if (weight === 0) continue;
        for (let m = 0, at = from + point * stride; m < stride; m++) out[to + m] += weight * values[at + m];
      }
      to += stride;
    }
  }
  return out;
}

export class ZoneAverages {
  readonly geometry: Geometry;
  /** Exact for a polynomial of the cell's degree times r². */
  private readonly rule: Quadrature;
  /** For an untroubled and a troubled cell, along an axis that is not a radius. */
  private readonly straight: Weights[];

  constructor(
    readonly field: Field,
    /** The zones along each axis of a cell. */
    readonly size: number,
  ) {
    this.geometry = new Geometry(field.problem);
    this.rule = gaussLegendre(Math.ceil((field.degree + 3) / 2));
    const nodes = gaussLegendre(field.degree + 1).nodes;
    this.straight = [this.nodeWeights(nodes, () => 1), this.subcellWeights(() => 1)];
  }

  /** The conserved variables of each zone of a cell in turn, with x running fastest. */
  of(cell: number): Float64Array {
    const { field, geometry, size } = this;
    const { system } = field;
    const count = system.indices.length;
    const rows = field.firstRow[cell + 1] - field.firstRow[cell];
    const state = newState(system);
    const stored = new Float64Array(rows * count);
    for (let row = 0; row < rows; row++) {
      system.toConserved(field.stateIn(field.firstRow[cell] + row, state), state);
      pack(state, system.indices, stored, row * count);
    }
    let values: Float64Array = stored;
    for (const axis of AXES.slice(0, field.dimension).keys()) {
      const weights = axis === 0 && geometry.radial ? this.radialWeights(cell) : this.straight[field.troubled[cell]];
      values = applyAlong(weights, values, count * size ** axis);
    }
    // Averages of subcells are convex combinations of physical states, and so are physical already.
    if (!field.troubled[cell]) keepPhysical(system, values, this.volumes(field.level[cell], field.i[cell]), stored);
    return values;
  }

  /** Numbers in proportion to the true volumes of the zones along x, in `cells` cells from the index `first` on. */
  volumes(level: number, first: number, cells = 1): Float64Array {
    const { geometry, size } = this;
    return Float64Array.from({ length: cells * size }, (_, zone) =>
      geometry.measure(level, first + zone / size, first + (zone + 1) / size),
    );
  }

  private radialWeights(cell: number): Weights {
    const { field, geometry } = this;
    const measure = (from: number, to = from) =>
      geometry.measure(field.level[cell], field.i[cell] + from, field.i[cell] + to);
    if (field.troubled[cell]) return this.subcellWeights(measure);
    return this.nodeWeights(
      field.points(cell).offsets.map((offset) => offset + 0.5),
      measure,
    );
  }

  /** The average over each zone of each Lagrange polynomial. Positions run from 0 to 1 across the cell. */
  private nodeWeights(nodes: Float64Array, measure: (at: number) => number): Weights {
    return this.normalised(nodes.length, (zone, row) => {
      for (const [k, node] of this.rule.nodes.entries()) {
        const at = (zone + node) / this.size;
        const volume = this.rule.weights[k] * measure(at);
        for (const [point, value] of lagrangeValues(nodes, at).entries()) row[point] += volume * value;
      }
    });
  }

  /** The share of each zone's volume that lies in each subcell. */
  private subcellWeights(measure: (from: number, to: number) => number): Weights {
    const subcells = 2 * this.field.degree + 1;
    return this.normalised(subcells, (zone, row) => {
      for (let point = 0; point < subcells; point++) {
        const from = Math.max(zone / this.size, point / subcells);
        const to = Math.min((zone + 1) / this.size, (point + 1) / subcells);
        if (to > from) row[point] = (to - from) * measure(from, to);
      }
    });
  }

  /** Has `fill` write each zone's integrals, and divides them by their sum, which is the zone's volume. */
  private normalised(points: number, fill: (zone: number, row: Float64Array) => void): Weights {
    return Array.from({ length: this.size }, (_, zone) => {
      const row = new Float64Array(points);
      fill(zone, row);
      const volume = row.reduce((sum, part) => sum + part);
      return row.map((part) => part / volume);
    });
  }
}
