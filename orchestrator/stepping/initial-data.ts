import { gaussLegendre } from "../basis/quadrature.js";
import type { Cell } from "../forest/forest.js";
import type { Conditions } from "../problem/types.js";
import type { Mesh } from "./mesh.js";

/** A relative difference below this is no jump. */
const LEAST_JUMP = 1e-3;
/** The points that look for jumps on each level, by dimension. A feature between them can go unseen. */
const PROBES = [0, 4096, 40_000];
/** How often a box that holds a jump is halved to find its average: across a jump along the grid, and both ways for any other. */
const HALVINGS = 24;
const QUARTERINGS = 3;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** A place in a cell, in widths from its centre, and the rho, u, v and p there. */
class Probe {
  x = 0;
  y = 0;
  readonly state = new Float64Array(4);
}

function probes(count: number): Probe[] {
  return Array.from({ length: count }, () => new Probe());
}

/** A centre and a size, in cell widths. */
interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Bit 0 of `axes` says that the box is halved along x, and bit 0 of `part` which half; bit 1 does so for y. */
function partOf({ x, y, width, height }: Box, axes: number, part: number): Box {
  return {
    x: axes & 1 ? x + (part & 1 ? width : -width) / 4 : x,
    y: axes & 2 ? y + (part & 2 ? height : -height) / 4 : y,
    width: axes & 1 ? width / 2 : width,
    height: axes & 2 ? height / 2 : height,
  };
}

/** Reads the initial data for one cell at a time: at its nodes, for jumps, and as subcell averages. */
export class InitialData {
  private readonly dimension: number;
  private readonly gamma: number;
  private readonly nodes: Float64Array;
  private readonly nodal: Float64Array;
  private readonly averages: Float64Array;
  private readonly lattice: Probe[] = [];
  private readonly bisection = probes(3);
  private readonly box = probes(8);
  /** Along each axis, the offset of a point just inside a face. */
  private inset = 0;
  private cell!: Cell;

  constructor(
    private readonly mesh: Mesh,
    private readonly initial: Conditions["initial"],
  ) {
    const { NODES, CELL_NODES, CELL_SUBCELLS, VARIABLES } = mesh.engine.layout;
    this.dimension = mesh.geometry.dimension;
    this.gamma = mesh.problem.gamma;
    this.nodes = gaussLegendre(NODES).offsets;
    this.nodal = new Float64Array(CELL_NODES * VARIABLES);
    this.averages = new Float64Array(CELL_SUBCELLS * VARIABLES);
  }

  private enter(cell: Cell): void {
    if (cell.level !== this.cell?.level) {
      const { domain } = this.mesh.problem;
      const inWidths = (range: number[] | undefined, axis: number): number =>
        range ? Math.max(...range.map(Math.abs)) / this.mesh.geometry.width(axis, cell.level) : 0;
      const roundOff = 8 * Number.EPSILON * Math.max(inWidths(domain.x, 0), inWidths(domain.y, 1));
      this.inset = 0.5 - Math.min(0.01, Math.max(1e-7, roundOff));
    }
    this.cell = cell;
  }

  private look(probe: Probe, x: number, y: number, i = this.cell.i, j = this.cell.j): Probe {
    const { geometry } = this.mesh;
    probe.x = x;
    probe.y = y;
    this.initial(geometry.position(0, this.cell.level, i, x), geometry.position(1, this.cell.level, j, y), probe.state);
    return probe;
  }

  private conserve({ state }: Probe, out: Float64Array, at: number): void {
    const rho = state[0];
    out[at] = rho;
    out[at + 1] = rho * state[1];
    out[at + 2] = rho * state[2];
    out[at + this.dimension + 1] =
      state[3] / (this.gamma - 1) + 0.5 * rho * (state[1] * state[1] + state[2] * state[2]);
  }

