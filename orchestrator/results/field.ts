import { lagrangeSlopes, lagrangeValues } from "../basis/lagrange.js";
import type { Geometry } from "../forest/geometry.js";
import type { Problem } from "../problem/types.js";
import type { CellIndex } from "./cell-index.js";
import { readFieldData } from "./field-data.js";
import { type Points, pointsOf } from "./points.js";
import { type Solution, withSolution } from "./solution.js";

/** The Lagrange basis across a cell, which keeps its last evaluation: scans along one axis repeat the other. */
class Basis {
  private readonly nodes: Float64Array;
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private valuesOffset = Number.NaN;
  private slopesOffset = Number.NaN;

  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    this.values = new Float64Array(nodes.length);
    this.slopes = new Float64Array(nodes.length);
  }

  valuesAt(offset: number): Float64Array {
    if (offset !== this.valuesOffset) lagrangeValues(this.nodes, offset, this.values);
    this.valuesOffset = offset;
    return this.values;
  }

  slopesAt(offset: number): Float64Array {
    if (offset !== this.slopesOffset) lagrangeSlopes(this.nodes, offset, this.slopes);
    this.slopesOffset = offset;
    return this.slopes;
  }
}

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

  private readonly geometry: Geometry;
  private readonly index: CellIndex;
  private readonly layouts: [Points, Points];
  private readonly bases: [Basis, Basis];
  /** Density, momenta and energy at the nodes of the cell `loaded`. */
  private readonly conserved: Float64Array;
  private loaded = -1;
  private readonly state = new Float64Array(4);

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
    this.rho = data.rho;
    this.u = data.u;
    this.v = data.v;
    this.p = data.p;
    this.geometry = data.geometry;
    this.index = data.index;
    this.layouts = pointsOf(this.degree);
    const nodes = this.layouts[0].offsets;
    this.bases = [new Basis(nodes), new Basis(this.dimension === 2 ? nodes : Float64Array.of(0))];
    this.conserved = new Float64Array(4 * nodes.length ** this.dimension);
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

  /** rho, u, v, p at a point. Name the cell to save the search, or to choose a side of a face. */
  at(x: number, y = 0, out: Float64Array = new Float64Array(4), cell = this.locate(x, y)): Float64Array {
    const offsetX = this.offset(cell, 0, x);
    const offsetY = this.offset(cell, 1, y);
    if (this.troubled[cell]) {
      const row = this.subcellRow(cell, this.subcell(offsetX), this.subcell(offsetY));
      out[0] = this.rho[row];
      out[1] = this.u[row];
      out[2] = this.v[row];
      out[3] = this.p[row];
      return out;
    }
    this.combine(cell, this.bases[0].valuesAt(offsetX), this.bases[1].valuesAt(offsetY), out, 0);
    const u = out[1] / out[0];
    const v = out[2] / out[0];
    out[3] = (this.problem.gamma - 1) * (out[3] - 0.5 * (out[1] * u + out[2] * v));
    out[1] = u;
    out[2] = v;
    return out;
  }

  /**
   * The derivatives of rho, u, v, p along x, then along y: eight numbers.
   * They are the polynomials' own, or in a troubled cell the differences between its neighbouring subcells.
   */
  gradient(x: number, y = 0, out: Float64Array = new Float64Array(8), cell = this.locate(x, y)): Float64Array {
    const offsetX = this.offset(cell, 0, x);
    const offsetY = this.offset(cell, 1, y);
    out.fill(0, 4, 8);
    if (this.troubled[cell]) return this.subcellGradient(cell, this.subcell(offsetX), this.subcell(offsetY), out);
    const state = this.at(x, y, this.state, cell);
    const [rho, u, v] = [state[0], state[1], state[2]];
    const [alongX, alongY] = this.bases;
    this.combine(cell, alongX.slopesAt(offsetX), alongY.valuesAt(offsetY), out, 0);
    if (this.dimension === 2) this.combine(cell, alongX.valuesAt(offsetX), alongY.slopesAt(offsetY), out, 4);
    for (let axis = 0, at = 0; axis < this.dimension; axis++, at += 4) {
      const width = this.width(cell, axis);
      const kinetic = u * out[at + 1] + v * out[at + 2] - 0.5 * (u * u + v * v) * out[at];
      out[at + 3] = ((this.problem.gamma - 1) * (out[at + 3] - kinetic)) / width;
      out[at + 2] = (out[at + 2] - v * out[at]) / rho / width;
      out[at + 1] = (out[at + 1] - u * out[at]) / rho / width;
      out[at] /= width;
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
      out[4 * axis] = (this.rho[to] - this.rho[from]) / distance;
      out[4 * axis + 1] = (this.u[to] - this.u[from]) / distance;
      out[4 * axis + 2] = (this.v[to] - this.v[from]) / distance;
      out[4 * axis + 3] = (this.p[to] - this.p[from]) / distance;
    }
    return out;
  }

  private load(cell: number): void {
    const { conserved } = this;
    for (let row = this.firstRow[cell], at = 0; at < conserved.length; row++, at += 4) {
      const rho = this.rho[row];
      const u = this.u[row];
      const v = this.v[row];
      conserved[at] = rho;
      conserved[at + 1] = rho * u;
      conserved[at + 2] = rho * v;
      conserved[at + 3] = this.p[row] / (this.problem.gamma - 1) + 0.5 * rho * (u * u + v * v);
    }
    this.loaded = cell;
  }

  /** The sum of the conserved variables at a cell's nodes, weighted along each axis. */
  private combine(cell: number, alongX: Float64Array, alongY: Float64Array, out: Float64Array, start: number): void {
    if (cell !== this.loaded) this.load(cell);
    const { conserved } = this;
    let mass = 0;
    let momentumX = 0;
    let momentumY = 0;
    let energy = 0;
    for (let b = 0, at = 0; b < alongY.length; b++) {
      for (let a = 0; a < alongX.length; a++, at += 4) {
        const weight = alongX[a] * alongY[b];
        mass += weight * conserved[at];
        momentumX += weight * conserved[at + 1];
        momentumY += weight * conserved[at + 2];
        energy += weight * conserved[at + 3];
      }
    }
    out[start] = mass;
    out[start + 1] = momentumX;
    out[start + 2] = momentumY;
    out[start + 3] = energy;
  }
}
