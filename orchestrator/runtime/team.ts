import { setTimeout as sleep } from "node:timers/promises";
import type { Piscina } from "piscina";
import { RunError } from "../errors.js";
import { packagePath } from "../paths.js";
import {
  CHUNK,
  COUNT,
  claimChunks,
  dealChunks,
  FAULT,
  GENERATION,
  HELPED,
  JOB,
  JOINED,
  LIST,
  MAIN_ASLEEP,
  newControl,
  PENDING,
  SLEEPERS,
  SPINS,
  STOP,
} from "./control.js";
import type { Job } from "./jobs.js";
import { fewerThreads, startThreads, stopWorkers } from "./pool.js";
import type { Assignment } from "./worker.js";

// Costs in nanoseconds.
/** Below this, handing a job out costs more than it saves. */
const LEAST_SHARED = 12_000;
const LEAST_CHUNK = 3_000;
/** Calls stay short, because V8 switches to optimised code only when it enters a function. */
const MOST_CHUNK = 60_000;
/** The workers start once this much work could have been shared, so a short run never pays for them. */
const WORK_BEFORE_WORKERS = 30e6;

/** A chunk takes well under a second, so a worker that has not finished one after this many waits is taken for dead. */
const MOST_WAITS = 600;
const WAIT_MILLISECONDS = 100;

/** The calling thread and Piscina's workers, working on one list at a time. */
export class Team {
  /** Set it to count the milliseconds that the calling thread waits for the workers. */
  onWait: ((milliseconds: number) => void) | undefined;
  private readonly control: Int32Array;
  readonly threads: number;
  /** Undefined until they are started. If the system gives fewer than were asked for, those do all the work. */
  private workers: Piscina[] | undefined;
  private unshared = 0;
  private failure: unknown;

  /** `scratches` holds the address of each worker's scratch memory. */
  constructor(
    public jobs: Job[],
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly scratches: number[],
  ) {
    this.threads = 1 + scratches.length;
    this.control = newControl(this.threads);
  }

  run(job: Job, list: number, count: number): void {
    const cost = job.nanoseconds * count;
    if (cost < LEAST_SHARED || count <= 2) {
      if (count > 0) job.run(list, count);
      return;
    }
    const target = this.workers ? Math.min(MOST_CHUNK, Math.max(LEAST_CHUNK, cost / (64 * this.threads))) : MOST_CHUNK;
    const chunk = 2 * Math.ceil(target / (2 * job.nanoseconds));
    if (this.workers) {
      this.share(job, list, count, chunk);
      return;
    }
    for (let first = 0; first < count; first += chunk) {
      job.run((list + 4 * job.words * first) | 0, Math.min(chunk, count - first));
    }
    if (this.threads === 1) return;
    this.unshared += cost;
    if (this.unshared > WORK_BEFORE_WORKERS) this.startWorkers();
  }

  private share(job: Job, list: number, count: number, chunk: number): void {
    const control = this.control;
    const chunks = Math.ceil(count / chunk);
    control[JOB] = job.id;
    control[LIST] = list;
    control[COUNT] = count;
    control[CHUNK] = chunk;
    Atomics.store(control, PENDING, chunks);
    dealChunks(control, this.threads, chunks);
    Atomics.add(control, GENERATION, 1);
    if (Atomics.load(control, SLEEPERS) > 0) Atomics.notify(control, GENERATION);
    if (claimChunks(control, this.jobs, 0, this.threads) < chunks) control[HELPED] ||= 1;
    if (this.onWait) {
      const start = performance.now();
      this.awaitChunks();
      this.onWait(performance.now() - start);
    } else this.awaitChunks();
  }

  private awaitChunks(): void {
    const control = this.control;
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, PENDING) === 0) return;
    Atomics.store(control, MAIN_ASLEEP, 1);
    for (let waits = 0, left = Atomics.load(control, PENDING); left > 0; left = Atomics.load(control, PENDING)) {
      if (Atomics.load(control, FAULT) || waits++ > MOST_WAITS) throw this.death();
      Atomics.wait(control, PENDING, left, WAIT_MILLISECONDS);
    }
    Atomics.store(control, MAIN_ASLEEP, 0);
  }

  private death(): RunError {
    const reason = this.failure instanceof Error ? ` (${this.failure.message})` : "";
    return new RunError(`a worker thread died${reason}. Try again with --threads 1.`, { cause: this.failure });
  }

  /** Throws if a worker has died. The others could do its share, but the run would be slower without a word. */
  checkHealth(): void {
    if (this.failure) throw this.death();
  }

  private startWorkers(): void {
    if (this.workers || this.threads === 1) return;
    const { module, memory, control, threads } = this;
    this.workers = startThreads(packagePath("dist", "runtime", "worker.js"), threads - 1);
    const fail = (error: unknown): void => {
      this.failure ??= error;
    };
    this.workers.forEach((worker, index) => {
      const assignment: Assignment = {
        module,
        memory,
        control,
        scratch: this.scratches[index],
        thread: index + 1,
        threads,
      };
      worker.on("error", fail).run(assignment).catch(fail);
    });
  }

  /** Whether a worker has run any part of a job. */
  get wasHelped(): boolean {
    return this.control[HELPED] === 1;
  }

  /** A warning, if the system refused some of the threads. */
  get shortfall(): string | undefined {
    const got = 1 + (this.workers ?? this.scratches).length;
    return got < this.threads ? fewerThreads(got, this.threads, "threads") : undefined;
  }

  /** Starts the workers now, and waits until all of them are taking chunks. */
  async gather(): Promise<void> {
    this.startWorkers();
    while (Atomics.load(this.control, JOINED) < (this.workers?.length ?? 0)) {
      this.checkHealth();
      await sleep(2);
    }
  }

  async close(): Promise<void> {
    Atomics.store(this.control, STOP, 1);
    Atomics.add(this.control, GENERATION, 1);
    Atomics.notify(this.control, GENERATION);
    await stopWorkers(this.workers ?? []);
  }
}
