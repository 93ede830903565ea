import { subcellsAreStable } from "../basis/stability.js";
import { Boundaries } from "../boundary/boundaries.js";
import { RunError } from "../errors.js";
import type { Cell } from "../forest/forest.js";
import type { WellTagger } from "../initial/wells.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { describeNumber, placeOf } from "../mesh/messages.js";
import { List, Queue } from "../runtime/heap.js";
import type { PotentialEnergy } from "./potential-energy.js";
import { Regridder } from "./regrid.js";
import { Rescuer } from "./rescue.js";
import { StepChooser } from "./time-step.js";

/** A level is regridded when its fastest wave has crossed this much of a cell. The buffer around a jump is half a cell. */
const TRAVEL_BETWEEN_REGRIDS = 0.4;

/**
 * Local time stepping. A level predicts, lets the finer level catch up, and then corrects. The recursion is unwound
 * into a loop, so that the caller can pause after any step of the finest level.
 */
export class Stepper {
  /** The time to land on. */
  until = 0;
  /** The level whose step begins next. When it is the base level, all levels share one time. */
  next: Level;
  readonly regridder: Regridder;
  private readonly boundaries: Boundaries;
  private readonly chooser: StepChooser;
  private readonly rescuer: Rescuer;
  /** The cells that failed in the last round, and all that have been limited in the step that is ending. */
  private readonly failed: Queue;
  private readonly limited: List;

  constructor(
    private readonly mesh: Mesh,
    wells: WellTagger | undefined,
    private readonly potentialEnergy: PotentialEnergy | undefined,
  ) {
    this.next = mesh.levels[0];
    this.boundaries = new Boundaries(mesh);
    mesh.onRelink = (level) => {
      if (this.boundaries.exist) this.boundaries.relist(level);
      potentialEnergy?.relist(level);
    };
    this.regridder = new Regridder(mesh, this.boundaries, wells);
    this.chooser = new StepChooser(mesh, this.boundaries);
    this.rescuer = new Rescuer(mesh);
    this.failed = new Queue(mesh.engine.heap, mesh.engine.layout.FAILED_QUEUE);
    this.limited = new List(mesh.engine.heap);
  }

  /** Takes one step of the finest level, and ends the coarser steps that end with it. Returns the cells updated. */
  tick(): number {
    const { mesh } = this;
    let level = this.next;
    this.begin(level);
    while (mesh.reaches(level.index + 1)) {
      level = mesh.levels[level.index + 1];
      level.from = 0;
      this.begin(level);
    }
    let updated = this.finish(level);
    while (level.index > 0 && level.to === 1) {
      level = mesh.levels[level.index - 1];
      updated += this.finish(level);
    }
    if (level.index > 0) level.from = level.to;
    level.time = level.index === 0 ? this.chooser.landing : level.time + level.dt;
    this.next = level;
    return updated;
  }

  private begin(level: Level): void {
    const { engine, problem } = this.mesh;
    const adapts = problem.mesh.adapt && level.index < problem.mesh.levels;
    const due = level.travel >= TRAVEL_BETWEEN_REGRIDS;
    if (due) level.travel = 0;
    if (adapts && this.boundaries.exist) this.followBoundaries(level, due);
    else {
      if (adapts && due) this.regrid(level);
      this.chooser.choose(level, this.until);
    }
    this.chooser.addTravel(level);
    if (level.index === 0 ? !(level.time + level.dt > level.time) : !(level.to > level.from)) throw this.stalled(level);
    engine.setStep(level);
    if (engine.layout.HAS_SPLIT_STEP) this.splitStep(level);
    this.predict(level);
  }

  /** Takes the part of a split source's step that is due. A cell whose polynomial cannot follow becomes troubled. */
  private splitStep(level: Level): void {
    const { engine } = this.mesh;
    this.failed.reset(level.leaves.length);
    engine.run(engine.jobs.splitStep, level.leaves);
    const failed = this.failed.collect();
    for (let k = 0; k < failed.length; k++) {
      engine.slots.addSubcells(engine.slots.current(failed.at(k)));
      level.troubled.push(failed.at(k));
    }
    engine.run(engine.jobs.splitStepOnSubcells, failed);
    engine.setStep(level);
  }

  /**
   * Chooses the step, and refines for what the sides do in it, so that a front is born on the finest level. Those cells
   * stay until a wave has had time to cross them. A new mesh may mean a new step, so this repeats until nothing changes.
   */
  private followBoundaries(level: Level, due: boolean): void {
    for (let first = true; ; first = false) {
      this.chooser.choose(level, this.until);
      const memory = Math.max(this.chooser.crossingTime(level), 2 * level.dt);
      const wanted = this.boundaries.markRough(level, memory, first);
      if (!(wanted || (first && due)) || !this.regrid(level)) return;
    }
  }

  /**
   * Predicts the leaves and solves the faces between them, tile by tile. On a large level it also corrects the cells
   * that can be, in this tile and the last. That changes no bits, so the tile's length may follow the threads.
   */
  private predict(level: Level): void {
    const { engine, tileLength } = this.mesh;
    const { jobs } = engine;
    const { leaves, faces, tiles } = level;
    level.failedEarly.reset(leaves.length);
    level.flagged.reset(leaves.length);
    for (let tile = 0; tile <= tiles.length; tile++) {
      const end = Math.min(leaves.length, (tile + 1) * tileLength);
      engine.run(jobs.predict, leaves, tile * tileLength, end);
      engine.run(
        jobs.solveFaces,
        faces,
        tile > 0 ? tiles[tile - 1] : 0,
        tile < tiles.length ? tiles[tile] : faces.length,
      );
      // Two jobs, so that each thread is dealt the cells that it has just predicted.
      if (tiles.length > 0) engine.run(jobs.correctEarly, leaves, tile * tileLength, end);
      if (tile > 0) engine.run(jobs.correctEarly, leaves, (tile - 1) * tileLength, tile * tileLength);
    }
    level.failedEarly.collect();
    level.flagged.collect();
  }

