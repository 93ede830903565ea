import type { Discretisation } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { Heap, type List, Queue } from "./heap.js";
import { type Job, type Jobs, jobsOf, PHASES, type Phase } from "./jobs.js";
import { instantiate, type Kernels, type Layout, layoutOf } from "./kernels.js";
import { Slots } from "./slots.js";
import { writeTables } from "./tables.js";
import { Team } from "./team.js";

/** What the calling thread has spent on each phase, and the list items that it has handled there. */
export interface Clocks {
  milliseconds: Record<Phase, number>;
  items: Record<Phase, number>;
}

/** The kernels, their memory and their threads. */
export class Engine {
  readonly heap = new Heap();
  readonly kernels: Kernels;
  readonly layout: Layout;
  readonly slots: Slots;
  readonly team: Team;
  /** Cells whose fluxes the limiter replaced in the last round. */
  readonly stale: Queue;
  /** Room for one state that the kernels are asked about. */
  private readonly spareState: number;
  jobs: Jobs;
  clocks: Clocks | undefined;

  /** `widths` are a cell's, along each axis. */
  constructor(module: WebAssembly.Module, problem: Discretisation, widths: number[], threads: number) {
    const { heap } = this;
    this.kernels = instantiate(module, heap.memory);
    this.layout = layoutOf(this.kernels);
    heap.extend(Math.ceil(this.layout.TABLES_END / 4096) * 4096);
    heap.i32.fill(0, 0, this.layout.TABLES_END >> 2);
    const aspects = widths.map((width) => Math.min(...widths) / width);
    writeTables(heap, this.layout, problem, aspects);

    const scratch = heap.pool(this.kernels.scratchBytes());
    this.kernels.setScratch(scratch.take());
    this.jobs = jobsOf(this.kernels, this.layout);
    const scratches = Array.from({ length: threads - 1 }, () => scratch.take());
    this.team = new Team(Object.values(this.jobs), module, heap.memory, scratches);
    this.slots = new Slots(heap, this.layout, this.kernels.mortarBytes(), systemOf(problem).indices);
    this.stale = new Queue(heap, this.layout.STALE_QUEUE);
    this.spareState = heap.pool(8 * this.layout.VARIABLES).take();
    // From here on, `used` counts the mesh alone.
    heap.used = 0;
  }

  /** Runs a job on a list, or on its words from `first` up to `end`. */
  run(job: Job, list: List, first = 0, end = list.length): void {
    this.team.run(job, (list.address + 4 * first) | 0, ((end - first) / job.words) | 0);
  }

  /** Runs a job that sums in the list's order, on this thread. */
  runInOrder(job: Job, list: List): void {
    if (list.length > 0) job.run(list.address, list.length);
  }

  /** Runs `commit` or `prepare`, and writes the fastest waves of the list's cells to `speeds`. */
  runForSpeeds(job: Job, list: List, speeds: Float64Array): void {
    speeds[0] = speeds[1] = 0;
    this.raiseSpeeds(job, list, speeds);
  }

  /** Raises `speeds` to the fastest waves of a list's cells, by a job that measures them. */
  raiseSpeeds(job: Job, list: List, speeds: Float64Array): void {
    this.putSpeeds(speeds);
    this.run(job, list);
    this.takeSpeeds(speeds);
  }

  /** Raises `speeds` to waves outside a side, which have these speeds along each axis. */
  raiseSpeedsTo(outside: Float64Array, speeds: Float64Array): void {
    this.putSpeeds(speeds);
    this.kernels.measureOutside(outside[0], outside.length > 1 ? outside[1] : 0, outside.length > 2 ? outside[2] : 0);
    this.takeSpeeds(speeds);
  }

  private putSpeeds(speeds: Float64Array): void {
    const at = this.layout.MAX_SPEEDS >> 3;
    this.heap.f64[at] = speeds[0];
    this.heap.f64[at + 1] = speeds[1];
  }

  private takeSpeeds(speeds: Float64Array): void {
    const at = this.layout.MAX_SPEEDS >> 3;
    speeds[0] = this.heap.f64[at];
    speeds[1] = this.heap.f64[at + 1];
  }

  /** Whether a packed conserved state is physical. */
  isPhysical(state: Float64Array): boolean {
    this.heap.f64.set(state, this.spareState >>> 3);
    return this.kernels.isPhysicalState(this.spareState) !== 0;
  }

  /** Tells the kernels the step that is being taken. `from` and `to` are fractions of the coarser level's step. */
  setStep(step: {
    dt: number;
    widths: Float64Array;
    areas: Float64Array;
    from: number;
    to: number;
    troubled: List;
  }): void {
    const { f64 } = this.heap;
    const { STEP_COURANT, STEP_AREA, STEP_DT, STEP_VOLUME, STEP_FROM, STEP_TO } = this.layout;
    for (let axis = 0; axis < step.widths.length; axis++) {
      f64[(STEP_COURANT >> 3) + axis] = step.dt / step.widths[axis];
      f64[(STEP_AREA >> 3) + axis] = step.dt * step.areas[axis];
    }
    f64[STEP_DT >> 3] = step.dt;
    f64[STEP_VOLUME >> 3] = step.widths[0] * step.areas[0];
    f64[STEP_FROM >> 3] = step.from;
    f64[STEP_TO >> 3] = step.to;
    this.heap.i32[this.layout.STEP_TROUBLED >> 2] = step.troubled.length;
  }

  /** Tells the kernels the mean mass per volume at t = 0, from which they know what counts as a vacuum. */
  setMeanMass(mass: number): void {
    this.heap.f64.fill(1e-8 * mass, this.layout.VACUUM >> 3, (this.layout.VACUUM + this.layout.ENTRY) >> 3);
  }

  /** Whether cold gas may take its pressure from its entropy. */
  get isHypersonic(): boolean {
    return this.heap.i32[this.layout.HYPERSONIC >> 2] !== 0;
  }

  set isHypersonic(value: boolean) {
    this.heap.i32[this.layout.HYPERSONIC >> 2] = Number(value);
  }

  get hasSeenHypersonicGas(): boolean {
    return this.heap.i32[this.layout.SEEN_HYPERSONIC >> 2] !== 0;
  }

  /** Whether the limiter has left a cell unphysical since the last call. */
  takeAlarm(): boolean {
    const raised = this.heap.i32[this.layout.UNPHYSICAL >> 2] !== 0;
    if (raised) this.heap.i32[this.layout.UNPHYSICAL >> 2] = 0;
    return raised;
  }

  /** A live view of the conservation budget: what has left the domain, less what sources gave, and then its rounding errors. */
  budget(): Float64Array {
    const at = this.layout.BUDGET_TOTALS >> 3;
    return this.heap.f64.subarray(at, at + 2 * this.layout.VARIABLES);
  }

  /** From now on, times the phases on the calling thread. */
  startClocks(): Clocks {
    const zeros = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
    const clocks = { milliseconds: { ...zeros }, items: { ...zeros } };
    this.jobs = jobsOf(this.kernels, this.layout, (phase, kernel) => (list, count) => {
      const start = performance.now();
      kernel(list, count);
      clocks.milliseconds[phase] += performance.now() - start;
      clocks.items[phase] += count;
    });
    this.team.jobs = Object.values(this.jobs);
    this.team.onWait = (milliseconds) => {
      clocks.milliseconds.waiting += milliseconds;
    };
    this.clocks = clocks;
    return clocks;
  }

  async close(): Promise<void> {
    await this.team.close();
    this.heap.release();
  }
}
