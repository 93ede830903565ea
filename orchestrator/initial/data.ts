import { axisOf, highOf, radialPower } from "../axes.js";
import { gaussLegendre } from "../basis/quadrature.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, gridOf } from "../forest/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Patch } from "../problem/conditions/patch.js";
import { power } from "../problem/expression/power.js";
import { BoxAverager } from "../sampling/averages.js";
import { LEAST_JUMP, mayJump, Prober } from "../sampling/probes.js";
import { type Roughness, RoughnessFinder } from "../sampling/roughness.js";
import { type Integrand, Probe, Sampler } from "../sampling/sampler.js";
import { type Piece, piecesOf } from "../sampling/steps.js";
import { systemOf } from "../systems/index.js";
import { newState, pack } from "../systems/state.js";
import { ColdStart } from "./cold.js";

/** How many probes may search each level for jumps, by dimension. */
const PROBES = [0, 4096, 40_000, 120_000];
/** The data are restricted to nested blocks of cells, each this many times as wide as the next. */
const BLOCK = 4;

/** Reads the initial data for one cell at a time: at its nodes, for jumps, and as subcell averages. */
export class InitialData {
  private cell!: Cell;
  /** The data over the cell and just beyond its faces, and the data strictly inside it. */
  private around!: Patch;
  private inside!: Patch;
  /**
   * For each width, the last block of cells that the data were restricted to. A cell then evaluates only the initial
   * regions that are near it.
   */
  private readonly blocks = new Map<number, { member: Cell; data: Patch }>();
  private readonly packed: number[];
  private readonly nodes: number[][];
  private readonly subcells: Piece[];
  /** For each side, the middle and the ends of its face. */
  private readonly facePlaces: number[][][];
  private readonly nodal: Float64Array;
  private readonly averages: Float64Array;
  private readonly state: Float64Array;
  private readonly probe: Probe;
  private readonly sampler: Sampler;
  private readonly prober: Prober;
  private readonly finder: RoughnessFinder;
  private readonly averager: BoxAverager;
  private readonly cold: ColdStart;

  constructor(
    private readonly mesh: Mesh,
    private readonly everywhere: Patch,
  ) {
    const { NODES, SUBCELLS, CELL_NODES, CELL_SUBCELLS, VARIABLES } = mesh.engine.layout;
    const system = systemOf(mesh.problem);
    const { dimension } = system;
    this.state = newState(system);
    const each = <T>(of: (axis: number) => T): T[] => Array.from({ length: dimension }, (_, axis) => of(axis));
    this.packed = system.indices;
    this.nodes = gridOf(each(() => gaussLegendre(NODES).offsets));
    const size = each(() => 1 / SUBCELLS);
    this.subcells = gridOf(each(() => centresOf(SUBCELLS))).map((centre) => ({ centre, size, share: 1 }));
    this.facePlaces = mesh.sides.map((_, side) =>
      gridOf(each((axis) => (axis === axisOf(side) ? [2 * highOf(side) - 1] : [-1, 0, 1]))),
    );
    this.nodal = new Float64Array(CELL_NODES * VARIABLES);
    this.averages = new Float64Array(CELL_SUBCELLS * VARIABLES);
    this.probe = new Probe(system);
    this.sampler = new Sampler(mesh.geometry, system);
    this.prober = new Prober(this.sampler);
    this.finder = new RoughnessFinder(this.sampler, this.prober, NODES);
    this.cold = new ColdStart(mesh, this.sampler, this.prober);
    this.averager = new BoxAverager(
      this.sampler,
      this.prober,
      this.conserve,
      system.length,
      radialPower(mesh.problem.domain),
    );
  }

  private readonly conserve: Integrand = ({ state }, data, out) => {
    data.markUsed();
    this.sampler.system.toConserved(state, out);
  };

  /** Makes this the cell that the other methods read. */
  enter(cell: Cell): void {
    this.cell = cell;
    this.sampler.enter(cell);
    this.around = this.blockOf(1);
    this.inside = this.around.jumps ? this.sampler.restrict(this.around, this.sampler.whole) : this.around;
  }

  private blockOf(width: number): Patch {
    const { level, index } = this.cell;
    if (index.every((_, axis) => width >= this.mesh.geometry.count(axis, level)) && width > 1) return this.everywhere;
    const last = this.blocks.get(width);
    const shares = (at: number, axis: number): boolean => Math.floor(at / width) === Math.floor(index[axis] / width);
    if (last?.member.level === level && last.member.index.every(shares)) return last.data;
    const wider = this.blockOf(BLOCK * width);
    const isPlain = wider.jumps === 0 && wider.spread < this.leastContrast;
    const data = isPlain ? wider : this.sampler.restrictToBlock(wider, width);
    this.blocks.set(width, { member: this.cell, data });
    return data;
  }