  private regrid(level: Level): boolean {
    const clocks = this.mesh.engine.clocks?.milliseconds;
    const start = clocks ? performance.now() - clocks.waiting : 0;
    const changed = this.regridder.regrid(level);
    if (clocks) clocks.regridding += performance.now() - clocks.waiting - start;
    return changed;
  }

  private finish(level: Level): number {
    const { engine } = this.mesh;
    const { jobs, layout } = engine;
    level.steps++;
    if (level.leaves.length === 0) return 0;
    engine.setStep(level);
    engine.run(jobs.solveBorders, level.borders);
    this.correctAndLimit(level);
    engine.runInOrder(jobs.accumulateBorderFluxes, level.borders);
    this.potentialEnergy?.addOutflow(level);
    this.commit(level);
    if (engine.takeAlarm()) this.rescue(level);
    if (layout.HAS_SPLIT_STEP) {
      this.splitStep(level);
      if (engine.takeAlarm()) this.rescue(level);
      engine.runForSpeeds(jobs.prepare, level.leaves, level.speeds);
    }
    if (layout.HAS_GAINS) engine.runInOrder(jobs.accumulateSources, level.leaves);
    this.potentialEnergy?.addWork(level);
    return level.leaves.length;
  }

  private correctAndLimit(level: Level): void {
    const { stale } = this.mesh.engine;
    this.limited.length = 0;
    // Uniform cells have passed already, so even the first round can make them stale.
    stale.reset(level.leaves.length);
    // 1. The flagged cells, and then the troubled ones, which often fail again. They come first so that their
    //    neighbours are updated only once, with the subcell fluxes.
    this.limit(level.flagged.list);
    this.limit(this.correct(level, level.troubled));
    // 2. All the other cells, and those that failed when they were corrected with their tile.
    this.limit(this.correct(level, level.leaves));
    this.limit(level.failedEarly.list);
    // 3. Each round corrects the cells whose fluxes the last one replaced.
    while (stale.collect().length > 0) this.limit(this.correct(level, stale.list));
  }

  /** Updates and checks those of `cells` that are due, and returns those that fail. */
  private correct(level: Level, cells: List): List {
    const { engine } = this.mesh;
    this.failed.reset(level.leaves.length);
    engine.run(engine.jobs.correct, cells);
    engine.stale.reset(level.leaves.length);
    return this.failed.collect();
  }

  private limit(failed: List): void {
    const { engine } = this.mesh;
    for (let k = 0; k < failed.length; k++) {
      engine.slots.addSubcells(engine.slots.candidate(failed.at(k)));
      this.limited.push(failed.at(k));
    }
    engine.run(engine.jobs.limit, failed);
  }

  private commit(level: Level): void {
    const { engine } = this.mesh;
    const { troubled } = level;
    const { limited } = this;
    for (let k = 0; k < troubled.length; k++) engine.slots.dropSubcells(engine.slots.current(troubled.at(k)));
    troubled.length = 0;
    for (let k = 0; k < limited.length; k++) troubled.push(limited.at(k));
    engine.runForSpeeds(engine.jobs.commit, level.leaves, level.speeds);
    level.cellUpdates += level.leaves.length;
    level.troubledUpdates += limited.length;
  }

  /** With an unstable time step nothing is rescued: that would only hide the instability. */
  private rescue(level: Level): void {
    const { engine, levels, problem } = this.mesh;
    for (const cell of this.rescuer.lostCells(level)) {
      if (!engine.slots.hasFailed(cell.slot)) continue;
      if (!subcellsAreStable(problem.scheme) || !this.rescuer.rescue(cell)) throw this.unphysical(level, cell);
    }
    for (const { leaves, speeds } of levels.slice(level.index))
      engine.runForSpeeds(engine.jobs.prepare, leaves, speeds);
  }

  private unphysical(level: Level, cell: Cell): RunError {
    const { geometry, problem } = this.mesh;
    const advice = problem.scheme.cfl > 1 ? "scheme.cfl above 1 is unstable" : "Try a lower scheme.cfl";
    return new RunError(
      `the density or pressure could not be kept positive at t = ${describeNumber(level.time + level.dt)}, ` +
        `near ${placeOf(geometry, cell)} (level ${level.index}). ${advice}.`,
    );
  }

  private stalled(level: Level): RunError {
    const { engine, forest, geometry } = this.mesh;
    const speed = ({ slot, index }: Cell): number =>
      Math.max(...index.map((_, axis) => engine.heap.f64[engine.slots.speedsIndex(slot) + axis]));
    let fastest: Cell | undefined;
    for (const cell of forest.leaves()) if (!fastest || speed(cell) > speed(fastest)) fastest = cell;
    return new RunError(
      `the time step fell to round-off at t = ${describeNumber(level.time)}: the wave speed near ` +
        `${placeOf(geometry, fastest as Cell)} is ${describeNumber(speed(fastest as Cell))}. Try a lower scheme.cfl.`,
    );
  }
}
