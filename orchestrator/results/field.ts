import { toConserved, toPrimitive, toPrimitiveSlope, unphysicalVariable } from "../equations/gas.js";
import { namedOf, newPlanarState, PLANAR_LENGTH } from "../equations/state.js";
import type { Geometry } from "../forest/geometry.js";
import type { Problem } from "../problem/types.js";
import type { CellIndex } from "./cell-index.js";
import { readFieldData } from "./field-data.js";
import { type Points, pointsOf } from "./points.js";
import { Polynomial } from "./polynomial.js";
import { type Solution, withSolution } from "./solution.js";

/** Room for the derivatives of a state along each axis in turn. */
export const newGradient = () => new Float64Array(2 * PLANAR_LENGTH);

/**
 * A solution as a function of position. Axis 0 is x and axis 1 is y; in 1D, y and v are 0.
 * In an untroubled cell the conserved variables are polynomials. A troubled cell is constant on each subcell.
 */
export class Field {
  readonly problem: Problem;
  readonly time: number;
  readonly dimension: 1 | 2;
  readonly degree: number;
  readonly cellCount: number;
  /** For each cell: its level, its index along x and y among that level's cells, and 1 if it is troubled. */
  readonly level: Uint8Array;
  readonly i: Float64Array;
  readonly j: Float64Array;
  readonly troubled: Uint8Array;
  /** A cell's rows run from `firstRow[cell]` up to `firstRow[cell + 1]`, x fastest. */
  readonly firstRow: Uint32Array;
  /** For each row. */
  readonly rho: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly p: Float64Array;
  /** @internal The same, in the order of a state. */
  readonly columns: Float64Array[];

  private readonly geometry: Geometry;
  private readonly index: CellIndex;
  private readonly layouts: [Points, Points];
  /** The conserved variables in the cell `loaded`. */
  private readonly polynomial: Polynomial;
  private loaded = -1;
  private readonly state = newPlanarState();
  private readonly node = newPlanarState();

  /** From a table, or from an Arrow file or result folder, which is read a batch at a time. */
  constructor(solution: Solution | string) {
    const data = withSolution(solution, readFieldData);
    this.problem = data.problem;
    this.time = data.time;
    this.dimension = data.geometry.dimension;
    this.degree = data.problem.scheme.degree;
    this.cellCount = data.level.length;
    this.level = data.level;
    this.i = data.i;
    this.j = data.j;
    this.troubled = data.troubled;
    this.firstRow = data.firstRow;
    this.columns = data.columns;
    ({ rho: this.rho, u: this.u, v: this.v, p: this.p } = namedOf(data.columns));
    this.geometry = data.geometry;
    this.index = data.index;
    this.layouts = pointsOf(this.degree);
    this.polynomial = new Polynomial(this.layouts[0].offsets, this.dimension);
  }

  /** A field as it is, and anything else as a new one. */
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

  volume(cell: number): number {
    return this.geometry.volume(this.level[cell]);
  }

  /** The coordinate `offset` widths from a cell's centre: its faces are at -0.5 and 0.5. */
  position(cell: number, axis: number, offset = 0): number {
    return this.geometry.position(axis, this.level[cell], axis === 0 ? this.i[cell] : this.j[cell], offset);
  }

  /** The cell that holds a point. Beyond the domain, the nearest cell. */
  locate(x: number, y = 0): number {
    const { domain } = this.problem;
    const alongY = domain.y ? (y - domain.y[0]) / this.geometry.width(1, 0) : 0;
    return this.index.find((x - domain.x[0]) / this.geometry.width(0, 0), alongY);
  }

  /** @internal The cells of a 2D solution that reach into a box. */
  cellsIn(low: ArrayLike<number>, high: ArrayLike<number>): number[] {
    const { x, y = x } = this.problem.domain;
    const inCells = (point: ArrayLike<number>) =>
      [x, y].map(([start], axis) => (point[axis] - start) / this.geometry.width(axis, 0));
    return this.index.within(inCells(low), inCells(high));
  }

  /** rho, u, v, p at a point. Name the cell to save the search, or to choose a side of a face. */
  at(x: number, y = 0, out: Float64Array = newPlanarState(), cell = this.locate(x, y)): Float64Array {
    const offsetX = this.offset(cell, 0, x);
    const offsetY = this.offset(cell, 1, y);
    if (this.troubled[cell])
      return this.stateIn(this.subcellRow(cell, this.subcell(offsetX), this.subcell(offsetY)), out);
    toPrimitive(this.polynomialOf(cell).at(offsetX, offsetY, out), this.problem.gamma, out);
    return unphysicalVariable(out) < 0 ? out : this.stateIn(this.nearestRow(cell, offsetX, offsetY), out);
  }

