import { AXES, axisOf, radialPower } from "../axes.js";
import { gaussLegendre } from "../basis/quadrature.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, gridOf } from "../forest/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Patch } from "../problem/conditions/patch.js";
import { power } from "../problem/expression/power.js";
import { IN_TIME } from "../problem/expression/term.js";
import { BoxAverager } from "../sampling/averages.js";
import { TopMode } from "../sampling/modes.js";
import { LEAST_JUMP, mayJump, Prober } from "../sampling/probes.js";
import { RoughnessFinder } from "../sampling/roughness.js";
import { type Box, type Integrand, Probe, Sampler } from "../sampling/sampler.js";
import { systemOf } from "../systems/index.js";
import { Blend } from "./blend.js";

/**
 * To average over a subcell's face and a time step, that box is subdivided until a jump crosses more parts than this.
 */
const PARTS = 16;
/** How many probes may search a side for jumps in a stored or initial profile, on each level, by dimension. */
const PROBES = [0, 4096, 4096, 40_000];
/**
 * A narrow but continuous feature of less contrast than this is left to the Gauss points, which keep the order of
 * accuracy.
 */
const LEAST_CONTRAST = 0.01;
/**
 * Subcells read the data at the middle of the step, which differs from their mean over the step by half of the
 * quadratic Legendre mode in time. If that mode is above this, they take the mean instead.
 */
const MOST_CURVATURE = 0.004;

/** A cell's side on a prescribed boundary. The cell may have children. */
export interface BoundaryFace {
  cell: Cell;
  /** The boundary data on the face, for all time. */
  data: Patch;
  steady: boolean;
  /** The fastest waves outside along each axis, when it was last evaluated. */
  speeds: Float64Array;
  /** Whether the data need finer cells. */
  rough: boolean;
}

/** The centres of the strips that a cell's nodes stand for. Each strip is as wide as its node's weight. */
function stripCentres(weights: Float64Array): number[] {
  const before = (k: number): number => weights.subarray(0, k).reduce((sum, weight) => sum + weight, 0);
  return Array.from(weights, (_, k) => (before(k) - before(weights.length - 1 - k)) / 2);
}

