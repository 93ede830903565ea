import { builtIn, resolveProblem } from "../../dist/index.js";
import { nanosecondsPerUpdate, timeReached } from "../../dist/profile/trial.js";

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** A trial of a built-in problem: to its end, or over what one thread does in `seconds`. */
export async function trialOf(name, overrides, seconds) {
  const whole = { problem: builtIn(name, overrides), kernel: "simd", threads: 1 };
  return seconds
    ? { ...whole, problem: resolveProblem(whole.problem, { tEnd: await timeReached(whole, seconds) }) }
    : whole;
}

/** Each trial's median nanoseconds per DOF update, over interleaved repeats that follow a warm-up. */
export async function timeInTurn(trials, repeats = 5) {
  const timings = trials.map(() => []);
  for (let repeat = 0; repeat <= repeats; repeat++) {
    for (const [k, trial] of trials.entries()) timings[k].push(await nanosecondsPerUpdate(trial));
  }
  return timings.map((values) => median(values.slice(1)));
}