  /** Beside a vacuum a polynomial can dip below zero between its nodes, which are all physical. */
  private nearestRow(cell: number, offsetX: number, offsetY: number): number {
    const { offsets } = this.points(cell);
    const nearest = (offset: number): number =>
      offsets.reduce((best, node, k) => (Math.abs(node - offset) < Math.abs(offsets[best] - offset) ? k : best), 0);
    return this.firstRow[cell] + nearest(offsetX) + offsets.length * nearest(offsetY);
  }

  /** @internal The state that a row stores. */
  stateIn(row: number, out: Float64Array): Float64Array {
    for (let k = 0; k < PLANAR_LENGTH; k++) out[k] = this.columns[k][row];
    return out;
  }

  /**
   * The derivatives of rho, u, v, p along x, then along y: eight numbers.
   * They are the polynomials' own, or in a troubled cell the differences between its neighbouring subcells.
   */
  gradient(x: number, y = 0, out: Float64Array = newGradient(), cell = this.locate(x, y)): Float64Array {
    return this.differentiate(x, y, cell, this.state, out);
  }

  /** @internal The gradient, and the state as well, for little more. */
  differentiate(x: number, y: number, cell: number, state: Float64Array, out: Float64Array): Float64Array {
    const offsetX = this.offset(cell, 0, x);
    const offsetY = this.offset(cell, 1, y);
    if (this.dimension === 1) out.fill(0, PLANAR_LENGTH, 2 * PLANAR_LENGTH);
    if (this.troubled[cell]) {
      this.at(x, y, state, cell);
      return this.subcellGradient(cell, this.subcell(offsetX), this.subcell(offsetY), out);
    }
    const { gamma } = this.problem;
    const polynomial = this.polynomialOf(cell);
    toPrimitive(polynomial.at(offsetX, offsetY, state), gamma, state);
    for (let axis = 0, at = 0; axis < this.dimension; axis++, at += PLANAR_LENGTH) {
      const perWidth = 1 / this.width(cell, axis);
      polynomial.slope(axis, offsetX, offsetY, out, at);
      toPrimitiveSlope(state, gamma, out, at);
      for (let k = 0; k < PLANAR_LENGTH; k++) out[at + k] *= perWidth;
    }
    return out;
  }

  private offset(cell: number, axis: number, coordinate: number): number {
    if (axis >= this.dimension) return -0.5;
    return Math.min(0.5, Math.max(-0.5, (coordinate - this.position(cell, axis)) / this.width(cell, axis)));
  }

  private subcell(offset: number): number {
    return Math.min(Math.floor((offset + 0.5) * (2 * this.degree + 1)), 2 * this.degree);
  }

  private subcellRow(cell: number, a: number, b: number): number {
    return this.firstRow[cell] + a + (2 * this.degree + 1) * b;
  }

  private subcellGradient(cell: number, a: number, b: number, out: Float64Array): Float64Array {
    const subcells = 2 * this.degree + 1;
    const row = this.subcellRow(cell, a, b);
    for (let axis = 0; axis < this.dimension; axis++) {
      const along = axis === 0 ? a : b;
      const back = along > 0 ? 1 : 0;
      const ahead = along < subcells - 1 ? 1 : 0;
      const stride = axis === 0 ? 1 : subcells;
      const from = row - back * stride;
      const to = row + ahead * stride;
      const distance = ((back + ahead) * this.width(cell, axis)) / subcells;
      for (let k = 0; k < PLANAR_LENGTH; k++) {
        out[PLANAR_LENGTH * axis + k] = (this.columns[k][to] - this.columns[k][from]) / distance;
      }
    }
    return out;
  }

  private polynomialOf(cell: number): Polynomial {
    const { polynomial, node } = this;
    if (cell === this.loaded) return polynomial;
    for (let n = 0; n < polynomial.nodeCount; n++) {
      polynomial.set(n, toConserved(this.stateIn(this.firstRow[cell] + n, node), this.problem.gamma, node));
    }
    this.loaded = cell;
    return polynomial;
  }
}