/** Evaluates one prescribed side, face by face, at the points that the kernels read. */
export class BoundarySide {
  private readonly sampler: Sampler;
  private readonly finder: RoughnessFinder;
  private readonly averager: BoxAverager;
  private readonly topMode: TopMode;
  private readonly curvature: TopMode;
  private readonly blend: Blend;
  private readonly probe: Probe;
  private readonly sums: Float64Array;
  /** In the kernels' order: each node at each time, and then each subcell. */
  private readonly places: number[][];
  /** The box in space and time that each node stands for, and then that of each subcell. */
  private readonly boxes: Box[];
  /** The speeds of the face that is being evaluated. */
  private speeds!: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    readonly side: number,
    private readonly everywhere: Patch,
  ) {
    const { NODES, SUBCELLS, BOUNDARY_TIMES } = mesh.engine.layout;
    const system = systemOf(mesh.problem);
    this.sampler = new Sampler(mesh.geometry, system);
    this.blend = new Blend(side, system);
    this.sums = new Float64Array(this.blend.length);
    const prober = new Prober(this.sampler);
    this.finder = new RoughnessFinder(this.sampler, prober, NODES);
    const radial = axisOf(side) === 0 ? 0 : radialPower(mesh.problem.domain);
    this.averager = new BoxAverager(this.sampler, prober, this.terms, this.blend.length, radial);
    this.topMode = new TopMode(this.sampler, NODES - 1);
    this.curvature = new TopMode(this.sampler, 2);
    this.probe = new Probe(system);

    const over = (line: ArrayLike<number>, inTime: number): number[][] =>
      gridOf(this.sampler.whole.size.map((_, axis) => (axis === axisOf(side) ? [inTime] : line)));
    const boxes = (centres: number[], sizes: ArrayLike<number>): Box[] =>
      over(centres, 0).map((centre, k) => ({ centre, size: over(sizes, 1)[k] }));
    const { offsets, weights } = gaussLegendre(NODES);
    const subcells = centresOf(SUBCELLS);
    const times = [...gaussLegendre(BOUNDARY_TIMES).offsets];
    this.places = [...times.flatMap((time) => over(offsets, time)), ...over(subcells, 0)];
    this.boxes = [...boxes(stripCentres(weights), weights), ...boxes(subcells, Array(SUBCELLS).fill(1 / SUBCELLS))];
  }

  faceOf(cell: Cell): BoundaryFace {
    const { sampler } = this;
    sampler.enterFace(cell, this.side, 0, 0);
    const data = sampler.restrictForAllTime(this.everywhere);
    const speeds = new Float64Array(sampler.dimension);
    const face = { cell, data, steady: !(data.uses & IN_TIME), speeds, rough: false };
    if (face.steady) face.rough = this.isRough(face, 0, 0);
    return face;
  }

  /** Whether the data over this time have features that a cell of the face's level cannot resolve. */
  isRough(face: BoundaryFace, start: number, duration: number): boolean {
    const { level } = face.cell;
    const threshold = this.mesh.threshold(level);
    const data = this.enter(face, start, duration);
    const finest = 1 / (1 << (this.mesh.problem.mesh.levels - level));
    return !this.isSmooth(face, data, Math.max(LEAST_JUMP, threshold), finest) || this.topMode.exceeds(data, threshold);
  }

  private enter({ cell, data }: BoundaryFace, start: number, duration: number): Patch {
    this.sampler.enterFace(cell, this.side, start, duration);
    return this.sampler.restrict(data, this.sampler.whole);
  }

  private isSmooth({ cell, steady }: BoundaryFace, data: Patch, least: number, finest: number): boolean {
    const { geometry, problem } = this.mesh;
    const { dimension } = geometry;
    const counts = AXES.map((_, axis) => (axis === axisOf(this.side) ? 1 : geometry.count(axis, cell.level)));
    const onFace = PROBES[dimension] / (counts[0] * counts[1] * counts[2]);
    const affordable = steady && data.opaque ? power(onFace, 1 / Math.max(1, dimension - 1)) : 0;
    const half = Math.max(problem.scheme.degree, Math.floor(affordable / 2));
    return this.finder.of(data, { half, least, finest, everywhere: data }) === "smooth";
  }

  /** Finds the face's speeds over a step and, for a leaf, writes its points. */
  evaluate(face: BoundaryFace, start: number, dt: number): void {
    const data = this.enter(face, start, dt);
    this.speeds = face.speeds;
    for (let axis = 0; axis < face.speeds.length; axis++) face.speeds[axis] = 0;
    const block = face.cell.children ? undefined : this.mesh.engine.slots.block(face.cell.slot, this.side);
    const isSmooth = !mayJump(data) && this.isSmooth(face, data, LEAST_CONTRAST, 1);
    if (isSmooth) this.writePoints(data, block);
    if (isSmooth && !this.curvature.exceeds(data, MOST_CURVATURE, 1 << axisOf(this.side))) return;
    if (block === undefined) this.averager.average(this.sampler.whole, data, PARTS, this.sums);
    else this.writeAverages(data, block, isSmooth ? this.mesh.engine.layout.FACE_NODES : 0);
  }

  private writePoints(data: Patch, block: number | undefined): void {
    const { places, blend } = this;
    for (let k = 0; k < places.length; k++) {
      if (k === 0 || data.uses) blend.take(this.measure(this.sampler.readAt(places[k], this.probe, data)));
      if (block !== undefined) this.mesh.engine.slots.writeBoundaryPoint(block, k, blend);
    }
  }

  /**
   * Writes the averages over the boxes from `first` on. With values at points instead, an inlet's width and duration
   * would depend on which points happen to fall inside it.
   */
  private writeAverages(data: Patch, block: number, first: number): void {
    const { slots, layout } = this.mesh.engine;
    const { FACE_NODES, BOUNDARY_TIMES } = layout;
    for (let k = first; k < this.boxes.length; k++) {
      const blend = this.blend.mix(this.averager.average(this.boxes[k], data, PARTS, this.sums));
      // A node's mean serves all its times. The subcells come after the last of them.
      for (let time = k < FACE_NODES ? 0 : BOUNDARY_TIMES - 1; time < BOUNDARY_TIMES; time++) {
        slots.writeBoundaryPoint(block, time * FACE_NODES + k, blend);
      }
    }
  }

  private readonly terms: Integrand = (probe, _data, out) => this.blend.terms(this.measure(probe), out);

  private measure(probe: Probe): Probe {
    const { speeds } = this;
    for (let axis = 0; axis < speeds.length && probe.kind === "state"; axis++) {
      speeds[axis] = Math.max(speeds[axis], this.sampler.system.fastestWave(probe.state, axis));
    }
    return probe;
  }
}
