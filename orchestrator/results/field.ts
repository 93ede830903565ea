import { AXES, type Dimension, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import type { Geometry } from "../forest/geometry.js";
import type { Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { newPlanarState, newState, PLANAR_LENGTH, VELOCITY } from "../systems/state.js";
import type { System } from "../systems/system.js";
import type { CellIndex } from "./cell-index.js";
import { readFieldData } from "./field-data.js";
import { type Points, pointsOf, radialFactor } from "./points.js";
import { Polynomial } from "./polynomial.js";
import { type Solution, withSolution } from "./solution.js";

/** Room for the derivatives of a state along each axis in turn. */
export const newGradient = (state: Float64Array) => new Float64Array(AXES.length * state.length);

/**
 * A solution as a function of position. Axes 0, 1 and 2 are x, y and z. Along one that it lacks, the position is 0,
 * and so is a velocity that the gas does not carry.
 * In an untroubled cell the conserved variables are polynomials. A troubled cell is constant on each subcell.
 */
export class Field {
  readonly problem: Problem;
  readonly time: number;
  readonly dimension: Dimension;
  readonly degree: number;
  readonly cellCount: number;
  /** For each cell: its level, its index along x, y and z among that level's cells, and 1 if it is troubled. */
  readonly level: Uint8Array;
  readonly i: Float64Array;
  readonly j: Float64Array;
  readonly k: Float64Array;
  readonly troubled: Uint8Array;
  /** A cell's rows run from `firstRow[cell]` up to `firstRow[cell + 1]`, x fastest. */
  readonly firstRow: Uint32Array;
  /** For each row. */
  readonly rho: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly p: Float64Array;
  /** The same by name, for each variable that the problem has: `w` too if the gas carries it, and the tracers. */
  readonly variables: Record<string, Float64Array>;
  /** @internal */
  readonly system: System;
  /** @internal `i`, `j` and `k`. */
  readonly indices: Float64Array[];

  /** In the order of the system's columns. */
  private readonly columns: Float64Array[];
  private readonly power: number;
  private readonly corner: number[];
  private readonly geometry: Geometry;
  private readonly index: CellIndex;
  private readonly layouts: [Points, Points];
  /** The conserved variables in the cell `loaded`. */
  private readonly polynomial: Polynomial;
  private loaded = -1;
  /** The centre and then the widths of the cell `placed`. */
  private readonly place = new Float64Array(2 * AXES.length);
  private placed = -1;
  /** The least and greatest fraction that each tracer may take in that cell. */
  private readonly limits: [Float64Array, Float64Array];
  private readonly state: Float64Array;
  private readonly node: Float64Array;
  private readonly slopes: Float64Array;

  /** From a table, or from an Arrow file or result folder, which is read a batch at a time. */
  constructor(solution: Solution | string) {
    const data = withSolution(solution, readFieldData);
    this.problem = data.problem;
    this.time = data.time;
    this.system = systemOf(data.problem);
    this.dimension = this.system.dimension;
    this.degree = data.problem.scheme.degree;
    this.cellCount = data.level.length;
    this.level = data.level;
    this.indices = data.indices;
    [this.i, this.j, this.k] = data.indices;
    this.troubled = data.troubled;
    this.firstRow = data.firstRow;
    this.columns = data.columns;
    this.variables = Object.fromEntries(this.system.columns.map((name, k) => [name, data.columns[k]]));
    const { rho, u, v = new Float64Array(rho.length), p } = this.variables;
    [this.rho, this.u, this.v, this.p] = [rho, u, v, p];
    this.power = radialPower(data.problem.domain);
    this.corner = AXES.map((name) => data.problem.domain[name]?.[0] ?? 0);
    this.geometry = data.geometry;
    this.index = data.index;
    this.layouts = pointsOf(this.degree);
    this.polynomial = new Polynomial(this.layouts[0].offsets, this.system);
    this.limits = [newState(this.system), newState(this.system)];
    this.state = newState(this.system);
    this.node = newState(this.system);
    this.slopes = newGradient(this.state);
  }

  /** Returns a `Field` unchanged, and reads anything else into a new one. */
  static of(solution: Field | Solution | string): Field {
    return solution instanceof Field ? solution : new Field(solution);
  }

  /** Where a cell's rows lie along each axis: its Gauss nodes, or its subcells' centres. */
  points(cell: number): Points {
    return this.layouts[this.troubled[cell]];
  }

  width(cell: number, axis: number): number {
    return this.geometry.width(axis, this.level[cell]);
  }

  /** In a radial geometry, that of the whole ring or shell. */
  volume(cell: number): number {
    return (
      this.geometry.volume(this.level[cell]) * radialFactor(this.power, this.position(cell, 0), this.width(cell, 0))
    );
  }

  /** @internal The volume that a row stands for, from its place in the cell along each axis. */
  weight(cell: number, a: number, b: number, c: number): number {
    const { offsets, weights } = this.points(cell);
    const across = (this.dimension > 1 ? weights[b] : 1) * (this.dimension > 2 ? weights[c] : 1);
    const subcell = this.troubled[cell] ? this.width(cell, 0) / offsets.length : 0;
    const factor = radialFactor(this.power, this.position(cell, 0, offsets[a]), subcell);
    return this.geometry.volume(this.level[cell]) * (weights[a] * across) * factor;
  }

  /** The coordinate `offset` widths from a cell's centre: its faces are at -0.5 and 0.5. */
  position(cell: number, axis: number, offset = 0): number {
    return this.geometry.position(axis, this.level[cell], this.indices[axis][cell], offset);
  }

  /** The cell that holds a point. Beyond the domain, the nearest cell. */
  locate(x: number, y = 0, z = this.absentZ()): number {
    return this.index.find(this.inBaseCells(0, x), this.inBaseCells(1, y), this.inBaseCells(2, z));
  }

  /** @internal The cells that reach into a box. */
  cellsIn(low: ArrayLike<number>, high: ArrayLike<number>): number[] {
    const inCells = (point: ArrayLike<number>) => AXES.map((_, axis) => this.inBaseCells(axis, point[axis]));
    return this.index.within(inCells(low), inCells(high));
  }

  /** rho, u, v, p, w and the tracers at a point. Name the cell to save the search, or to choose a side of a face. */
  stateAt(
    x: number,
    y = 0,
    z = this.absentZ(),
    out: Float64Array = newState(this.system),
    cell = this.locate(x, y, z),
  ): Float64Array {
    const a = this.offset(cell, 0, x);
    const b = this.offset(cell, 1, y);
    const c = this.offset(cell, 2, z);
    if (this.troubled[cell])
      return this.stateIn(this.row(cell, this.subcell(a), this.subcell(b), this.subcell(c)), out);
    if (this.system.unphysicalVariable(this.interpolate(cell, a, b, c, out)) >= 0)
      return this.stateIn(this.nearestRow(cell, [a, b, c]), out);
    // The solver bounds a tracer at the nodes only, and its polynomial can overshoot between them.
    for (let k = this.system.firstTracer; k < this.system.length; k++)
      out[k] = Math.max(this.limits[0][k], Math.min(this.limits[1][k], out[k]));
    return out;
  }

  /** rho, u, v and p at a point, in 1D and 2D. */
  at(x: number, y = 0, out: Float64Array = newPlanarState(), cell = this.locate(x, y)): Float64Array {
    const state = this.stateAt(x, y, this.absentZ(), this.state, cell);
    for (let k = 0; k < PLANAR_LENGTH; k++) out[k] = state[k];
    return out;
  }

  /** @internal The state that a row stores. */
  stateIn(row: number, out: Float64Array): Float64Array {
    const { columnIndices: indices } = this.system;
    this.clearAbsent(out, 0);
    for (let k = 0; k < indices.length; k++) out[indices[k]] = this.columns[k][row];
    return out;
  }

  /**
   * The derivatives of rho, u, v, p along x, then along y: eight numbers, in 1D and 2D.
   * They are the polynomials' own, or in a troubled cell the differences between its neighbouring subcells.
   */
  gradient(
    x: number,
    y = 0,
    out: Float64Array = new Float64Array(2 * PLANAR_LENGTH),
    cell = this.locate(x, y),
  ): Float64Array {
    const { state, slopes } = this;
    if (this.troubled[cell]) this.subcellGradient(cell, [x, y, this.absentZ()], slopes);
    else this.differentiate(x, y, this.absentZ(), cell, state, slopes);
    for (let k = 0; k < PLANAR_LENGTH; k++) {
      out[k] = slopes[k];
      out[PLANAR_LENGTH + k] = slopes[state.length + k];
    }
    return out;
  }

  /** @internal The whole state in an untroubled cell, and its derivatives along each axis that the problem has. */
  differentiate(x: number, y: number, z: number, cell: number, state: Float64Array, out: Float64Array): void {
    const a = this.offset(cell, 0, x);
    const b = this.offset(cell, 1, y);
    const c = this.offset(cell, 2, z);
    this.interpolate(cell, a, b, c, state);
    for (let axis = 0, at = 0; axis < this.dimension; axis++, at += state.length) {
      const perWidth = 1 / this.width(cell, axis);
      this.clearAbsent(out, at);
      this.polynomial.slope(axis, a, b, c, out, at);
      this.system.toPrimitiveSlope(state, out, at);
      for (let k = 0; k < state.length; k++) out[at + k] *= perWidth;
    }
  }

  /** @internal The default for z: 0 in 1D and 2D, and an error in 3D. */
  absentZ(): number {
    if (this.dimension < 3) return 0;
    throw new InputError(
      "this solution is 3D, so a point needs z. stateAt, locate and the functions of quantityOf take it.",
    );
  }

  private clearAbsent(state: Float64Array, at: number): void {
    for (let axis = this.dimension; axis < VELOCITY.length; axis++) state[at + VELOCITY[axis]] = 0;
  }

  private inBaseCells(axis: number, coordinate: number): number {
    return axis < this.dimension ? (coordinate - this.corner[axis]) / this.geometry.width(axis, 0) : 0;
  }

  private offset(cell: number, axis: number, coordinate: number): number {
    if (axis >= this.dimension) return -0.5;
    const { place } = this;
    for (let k = 0; k < this.dimension && cell !== this.placed; k++) {
      place[k] = this.position(cell, k);
      place[AXES.length + k] = this.width(cell, k);
    }
    this.placed = cell;
    return Math.min(0.5, Math.max(-0.5, (coordinate - place[axis]) / place[AXES.length + axis]));
  }

  private subcell(offset: number): number {
    return Math.min(Math.floor((offset + 0.5) * (2 * this.degree + 1)), 2 * this.degree);
  }

  private row(cell: number, a: number, b: number, c: number): number {
    const side = this.points(cell).offsets.length;
    return this.firstRow[cell] + a + side * (b + side * c);
  }

  /**
   * The row of the nearest node. It serves beside a vacuum, where a polynomial can dip below zero between its nodes.
   */
  private nearestRow(cell: number, point: number[]): number {
    const { offsets } = this.points(cell);
    const [a, b, c] = point.map((offset) =>
      offsets.reduce((best, node, k) => (Math.abs(node - offset) < Math.abs(offsets[best] - offset) ? k : best), 0),
    );
    return this.row(cell, a, b, c);
  }

  private subcellGradient(cell: number, point: number[], out: Float64Array): void {
    const subcells = 2 * this.degree + 1;
    const place = point.map((coordinate, axis) => this.subcell(this.offset(cell, axis, coordinate)));
    const row = this.row(cell, place[0], place[1], place[2]);
    for (let axis = 0; axis < this.dimension; axis++) {
      const back = place[axis] > 0 ? 1 : 0;
      const ahead = place[axis] < subcells - 1 ? 1 : 0;
      const from = this.stateIn(row - back * subcells ** axis, this.state);
      const to = this.stateIn(row + ahead * subcells ** axis, this.node);
      const distance = ((back + ahead) * this.width(cell, axis)) / subcells;
      for (let k = 0; k < to.length; k++) out[to.length * axis + k] = (to[k] - from[k]) / distance;
    }
  }

  private interpolate(cell: number, a: number, b: number, c: number, out: Float64Array): Float64Array {
    if (cell !== this.loaded) this.load(cell);
    this.clearAbsent(out, 0);
    return this.system.toPrimitive(this.polynomial.at(a, b, c, out), out);
  }

  private load(cell: number): void {
    const [least, greatest] = this.limits;
    for (let k = this.system.firstTracer; k < least.length; k++) [least[k], greatest[k]] = [0, 1];
    this.polynomial.load((node) => {
      const state = this.stateIn(this.firstRow[cell] + node, this.node);
      for (let k = this.system.firstTracer; k < state.length; k++) {
        least[k] = Math.min(least[k], state[k]);
        greatest[k] = Math.max(greatest[k], state[k]);
      }
      return this.system.toConserved(state, state);
    });
    this.loaded = cell;
  }
}
