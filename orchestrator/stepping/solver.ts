import { setImmediate } from "node:timers/promises";
import { Intakes } from "../boundary/intakes.js";
import { buildOf } from "../compiler/build.js";
import { layoutIn, moduleOf } from "../compiler/modules.js";
import { DEFAULT_VARIANT } from "../compiler/variants.js";
import { MeshMemoryError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import { buildInitialMesh } from "../initial/mesh.js";
import { WellTagger } from "../initial/wells.js";
import { type LeafState, readLeaves, writeLeaves } from "../mesh/leaves.js";
import { leastMeshBytes, memoryLimitOf } from "../mesh/memory.js";
import { Mesh } from "../mesh/mesh.js";
import { describeBytes, describeNumber } from "../mesh/messages.js";
import type { Conditions, Discretisation } from "../problem/types.js";
import { Engine } from "../runtime/engine.js";
import type { Composition } from "../sampling/composition.js";
import { initialScales, raisedScales, scalesOfSides } from "../sampling/tracers.js";
import { isSingleValued, type Potential, potentialIn } from "../sources/gravity/potential.js";
import { systemOf } from "../systems/index.js";
import { DENSITY } from "../systems/state.js";
import { lossesOf, restoreLosses, totalsIn } from "./budget.js";
import { PotentialEnergy } from "./potential-energy.js";
import { statisticsOf } from "./statistics.js";
import { Stepper } from "./stepper.js";
import { keepSums } from "./tracer-sums.js";
import type { SetUpProgress, SetUpWatch, SolverOptions, SolverState, Statistics } from "./types.js";

/** How long a base step may overrun its time limit before `advance` returns in mid-step. */
const OVERRUN_MILLISECONDS = 100;
/** The clock is read after about this many DOF updates. */
const WORK_BETWEEN_LOOKS = 20_000;
const HISTORY_POINTS = 200;
/** How long the set-up may keep the event loop waiting. */
const SET_UP_MILLISECONDS = 50;
/** A set-up that is over within this time is not reported. */
const QUIET_MILLISECONDS = 500;

async function engineFor(problem: Discretisation, { kernel, threads }: SolverOptions): Promise<Engine> {
  const geometry = new Geometry(problem);
  const module = await moduleOf(buildOf(problem, kernel));
  const widths = problem.mesh.cells.map((_, axis) => geometry.width(axis, 0));
  return new Engine(module, problem, widths, threads);
}

/** Builds the initial mesh, and lets the event loop turn on the way. */
async function buildWatched(building: Iterable<SetUpProgress>, watch: SetUpWatch): Promise<void> {
  const start = performance.now();
  let due = start + SET_UP_MILLISECONDS;
  for (const progress of building) {
    if (performance.now() < due) continue;
    if (due - start > QUIET_MILLISECONDS) watch.onSetUp?.(progress);
    await setImmediate();
    watch.signal?.throwIfAborted();
    due = performance.now() + SET_UP_MILLISECONDS;
  }
}

/** Throws an `InputError` if the kernel is unknown or the base mesh cannot fit. Returns the bytes that it needs. */
export async function checkFits(problem: Discretisation, options: SolverOptions): Promise<number> {
  const layout = layoutIn(await moduleOf(buildOf(problem, options.kernel)));
  return leastMeshBytes(problem, layout, memoryLimitOf(options.memoryLimit));
}

export class Solver {
  readonly intakes: Intakes;
  private readonly stepper: Stepper;
  private readonly wells: WellTagger | undefined;
  private readonly potentialEnergy: PotentialEnergy | undefined;
  private initialTotals: number[] = [];
  private history: SolverState["history"] = [];
  private composition: Composition | undefined;
  private closing: Promise<void> | undefined;

  private constructor(
    readonly mesh: Mesh,
    /** The name of the kernel variant in use. */
    readonly kernel: string,
    potential: Potential | undefined,
  ) {
    const { problem, sides, engine } = mesh;
    this.intakes = new Intakes(engine);
    this.wells = potential && new WellTagger(mesh, potential);
    if (potential && systemOf(problem).hasEnergy && isSingleValued(potential, problem.domain, sides))
      this.potentialEnergy = new PotentialEnergy(mesh, potential);
    this.stepper = new Stepper(mesh, this.wells, this.potentialEnergy);
  }

  private static async create(
    given: Discretisation,
    conditions: Conditions,
    options: SolverOptions,
    tracerScales: number[],
    fill: (solver: Solver) => void | Promise<void>,
  ): Promise<Solver> {
    const problem = { ...given, tracerScales };
    const engine = await engineFor(problem, options);
    try {
      const limit = memoryLimitOf(options.memoryLimit);
      leastMeshBytes(problem, engine.layout, limit);
      const mesh = new Mesh(engine, new Geometry(problem), problem, conditions, limit);
      const solver = new Solver(mesh, options.kernel ?? DEFAULT_VARIANT, potentialIn(conditions));
      await fill(solver);
      return solver;
    } catch (error) {
      await engine.close();
      throw error;
    }
  }

  /** Builds the mesh on the initial data. Rejects with an `InputError` for whatever cannot start, or with the signal's reason. */
  static async start(
    problem: Discretisation,
    conditions: Conditions,
    options: SolverOptions,
    watch: SetUpWatch = {},
  ): Promise<Solver> {
    let scales = scalesOfSides(problem, conditions, initialScales(problem, conditions));
    for (;;) {
      const solver = await Solver.create(problem, conditions, options, scales, async (solver) => {
        await buildWatched(buildInitialMesh(solver.mesh, conditions.initialPatch, solver.wells), watch);
        solver.startFrom(totalsIn(solver.mesh));
        solver.composition = keepSums(solver.mesh, conditions, scales);
      });
      // The mesh may find a peak in a file or a function that the probes missed. It is then built again, for that scale.
      const raised = solver.composition && conditions.initialPatch.opaque && raisedScales(solver.composition);
      if (!raised) return solver;
      await solver.close();
      scales = raised;
    }
  }

  /** Rebuilds a solver from what `state()` and `leaves()` gave. A leaf is read before the next is asked for. */
  static restore(
    problem: Discretisation,
    conditions: Conditions,
    options: SolverOptions,
    state: SolverState,
    leaves: Iterable<LeafState>,
  ): Promise<Solver> {
    // A later end time may bring new states from the sides.
    const scales = scalesOfSides(problem, conditions, state.composition?.scales ?? problem.tracers?.map(() => 1) ?? []);
    return Solver.create(problem, conditions, options, scales, (solver) => {
      const { mesh } = solver;
      mesh.engine.isHypersonic = state.hypersonic === true;
      writeLeaves(mesh, leaves);
      for (const level of mesh.levels) {
        const { steps, cellUpdates, troubledUpdates, travel } = state.levels[level.index];
        Object.assign(level, { steps, cellUpdates, troubledUpdates, travel, time: state.time });
      }
      restoreLosses(mesh, state.outflow);
      solver.startFrom([...state.initialTotals], state.potentialEnergySpent);
      solver.intakes.restore(state.intakes ?? { since: state.time, masses: [] });
      solver.composition = keepSums(solver.mesh, conditions, scales, state.composition?.sums);
      solver.history = [...state.history];
    });
  }

  private startFrom(totals: number[], potentialEnergySpent?: number): void {
    const { engine, geometry, forest } = this.mesh;
    if (this.potentialEnergy) this.potentialEnergy.spent = potentialEnergySpent ?? -this.potentialEnergy.total();
    this.initialTotals = totals;
    this.mesh.noteHypersonicGas();
    const volume = geometry.volume(0) * forest.levels[0].length * geometry.measure(0, 0, geometry.count(0, 0));
    engine.setMeanMass(totals[DENSITY] / volume);
  }

  /** The time that the finest level has reached. */
  get time(): number {
    return this.stepper.next.time;
  }

  /** True between base steps, when all levels share one time. `state`, `leaves` and `statistics` need that. */
  get atRest(): boolean {
    return this.stepper.next.index === 0;
  }

  get steps(): number {
    return this.mesh.levels[0].steps;
  }

  /** The steps of the level that has taken the most. */
  get mostSteps(): number {
    return Math.max(...this.mesh.levels.map((level) => level.steps));
  }

  get dofUpdates(): number {
    return this.total("cellUpdates") * this.mesh.engine.layout.CELL_NODES;
  }

  get leafCount(): number {
    return this.mesh.levels.reduce((sum, level) => sum + level.leaves.length, 0);
  }

  private total(counter: "cellUpdates" | "troubledUpdates"): number {
    return this.mesh.levels.reduce((sum, level) => sum + level[counter], 0);
  }

  /**
   * Steps towards `until`, which it lands on exactly. Returns there, or at the first end of a base step after
   * `milliseconds`, or in mid-step 100 ms later still. Where it returns never changes the bits.
   * Throws a `RunError` that says when and where, or a `MeshMemoryError` at rest.
   */
  advance(until: number, milliseconds: number): void {
    const { stepper, mesh } = this;
    const deadline = performance.now() + milliseconds;
    mesh.engine.team.checkHealth();
    if (this.atRest) stepper.until = until;
    let late = milliseconds <= 0;
    let work = 0;
    while (!this.atRest || stepper.next.time < stepper.until) {
      work += stepper.tick() * mesh.engine.layout.CELL_NODES;
      if (this.atRest) this.endBaseStep();
      if (work >= WORK_BETWEEN_LOOKS) {
        work = 0;
        const overrun = performance.now() - deadline;
        if (overrun > OVERRUN_MILLISECONDS) return;
        late = overrun >= 0;
      }
      if (late && this.atRest) return;
    }
  }

  private endBaseStep(): void {
    const { mesh, history } = this;
    mesh.noteHypersonicGas();
    this.intakes.endBaseStep(this.time);
    const recorded = history.length > 0 ? history[history.length - 1].time : 0;
    if (this.stepper.next.time - recorded >= mesh.problem.t_end / HISTORY_POINTS) {
      history.push({
        time: this.time,
        cellUpdates: this.total("cellUpdates"),
        troubledUpdates: this.total("troubledUpdates"),
      });
    }
    if (this.stepper.regridder.isOutOfMemory || !mesh.hasRoomFor(0)) throw this.outgrown();
  }

  private outgrown(): MeshMemoryError {
    const { memoryLimit, problem } = this.mesh;
    const advice =
      problem.mesh.levels > 0
        ? "mesh.levels, mesh.cells or scheme.degree, or raise mesh.tolerance"
        : "mesh.cells or scheme.degree";
    return new MeshMemoryError(
      `the mesh outgrew ${describeBytes(memoryLimit)} of memory at t = ${describeNumber(this.time)}, with ${this.leafCount} leaves. Lower ${advice}.`,
    );
  }

  statistics(): Statistics {
    const { potentialEnergy } = this;
    return statisticsOf(this.mesh, this.state(), potentialEnergy ? potentialEnergy.total() + potentialEnergy.spent : 0);
  }

  state(): SolverState {
    return {
      time: this.time,
      initialTotals: [...this.initialTotals],
      outflow: lossesOf(this.mesh),
      levels: this.mesh.levels.map(({ steps, cellUpdates, troubledUpdates, travel }) => ({
        steps,
        cellUpdates,
        troubledUpdates,
        travel,
      })),
      history: [...this.history],
      intakes: this.intakes.state(),
      ...(this.potentialEnergy && { potentialEnergySpent: this.potentialEnergy.spent }),
      ...(this.composition && { composition: this.composition }),
      ...(this.mesh.engine.isHypersonic && { hypersonic: true }),
    };
  }

  /** Depth first from each base cell, x running fastest. */
  leaves(): Iterable<LeafState> {
    return readLeaves(this.mesh);
  }

  /** Ends the threads and gives up the memory: read nothing afterwards. */
  close(): Promise<void> {
    this.closing ??= this.mesh.engine.close();
    return this.closing;
  }
}
