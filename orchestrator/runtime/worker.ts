// The one Piscina task that a worker runs for a whole simulation. It takes its jobs from the control block, because
// sending a task to a thread and back takes far longer than most jobs do.

import { claimChunks, FAULT, GENERATION, JOINED, PENDING, SLEEPERS, SPINS, STOP } from "./control.js";
import { jobsOf } from "./jobs.js";
import { instantiate, layoutOf } from "./kernels.js";

export interface Assignment {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: Int32Array;
  scratch: number;
  thread: number;
  threads: number;
}

function awaitChange(control: Int32Array, seen: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, GENERATION) !== seen) return;
  Atomics.add(control, SLEEPERS, 1);
  Atomics.wait(control, GENERATION, seen);
  Atomics.sub(control, SLEEPERS, 1);
}

export default function work({ module, memory, control, scratch, thread, threads }: Assignment): void {
  const reportDeath = (): void => {
    Atomics.store(control, FAULT, 1);
    Atomics.notify(control, PENDING);
  };
  process.once("exit", reportDeath);
  try {
    const kernels = instantiate(module, memory);
    kernels.setScratch(scratch);
    const jobs = Object.values(jobsOf(kernels, layoutOf(kernels)));
    Atomics.add(control, JOINED, 1);
    for (;;) {
      const seen = Atomics.load(control, GENERATION);
      if (Atomics.load(control, STOP)) return;
      claimChunks(control, jobs, thread, threads);
      awaitChange(control, seen);
    }
  } catch (error) {
    reportDeath();
    throw error;
  } finally {
    process.off("exit", reportDeath);
  }
}