  /** The largest relative difference of density, pressure and velocity. */
  private difference({ state: a }: Probe, { state: b }: Probe): number {
    const density = Math.abs(a[0] - b[0]) / Math.max(a[0], b[0]);
    const pressure = Math.abs(a[3] - b[3]) / Math.max(a[3], b[3]);
    const slip = Math.max(Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
    const velocity = slip === 0 ? 0 : slip / (slip + Math.sqrt(Math.max(a[3] / a[0], b[3] / b[0])));
    return Math.max(density, pressure, velocity);
  }

  /** Bisects towards the larger difference. Smooth data lose it at once; a jump keeps it. */
  private jumpBetween(from: Probe, to: Probe, halvings: number): boolean {
    const whole = this.difference(from, to);
    if (whole < LEAST_JUMP) return false;
    let low = from;
    let high = to;
    for (let k = 0; k < halvings; k++) {
      const spare = this.bisection.find((probe) => probe !== low && probe !== high) as Probe;
      const middle = this.look(spare, (low.x + high.x) / 2, (low.y + high.y) / 2);
      const below = this.difference(low, middle);
      const above = this.difference(middle, high);
      if (Math.max(below, above) < 0.3 * whole) return false;
      if (below > above) high = middle;
      else low = middle;
    }
    return true;
  }

  /** The conserved variables at the cell's nodes. */
  atNodes(cell: Cell): Float64Array {
    const { nodes, nodal, dimension } = this;
    this.enter(cell);
    for (let k = 0, at = 0; at < nodal.length; k++, at += dimension + 2) {
      this.conserve(this.look(this.box[0], nodes[k % nodes.length], nodes[Math.floor(k / nodes.length)]), nodal, at);
    }
    return nodal;
  }

  /** What a lattice of probes finds inside a cell: a jump, a change of order one within a node's spacing, or neither. */
  roughness(cell: Cell): "jump" | "steep" | "smooth" {
    const { mesh, dimension, lattice } = this;
    this.enter(cell);
    const affordable = (PROBES[dimension] / mesh.forest.levels[cell.level].length) ** (1 / dimension);
    const useful = mesh.engine.layout.SUBCELLS * 2 ** (mesh.problem.mesh.levels - cell.level);
    const half = Math.max(1, Math.floor(Math.min(affordable, useful) / 2));
    const size = 2 * half + 1;
    let steepest = 0;
    let from = 0;
    let to = 0;
    for (let k = 0; k < size ** dimension; k++) {
      lattice[k] ??= new Probe();
      this.look(
        lattice[k],
        (((k % size) - half) / half) * this.inset,
        ((Math.floor(k / size) - half) / half) * this.inset,
      );
      for (let axis = 0; axis < dimension; axis++) {
        const previous = axis === 0 ? (k % size > 0 ? k - 1 : -1) : k - size;
        const difference = previous < 0 ? 0 : this.difference(lattice[previous], lattice[k]);
        if (difference <= steepest) continue;
        steepest = difference;
        from = previous;
        to = k;
      }
    }
    if (this.jumpBetween(lattice[from], lattice[to], 20)) return "jump";
    return steepest * (size - 1) > 0.5 * this.nodes.length ? "steep" : "smooth";
  }

  /** Whether the data jump across one of the cell's faces, or disagree with a boundary there. */
  jumpsAtFace(cell: Cell): boolean {
    const { mesh, inset } = this;
    this.enter(cell);
    for (let side = 0; side < mesh.forest.sides; side++) {
      const normal = side & 1 ? inset : -inset;
      for (let place = 1 - this.dimension; place < this.dimension; place++) {
        const inside =
          side < 2 ? this.look(this.box[0], normal, place * inset) : this.look(this.box[0], place * inset, normal);
        if (this.difference(inside, this.across(side, inside)) >= LEAST_JUMP) return true;
      }
    }
    return false;
  }

  private across(side: number, inside: Probe): Probe {
    const { mesh, cell } = this;
    const outside = this.box[1];
    if (!mesh.forest.atEdge(cell, side)) {
      const count = mesh.geometry.count(side >> 1, cell.level);
      const next = (cell.index(side >> 1) + (side & 1 ? 1 : count - 1)) % count;
      return side < 2
        ? this.look(outside, -inside.x, inside.y, next)
        : this.look(outside, inside.x, -inside.y, cell.i, next);
    }
    const condition = mesh.sides[side];
    const x = mesh.geometry.position(0, cell.level, cell.i, side < 2 ? (side & 1) - 0.5 : inside.x);
    const y = mesh.geometry.position(1, cell.level, cell.j, side < 2 ? inside.y : (side & 1) - 0.5);
    const kind = condition.kind === "prescribed" ? condition.at(x, y, 0, outside.state) : condition.kind;
    if (kind !== "state") outside.state.set(inside.state);
    if (kind === "wall") outside.state[1 + (side >> 1)] *= -1;
    return outside;
  }

  /** The conserved variables' averages over the cell's subcells. */
  overSubcells(cell: Cell): Float64Array {
    const { averages, dimension } = this;
    const size = this.mesh.engine.layout.SUBCELLS;
    const centre = (index: number): number => (index - (size - 1) / 2) / size;
    this.enter(cell);
    for (let k = 0, at = 0; at < averages.length; k++, at += dimension + 2) {
      const box = { x: centre(k % size), y: centre(Math.floor(k / size)), width: 1 / size, height: 1 / size };
      this.average(box, HALVINGS, QUARTERINGS, averages, at);
    }
    return averages;
  }

  /** Over a box: the mean of its two Gauss points an axis or, if it holds a jump, of its parts. */
  private average(whole: Box, halvings: number, quarterings: number, out: Float64Array, at: number): void {
    const { box, dimension } = this;
    const parts = 1 << dimension;
    const look = (probe: Probe, part: number, reach: number): Probe =>
      this.look(
        probe,
        whole.x + (part & 1 ? reach : -reach) * whole.width,
        whole.y + (part & 2 ? reach : -reach) * whole.height,
      );
    for (let k = 0; k < parts; k++) look(box[k], k, GAUSS_OFFSET);
    const corners = box.slice(4, 4 + parts).map((probe, k) => look(probe, k, this.inset));
    const cut = corners.some(
      (corner, k) => this.jumpBetween(corner, box[k], 8) || this.jumpBetween(corner, box[parts - 1 - k], 8),
    );
    // A jump that meets neither the left nor the right edge runs along y, and the box is halved along x alone.
    const crosses = (from: number, to: number): boolean =>
      dimension === 2 && this.jumpBetween(corners[from], corners[to], 8);
    const splitsY = cut && (crosses(0, 2) || crosses(1, 3));
    const splitsX = cut && (dimension === 1 || crosses(0, 1) || crosses(2, 3));
    const axes = splitsX === splitsY ? 3 : splitsX ? 1 : 2;

    const values = new Float64Array(4 * parts);
    for (let k = 0; k < parts; k++) {
      if (!cut || (axes === 3 ? quarterings : halvings) === 0) this.conserve(box[k], values, 4 * k);
      else if (k & ~axes) values.copyWithin(4 * k, 4 * (k & axes), 4 * (k & axes) + 4);
      else
        this.average(
          partOf(whole, axes, k),
          halvings - Number(axes < 3),
          quarterings - Number(axes === 3),
          values,
          4 * k,
        );
    }
    // Opposite parts are added first, so that symmetric data give symmetric bits.
    for (let v = 0; v < dimension + 2; v++) {
      const ends = values[v] + values[v + 4 * (parts - 1)];
      out[at + v] = (dimension === 2 ? ends + (values[v + 4] + values[v + 8]) : ends) / parts;
    }
  }
}
