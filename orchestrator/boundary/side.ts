import { AXES, axisOf, radialPower } from "../axes.js";
import { gaussLegendre } from "../basis/quadrature.js";
import type { Cell } from "../forest/forest.js";
import { centresOf, gridOf } from "../forest/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Patch } from "../problem/conditions/patch.js";
import { power } from "../problem/expression/power.js";
import { IN_TIME } from "../problem/expression/term.js";
import { BoxAverager } from "../sampling/averages.js";
import type { Integrand } from "../sampling/lines.js";
import { TopMode } from "../sampling/modes.js";
import { LEAST_JUMP, mayJump, Prober } from "../sampling/probes.js";
import { RoughnessFinder } from "../sampling/roughness.js";
import { type Box, Probe, Sampler } from "../sampling/sampler.js";
import { systemOf } from "../systems/index.js";
import { Blend } from "./blend.js";

/** A curved edge is followed until it crosses more parts of a subcell's step than this. */
const PARTS = 16;
/** The points along a side that look for jumps in a stored or initial profile, on each level, by dimension. */
const PROBES = [0, 4096, 4096, 40_000];
/** A smooth spot of less contrast than this is left to the Gauss points, which keep the order of accuracy. */
const LEAST_SPOT = 0.01;
/** The middle of a step misses the mean of a parabola by half its quadratic mode. Above this, subcells take the mean. */
const CURVED = 0.004;

/** A cell's side on a prescribed boundary. The cell may have children. */
export interface BoundaryFace {
  cell: Cell;
  /** The data on it, for all time. */
  patch: Patch;
  steady: boolean;
  /** The fastest waves outside along each axis, when it was last evaluated. */
  speeds: Float64Array;
  /** Whether the data ask for finer cells. */
  rough: boolean;
}

/** The parts of a cell's width that its nodes stand for, which are as wide as their weights. */
function stripsOf(weights: Float64Array): number[] {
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
  /** What each node stands for, and then each subcell. */
  private readonly boxes: Box[];
  /** Those of the face in hand. */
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
    this.boxes = [...boxes(stripsOf(weights), weights), ...boxes(subcells, Array(SUBCELLS).fill(1 / SUBCELLS))];
  }

  faceOf(cell: Cell): BoundaryFace {
    const { sampler } = this;
    sampler.enterFace(cell, this.side, 0, 0);
    const patch = sampler.narrowForAllTime(this.everywhere);
    const speeds = new Float64Array(sampler.dimension);
    const face = { cell, patch, steady: !(patch.uses & IN_TIME), speeds, rough: false };
    if (face.steady) face.rough = this.isRough(face, 0, 0);
    return face;
  }

  /** Whether a cell of the face's level would fail to hold what the side does over a time. */
  isRough(face: BoundaryFace, start: number, duration: number): boolean {
    const { level } = face.cell;
    const threshold = this.mesh.threshold(level);
    const patch = this.enter(face, start, duration);
    const finest = 1 / (1 << (this.mesh.problem.mesh.levels - level));
    return (
      !this.isSmooth(face, patch, Math.max(LEAST_JUMP, threshold), finest) || this.topMode.exceeds(patch, threshold)
    );
  }

  private enter({ cell, patch }: BoundaryFace, start: number, duration: number): Patch {
    this.sampler.enterFace(cell, this.side, start, duration);
    return this.sampler.narrow(patch, this.sampler.whole);
  }

  private isSmooth({ cell, steady }: BoundaryFace, patch: Patch, least: number, finest: number): boolean {
    const { geometry, problem } = this.mesh;
    const { dimension } = geometry;
    const counts = AXES.map((_, axis) => (axis === axisOf(this.side) ? 1 : geometry.count(axis, cell.level)));
    const onFace = PROBES[dimension] / (counts[0] * counts[1] * counts[2]);
    const affordable = steady && patch.opaque ? power(onFace, 1 / Math.max(1, dimension - 1)) : 0;
    const half = Math.max(problem.scheme.degree, Math.floor(affordable / 2));
    return this.finder.of(patch, { half, least, finest, everywhere: patch }) === "smooth";
  }

  /** Finds the face's speeds over a step and, for a leaf, writes its points. */
  evaluate(face: BoundaryFace, start: number, dt: number): void {
    const patch = this.enter(face, start, dt);
    this.speeds = face.speeds;
    for (let axis = 0; axis < face.speeds.length; axis++) face.speeds[axis] = 0;
    const block = face.cell.children ? undefined : this.mesh.engine.slots.block(face.cell.slot, this.side);
    const isSmooth = !mayJump(patch) && this.isSmooth(face, patch, LEAST_SPOT, 1);
    if (isSmooth) this.writePoints(patch, block);
    if (isSmooth && !this.curvature.exceeds(patch, CURVED, 1 << axisOf(this.side))) return;
    if (block === undefined) this.averager.average(this.sampler.whole, patch, PARTS, this.sums);
    else this.writeAverages(patch, block, isSmooth ? this.mesh.engine.layout.FACE_NODES : 0);
  }

  private writePoints(patch: Patch, block: number | undefined): void {
    const { places, blend } = this;
    for (let k = 0; k < places.length; k++) {
      if (k === 0 || patch.uses) blend.take(this.measure(this.sampler.lookAt(places[k], this.probe, patch)));
      if (block !== undefined) this.mesh.engine.slots.writeBoundaryPoint(block, k, blend);
    }
  }

  /** From box `first` on. Points would give an inlet the width and the duration that happen to fall on them. */
  private writeAverages(patch: Patch, block: number, first: number): void {
    const { slots, layout } = this.mesh.engine;
    const { FACE_NODES, BOUNDARY_TIMES } = layout;
    for (let k = first; k < this.boxes.length; k++) {
      const blend = this.blend.mix(this.averager.average(this.boxes[k], patch, PARTS, this.sums));
      // A node's mean serves all its times. The subcells come after the last of them.
      for (let time = k < FACE_NODES ? 0 : BOUNDARY_TIMES - 1; time < BOUNDARY_TIMES; time++) {
        slots.writeBoundaryPoint(block, time * FACE_NODES + k, blend);
      }
    }
  }

  private readonly terms: Integrand = (probe, _patch, out) => this.blend.terms(this.measure(probe), out);

  private measure(probe: Probe): Probe {
    const { speeds } = this;
    for (let axis = 0; axis < speeds.length && probe.kind === "state"; axis++) {
      speeds[axis] = Math.max(speeds[axis], this.sampler.system.fastestWave(probe.state, axis));
    }
    return probe;
  }
}
