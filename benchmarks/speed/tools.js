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

/** Each entry's results. The repeats are interleaved, so that a slow spell of the machine falls on all alike. */
export async function inTurn(entries, repeats, measure) {
  const results = entries.map(() => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [k, entry] of entries.entries()) results[k].push(await measure(entry, repeat));
  }
  return results;
}

/** Each trial's median nanoseconds per DOF update, after a warm-up. */
export async function timeInTurn(trials, repeats = 3) {
  return (await inTurn(trials, repeats + 1, nanosecondsPerUpdate)).map((values) => median(values.slice(1)));
}
