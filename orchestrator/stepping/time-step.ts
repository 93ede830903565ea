import { courantNumber, shareAtAxis } from "../basis/stability.js";
import type { Boundaries } from "../boundary/boundaries.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { FASTEST, noSpeeds, raise, SUMMED } from "../mesh/speeds.js";

/** A base step leaves the finer levels this much room, so that a slightly faster wave does not cost a third substep. */
const HEADROOM = 0.98;
/** Spares a substep where an interval is a whole number of steps, to round-off. */
const NEARLY_ONE = 1 - 1e-12;

/** Chooses the length of each level's steps. */
export class StepChooser {
  /** The time that the current base step ends on, exactly. */
  landing = 0;
  private readonly courant: number;
  /** The fastest waves that limit the step which is being chosen. */
  private readonly speeds = noSpeeds();
  private readonly finerSpeeds = noSpeeds();
  private readonly limits: Float64Array;
  /** A cell's least width on each level. */
  private readonly widths: number[];
  /** For each level that comes within two cells of an axis, the share by which its fastest wave counts more. */
  private readonly axial: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly boundaries: Boundaries,
  ) {
    const { geometry, problem, levels } = mesh;
    this.courant = courantNumber(problem.scheme);
    this.limits = new Float64Array(levels.length);
    this.widths = levels.map(({ widths }) => Math.min(...widths));
    this.axial = Float64Array.from(levels, ({ widths }) => {
      const nearAxis = geometry.radial > 0 && problem.domain.x[0] < 2 * widths[0];
      return nearAxis ? 1 / shareAtAxis(problem.scheme, geometry.radial) - 1 : 0;
    });
  }

  /** Sets a level's dt. A base step ends on `until` at the latest. */
  choose(level: Level, until: number): void {
    this.measure(level);
    if (level.index === 0) this.chooseBase(level, until);
    else this.chooseSubstep(level, this.mesh.levels[level.index - 1]);
  }

  /** The time in which the fastest wave crosses a cell of the level whose step was last chosen. */
  crossingTime(level: Level): number {
    return 1 / this.fastestRate(level);
  }

  /** Counts the step that was last chosen towards the level's next regridding. */
  addTravel(level: Level): void {
    level.travel += level.dt * this.fastestRate(level);
  }

  /** The cells of a level that waves of these speeds cross in unit time, summed over the axes. */
  private rateOf(speeds: Float64Array, { index }: Level): number {
    return (speeds[SUMMED] + this.axial[index] * speeds[FASTEST]) / this.widths[index];
  }

  private fastestRate({ index }: Level): number {
    return this.speeds[FASTEST] / this.widths[index];
  }

  private chooseBase(base: Level, until: number): void {
    const { boundaries } = this;
    do {
      base.dt = this.courant / this.rateOf(this.speeds, base);
      if (this.mesh.reaches(1)) this.cheapenBaseStep(base);
      const end = until - base.time <= base.dt / NEARLY_ONE ? until : base.time + base.dt;
      this.landing = boundaries.change ? boundaries.nextEdge(base.time, end) : end;
      if (this.landing < end || end === until) base.dt = this.landing - base.time;
    } while (this.boundaryIsFaster(base));
  }

  /** An equal share of what remains of the coarser level's step. */
  private chooseSubstep(level: Level, coarser: Level): void {
    level.time = coarser.time + level.from * coarser.dt;
    do {
      const remaining = 1 - level.from;
      const substeps = Math.ceil(
        (NEARLY_ONE * remaining * coarser.dt * this.rateOf(this.speeds, level)) / this.courant,
      );
      level.to = substeps <= 1 ? 1 : level.from + remaining / substeps;
      level.dt = (level.to - level.from) * coarser.dt;
    } while (this.boundaryIsFaster(level));
  }

  /** Finds the fastest waves of this level's coarser neighbours, its steady boundaries, and its own and the finer levels' leaves. */
  private measure(level: Level): void {
    const { levels, engine } = this.mesh;
    const { speeds, boundaries } = this;
    const { coarseNeighbours } = level;
    speeds[SUMMED] = speeds[FASTEST] = 0;
    for (let index = level.index; index < levels.length; index++) raise(speeds, levels[index].speeds);
    if (coarseNeighbours.length > 0) engine.raiseSpeeds(engine.jobs.measureSpeeds, coarseNeighbours, speeds);
    if (boundaries.exist) boundaries.raiseSpeeds(level, true, speeds);
  }

  /** Whether a changing boundary is too fast for the step as chosen. Its speeds count from then on. */
  private boundaryIsFaster(level: Level): boolean {
    const { boundaries } = this;
    if (!boundaries.change) return false;
    boundaries.raiseSpeeds(level, false, this.speeds);
    return level.dt * this.rateOf(this.speeds, level) > 1.001 * this.courant;
  }

  /**
   * Each level divides its parent's step into a whole number, so a slightly shorter base step can save a crowded
   * level a third of its work. This tries, for each level, the base step that lets it run at its limit.
   */
  private cheapenBaseStep(base: Level): void {
    const { levels } = this.mesh;
    const { limits, finerSpeeds } = this;
    finerSpeeds.fill(0);
    for (let index = levels.length - 1; index > 0; index--) {
      raise(finerSpeeds, levels[index].speeds);
      limits[index] = (HEADROOM * this.courant) / this.rateOf(finerSpeeds, levels[index]);
    }
    limits[0] = base.dt;

    let leastCost = Infinity;
    for (let tuned = 0; this.mesh.reaches(tuned); tuned++) {
      let dt = limits[tuned] * (1 << tuned);
      while (dt > limits[0]) dt /= 2;
      let cost = 0;
      for (let index = 0, step = dt; this.mesh.reaches(index); index++) {
        step /= Math.ceil((NEARLY_ONE * step) / limits[index]);
        cost += levels[index].leaves.length / step;
      }
      // A clear margin keeps round-off, and so the choice of units, from deciding between equals.
      if (cost > 0.999 * leastCost) continue;
      leastCost = cost;
      base.dt = dt;
    }
  }
}
