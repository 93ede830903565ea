import type { Kernel, Kernels, Layout } from "./kernels.js";

/** The parts of a run that the profiler tells apart, besides the orchestration that remains. */
export const PHASES = ["predictor", "faces", "update", "detection", "subcells", "regridding", "waiting"] as const;
export type Phase = (typeof PHASES)[number];

/** Work on a list, which threads may share. */
export interface Job {
  id: number;
  /** Words of the list for each item. */
  words: number;
  /** A rough cost of an item, which decides whether sharing pays and how large a chunk is. */
  nanoseconds: number;
  run: Kernel;
}

type JobName = "correct" | "correctEarly" | Exclude<keyof Kernels, "update" | "updateEarly" | "detect" | NotAJob>;
type NotAJob =
  | "measureOutside"
  | "troubleAround"
  | "isPhysicalState"
  | "setScratch"
  | "scratchBytes"
  | "mortarBytes"
  | "predictorFlops"
  | "burn";
export type Jobs = Record<JobName, Job>;

/** Every thread makes the same table from its own instance. `clocked` wraps each kernel, for the profiler. */
export function jobsOf(
  kernels: Kernels,
  layout: Layout,
  clocked: (phase: Phase, kernel: Kernel) => Kernel = (_, kernel) => kernel,
): Jobs {
  const { CELL_NODES, CELL_SUBCELLS, FACE_NODES, CHILDREN } = layout;
  const detect = clocked("detection", kernels.detect);
  // The candidates of a chunk are checked while they are still in the cache.
  const thenDetect =
    (update: Kernel): Kernel =>
    (list, count) => {
      update(list, count);
      detect(list, count);
    };
  let id = 0;
  const job = (run: Kernel, nanoseconds: number, words = 1): Job => ({ id: id++, words, nanoseconds, run });
  const node = 5 * layout.SIDES;
  return {
    predict: job(clocked("predictor", kernels.predict), 2 * node * CELL_NODES),
    solveFaces: job(clocked("faces", kernels.solveFaces), 10 * FACE_NODES, 2),
    solveBorders: job(clocked("faces", kernels.solveBorders), 40 * FACE_NODES),
    correct: job(thenDetect(clocked("update", kernels.update)), node * CELL_NODES),
    correctEarly: job(thenDetect(clocked("update", kernels.updateEarly)), node * CELL_NODES),
    limit: job(clocked("subcells", kernels.limit), 3 * node * CELL_SUBCELLS),
    accumulateBorderFluxes: job(clocked("faces", kernels.accumulateBorderFluxes), 10 * FACE_NODES),
    splitStep: job(clocked("update", kernels.splitStep), 10 * CELL_NODES),
    splitStepOnSubcells: job(clocked("update", kernels.splitStepOnSubcells), 20 * CELL_SUBCELLS),
    accumulateSources: job(clocked("update", kernels.accumulateSources), 5),
    commit: job(clocked("update", kernels.commit), 5),
    prepare: job(kernels.prepare, 5),
    measureSpeeds: job(kernels.measureSpeeds, 2),
    assessPolynomials: job(kernels.assessPolynomials, node * CELL_SUBCELLS),
    assessSubcells: job(kernels.assessSubcells, node * CELL_SUBCELLS),
    indicate: job(kernels.indicate, 8 * CELL_NODES),
    refine: job(kernels.refine, 2 * node * CHILDREN * CELL_NODES, 1 + CHILDREN),
    coarsen: job(kernels.coarsen, node * CHILDREN * CELL_NODES, 1 + CHILDREN),
  };
}
