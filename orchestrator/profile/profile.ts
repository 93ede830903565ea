import { cpus } from "node:os";
import { sample } from "../analysis/sample.js";
import { buildOf } from "../compiler/build.js";
import { moduleOf } from "../compiler/modules.js";
import { DEFAULT_VARIANT, VARIANTS, variantNamed } from "../compiler/variants.js";
import { InputError } from "../errors.js";
import type { Problem, ProblemInput } from "../problem/types.js";
import { checkOptions, SIMULATE_RULES } from "../run/options.js";
import { simulate } from "../run/simulate.js";
import { loadProblem } from "../setup/load.js";
import { resolveProblem } from "../setup/resolve.js";
import { systemOf } from "../systems/index.js";
import { newState, VELOCITY } from "../systems/state.js";
import { measurePeak } from "./peak.js";
import { breakDown, nanosecondsPerUpdate, type Trial, timeReached } from "./trial.js";
import type { Profile, ProfileOptions, ProfileRow } from "./types.js";

const { kernel, degree, threads, signal, onProgress, checkpointEvery, preset, set, cells, levels } = SIMULATE_RULES;
const { tEnd, cfl, flux, slope, detector } = SIMULATE_RULES;

function listOf([description, holds]: typeof kernel): typeof kernel {
  const each = description === "anything" ? "" : `, each ${description}`;
  return [
    `a list that is not empty${each}`,
    (list: never[]) => Array.isArray(list) && list.length > 0 && list.every(holds),
  ];
}

const RULES: Record<keyof ProfileOptions, typeof kernel> = {
  ...{ preset, set, cells, levels, tEnd, cfl, flux, slope, detector, signal, onProgress },
  kernels: listOf(kernel),
  degrees: listOf(degree),
  threads: listOf(threads),
  repeats: ["a whole number above 0", (count: number) => Number.isInteger(count) && count > 0],
  seconds: checkpointEvery,
};

/** The variants that this Node can run. */
async function availableKernels(problem: Problem): Promise<string[]> {
  const names: string[] = [];
  for (const variant of Object.keys(VARIANTS)) {
    try {
      await moduleOf(buildOf(problem, variant));
      names.push(variant);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return names;
}

/** By dimension, the points along each axis at which two kernels are compared. */
const SAMPLE_POINTS = [20_001, 201, 41];

type Samples = Record<string, Float64Array>;

async function samplesOf({ problem, kernel, threads, signal }: Trial): Promise<Samples> {
  const { solution } = await simulate(problem, { kernel, threads, signal });
  return { ...sample(solution, SAMPLE_POINTS[problem.mesh.cells.length - 1]) } as Samples;
}

/** Density and pressure are measured against their largest values, velocity against the fastest wave, and tracers against 1. */
function largestDifference(ours: Samples, scalar: Samples, problem: Problem): number {
  const largest = (at: (k: number) => number): number =>
    scalar.x.reduce((most, _, k) => Math.max(most, Math.abs(at(k))), 0);
  const system = systemOf(problem);
  const { indices, names } = system;
  const state = newState(system);
  const speed = largest((k) => {
    for (const index of indices) state[index] = Math.abs(scalar[names[index]][k]);
    return Math.max(...system.velocities.map((axis) => system.fastestWave(state, axis)));
  });
  const differences = indices.map((index) => {
    const [a, b] = [ours[names[index]], scalar[names[index]]];
    const scale = VELOCITY.includes(index) ? speed : index < system.firstTracer ? largest((k) => b[k]) : 1;
    return largest((k) => a[k] - b[k]) / scale;
  });
  return Math.max(...differences);
}

function spreadOf(values: number[]): ProfileRow["nanoseconds"] {
  const sorted = values.toSorted((a, b) => a - b);
  const last = sorted.length - 1;
  return { median: (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2, min: sorted[0], max: sorted[last] };
}

/** Compares kernel variants, degrees and thread counts on one problem. Each case is warmed up, then timed in turn with the others. */
export async function profile(
  input: ProblemInput | string = "smooth-waves",
  options: ProfileOptions = {},
): Promise<Profile> {
  checkOptions(options, RULES);
  const { degrees = [undefined], threads = [1], repeats = 5, seconds = 0.3, signal } = options;
  options.kernels?.forEach(variantNamed);
  const problems = degrees.map((degree) =>
    typeof input === "string"
      ? loadProblem(input, { ...options, degree })
      : resolveProblem(input, { ...options, degree }),
  );
  if (problems[0].t_end === 0) throw new InputError("t_end is 0, so there is nothing to time.");
  const kernels = options.kernels ?? (await availableKernels(problems[0]));
  const total = problems.length * kernels.length * threads.length * (repeats + 2);
  let done = 0;
  const count = (): void => options.onProgress?.({ done: ++done, total });

  const cases: { trial: Trial; difference: number; timings: number[] }[] = [];
  for (const whole of problems) {
    const pace = { problem: whole, kernel: DEFAULT_VARIANT, threads: 1, signal };
    const problem =
      options.tEnd === undefined ? resolveProblem(whole, { tEnd: await timeReached(pace, seconds) }) : whole;
    const scalar = await samplesOf({ ...pace, problem, kernel: "scalar" });
    for (const trial of kernels.flatMap((kernel) => threads.map((threads) => ({ problem, kernel, threads, signal })))) {
      // This run is also the case's warm-up.
      cases.push({ trial, difference: largestDifference(await samplesOf(trial), scalar, problem), timings: [] });
      count();
    }
  }

  let peakGflops = 0;
  for (let repeat = 0; repeat < repeats; repeat++) {
    peakGflops = Math.max(peakGflops, await measurePeak());
    for (const { trial, timings } of cases) {
      timings.push(await nanosecondsPerUpdate(trial));
      count();
    }
  }

  const rows: ProfileRow[] = [];
  for (const { trial, difference, timings } of cases) {
    const { kernel, threads, problem } = trial;
    const setting = { kernel, degree: problem.scheme.degree, threads, time: problem.t_end };
    rows.push({ ...setting, nanoseconds: spreadOf(timings), ...(await breakDown(trial)), difference });
    count();
  }
  return {
    format: 1,
    problem: problems[0].name,
    processor: cpus()[0]?.model ?? "unknown",
    node: process.version,
    peakGflops,
    rows,
  };
}
