import { gaussLegendre } from "../basis/quadrature.js";
import { AXES, axisOf, highOf } from "../equations/axes.js";
import { contrast, reflect, toConserved } from "../equations/gas.js";
import { indicesIn, newState, pack } from "../equations/state.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, gridOf } from "../forest/geometry.js";
import type { Conditions } from "../problem/types.js";
import { type Box, BoxAverager } from "./box-averages.js";
import type { Mesh } from "./mesh.js";
import { JumpFinder, LEAST_JUMP, Probe, type Sampler } from "./probes.js";

/** The points that look for jumps on each level, by dimension. */
const PROBES = [0, 4096, 40_000];

/** Reads the initial data for one cell at a time: at its nodes, for jumps, and as subcell averages. */
export class InitialData implements Sampler {
  readonly dimension: number;
  inset = 0;
  private cell!: Cell;
  private readonly packed: number[];
  private readonly nodes: number[][];
  private readonly subcells: Box[];
  /** For each side, the middle and the ends of its face, in units of `inset`. */
  private readonly facePlaces: number[][][];
  private readonly nodal: Float64Array;
  private readonly averages: Float64Array;
  private readonly point = new Float64Array(AXES.length);
  private readonly probe: Probe;
  private readonly outside = newState();
  private readonly jumps: JumpFinder;
  private readonly averager: BoxAverager;

  constructor(
    private readonly mesh: Mesh,
    private readonly initial: Conditions["initial"],
  ) {
    const { NODES, SUBCELLS, CELL_NODES, CELL_SUBCELLS, VARIABLES } = mesh.engine.layout;
    this.dimension = mesh.geometry.dimension;
    const each = <T>(of: (axis: number) => T): T[] => Array.from({ length: this.dimension }, (_, axis) => of(axis));
    this.packed = indicesIn(this.dimension);
    this.nodes = gridOf(each(() => gaussLegendre(NODES).offsets));
    this.subcells = gridOf(each(() => centresOf(SUBCELLS))).map((centre) => ({
      centre,
      size: each(() => 1 / SUBCELLS),
    }));
    this.facePlaces = mesh.sides.map((_, side) =>
      gridOf(each((axis) => (axis === axisOf(side) ? [2 * highOf(side) - 1] : [-1, 0, 1]))),
    );
    this.nodal = new Float64Array(CELL_NODES * VARIABLES);
    this.averages = new Float64Array(CELL_SUBCELLS * VARIABLES);
    this.probe = new Probe(this.dimension);
    this.jumps = new JumpFinder(this);
    this.averager = new BoxAverager(this, this.jumps, ({ state }) =>
      toConserved(state, mesh.problem.gamma, newState()),
    );
  }

  private enter(cell: Cell): void {
    if (cell.level !== this.cell?.level) {
      const { problem, geometry } = this.mesh;
      const inWidths = AXES.slice(0, this.dimension).map(
        (name, axis) =>
          Math.max(...(problem.domain[name] as number[]).map(Math.abs)) / geometry.width(axis, cell.level),
      );
      const roundOff = 8 * Number.EPSILON * Math.max(...inWidths);
      this.inset = 0.5 - Math.min(0.01, Math.max(1e-7, roundOff));
    }
    this.cell = cell;
  }

  look(probe: Probe): Probe {
    const { cell, point } = this;
    for (let axis = 0; axis < this.dimension; axis++) {
      point[axis] = this.mesh.geometry.position(axis, cell.level, cell.index[axis], probe.place[axis]);
    }
    this.initial(point[0], point[1], probe.state);
    return probe;
  }

  private stateAt(place: number[], scale = 1): Float64Array {
    for (let axis = 0; axis < place.length; axis++) this.probe.place[axis] = scale * place[axis];
    return this.look(this.probe).state;
  }

  /** The conserved variables at the cell's nodes. */
  atNodes(cell: Cell): Float64Array {
    const { nodes, nodal, packed } = this;
    this.enter(cell);
    for (let k = 0; k < nodes.length; k++) {
      const state = this.stateAt(nodes[k]);
      pack(toConserved(state, this.mesh.problem.gamma, state), packed, nodal, k * packed.length);
    }
    return nodal;
  }

  /** The conserved variables' averages over the cell's subcells. */
  overSubcells(cell: Cell): Float64Array {
    const { subcells, averages, packed } = this;
    this.enter(cell);
    for (const [k, box] of subcells.entries()) pack(this.averager.average(box), packed, averages, k * packed.length);
    return averages;
  }

  /** What a lattice of probes finds inside a cell: a jump, a change of order one within a node's spacing, or neither. */
  roughness(cell: Cell): "jump" | "steep" | "smooth" {
    const { mesh, dimension } = this;
    const { NODES, SUBCELLS } = mesh.engine.layout;
    this.enter(cell);
    const affordable = (PROBES[dimension] / mesh.forest.levels[cell.level].length) ** (1 / dimension);
    const useful = SUBCELLS * 2 ** (mesh.problem.mesh.levels - cell.level);
    const half = Math.max(1, Math.floor(Math.min(affordable, useful) / 2));
    const [from, to] = this.jumps.steepestPair(half);
    if (this.jumps.jumpBetween(from, to, 20)) return "jump";
    return contrast(from.state, to.state) * 2 * half > 0.5 * NODES ? "steep" : "smooth";
  }

  /** Whether the data jump across one of the cell's faces, or disagree with a boundary there. */
  jumpsAtFace(cell: Cell): boolean {
    this.enter(cell);
    return this.facePlaces.some((places, side) =>
      places.some((place) => {
        const inside = this.stateAt(place, this.inset);
        return contrast(inside, this.across(side, inside)) >= LEAST_JUMP;
      }),
    );
  }

  /** The state across a side from the point last looked at. */
  private across(side: number, inside: Float64Array): Float64Array {
    const { cell, point, outside } = this;
    const { forest, geometry, sides } = this.mesh;
    const axis = axisOf(side);
    const outwards = 2 * highOf(side) - 1;
    if (!forest.atEdge(cell, side)) {
      const count = geometry.count(axis, cell.level);
      const next = (cell.index[axis] + outwards + count) % count;
      point[axis] = geometry.position(axis, cell.level, next, -outwards * this.inset);
      this.initial(point[0], point[1], outside);
      return outside;
    }
    const condition = sides[side];
    point[axis] = geometry.position(axis, cell.level, cell.index[axis], outwards / 2);
    const kind = condition.kind === "prescribed" ? condition.at(point[0], point[1], 0, outside) : condition.kind;
    if (kind !== "state") outside.set(inside);
    if (kind === "wall") reflect(outside, axis);
    return outside;
  }
}