  private get leastContrast(): number {
    return Math.max(LEAST_JUMP, this.mesh.threshold(this.cell.level));
  }

  /** The conserved variables at the nodes. */
  atNodes(): Float64Array {
    const { nodes, nodal, packed, state, inside } = this;
    for (let k = 0; k < nodes.length; k++) {
      if (k === 0 || inside.uses) this.conserve(this.sampler.readAt(nodes[k], this.probe, inside), inside, state);
      this.cold.notice(this.probe.state);
      pack(state, packed, nodal, k * packed.length);
    }
    return nodal;
  }

  /**
   * The averages of the conserved variables over the subcells' true volumes. Each subcell is subdivided until a jump
   * crosses more than `parts` of its parts.
   */
  overSubcells(parts: number): Float64Array {
    const { subcells, averages, packed, state, sampler, inside, averager } = this;
    const steps = sampler.stepsIn(inside);
    averages.fill(0);
    for (let k = 0; k < subcells.length; k++) {
      const at = k * packed.length;
      let volume = 0;
      for (const piece of steps.length ? piecesOf(subcells[k], steps, sampler.gap) : [subcells[k]]) {
        averager.average(piece, inside, parts, state);
        const share = piece.share * averager.weight;
        volume += share;
        for (let v = 0; v < packed.length; v++) averages[at + v] += share * state[packed[v]];
      }
      for (let v = 0; v < packed.length; v++) averages[at + v] /= volume;
      this.cold.correct(subcells[k], inside, parts, averages, at);
    }
    return averages;
  }

  roughness(): Roughness {
    const { mesh, cell, sampler, inside, everywhere } = this;
    // A cell that spans several subcells of a stored result starts from averages, which conserves their mass. A finer
    // cell is judged by probes.
    if (sampler.stepsIn(inside).some(({ length }) => length > 1)) return "jump";
    const finer = 1 << (mesh.problem.mesh.levels - cell.level);
    const affordable = power(PROBES[sampler.dimension] / mesh.forest.levels[cell.level].length, 1 / sampler.dimension);
    const useful = Math.min(
      mesh.engine.layout.SUBCELLS * finer,
      1 / sampler.spacingAt(sampler.whole.centre, 0, inside),
    );
    const half = Math.max(1, Math.floor(Math.min(affordable, useful) / 2));
    return this.finder.of(inside, { half, least: this.leastContrast, finest: 1 / finer, everywhere });
  }

  /** Whether the data jump across one of the faces, or disagree with a boundary there. */
  jumpsAtFace(): boolean {
    const { mesh, cell, around, sampler, probe } = this;
    return this.facePlaces.some((places, side) => {
      const axis = axisOf(side);
      const isLast = cell.index[axis] === highOf(side) * (mesh.geometry.count(axis, cell.level) - 1);
      if (!isLast && !around.opaque && !mayJump(around)) return false;
      return places.some((place) => {
        for (const [k, sign] of place.entries()) probe.place[k] = sign * (0.5 - sampler.gap[k]);
        const { state } = sampler.read(probe, around);
        if (mesh.forest.atEdge(cell, side))
          return sampler.system.contrast(state, this.beyondBoundary(side, state)) >= LEAST_JUMP;
        if (isLast) return sampler.system.contrast(state, this.across(side, this.everywhere)) >= LEAST_JUMP;
        const jumps = sampler.system.contrast(state, this.across(side, around)) >= LEAST_JUMP;
        return jumps && this.prober.standsOut(probe.place, axis, this.everywhere);
      });
    });
  }

  /** The state just across a side from the point that was read last. */
  private across(side: number, data: Patch): Float64Array {
    const { cell, mesh, state } = this;
    const { point, gap } = this.sampler;
    const axis = axisOf(side);
    const outwards = 2 * highOf(side) - 1;
    const count = mesh.geometry.count(axis, cell.level);
    const next = (cell.index[axis] + outwards + count) % count;
    point[axis] = mesh.geometry.position(axis, cell.level, next, -outwards * (0.5 - gap[axis]));
    data.at(point[0], point[1], point[2], 0, state);
    return state;
  }

  private beyondBoundary(side: number, inside: Float64Array): Float64Array {
    const { state } = this;
    const { point } = this.sampler;
    const condition = this.mesh.sides[side];
    const kind =
      condition.kind === "prescribed" ? condition.patch.at(point[0], point[1], point[2], 0, state) : condition.kind;
    if (kind !== "state") state.set(inside);
    if (kind === "wall") this.sampler.system.reflect(state, axisOf(side));
    return state;
  }
}
