import { expect, test } from "vitest";
import { Forecast } from "../../orchestrator/cli/progress.js";

const STEPS = 10_000;

/** The forecast at `fraction` over the truth, in a run where a step at f takes `rate(f)` work, each unit in `pace(f)`. */
function overTruth(rate, fraction, { from = 0, pace = () => 1 } = {}) {
  const forecast = new Forecast();
  let [seconds, work, promise] = [0, 1e6 * from];
  for (let step = from * STEPS; step < STEPS; step++) {
    const f = step / STEPS;
    if (f <= fraction) promise = { seconds, left: forecast.secondsLeft({ seconds, fraction: f, work }) };
    work += rate(f);
    seconds += rate(f) * pace(f);
  }
  return promise.left / (seconds - promise.seconds);
}

const growing = (f) => 1 + 7 * f;

test.each([
  ["is steady", () => 3, 0.01],
  ["grows steadily", growing, 0.1],
  ["grows steadily, late in the run", growing, 0.8],
  ["has stopped growing", (f) => growing(Math.min(f, 0.1)), 0.21],
  ["has just jumped", (f) => (f < 0.14 ? 1 : 5), 0.2],
  ["has shrunk", (f) => Math.max(1, 5 - 40 * f), 0.14],
])("the time left is right for a mesh that %s", (_, rate, fraction) => {
  expect(overTruth(rate, fraction)).toBeCloseTo(1, 2);
});

test("at 7% of a growing run, where the pace so far gives a third of the time left, the forecast is within 10%", () => {
  expect(growing(0.07) / growing(1.07 / 2)).toBeLessThan(1 / 3);
  expect(Math.abs(overTruth(growing, 0.07) - 1)).toBeLessThan(0.1);
});

test("a mesh that is shrinking fast is not expected to vanish", () => {
  expect(overTruth((f) => Math.max(1, 2 - 10 * f), 0.1)).toBeCloseTo(1.1, 1);
});

test("a first burst of refinement is not carried on to the end", () => {
  expect(overTruth((f) => 1 + Math.min(f, 0.002) / 0.002, 0.001)).toBeLessThan(6);
});

test("a slow start is forgotten, and a machine that slows is not taken for a growing mesh", () => {
  expect(overTruth(() => 1, 0.1, { pace: (f) => (f < 0.02 ? 9 : 1) })).toBeCloseTo(1, 2);
  expect(overTruth(() => 1, 0.1, { pace: (f) => growing(Math.min(f, 0.1)) })).toBeLessThan(1);
});

test("the forecast of a resumed run ignores the progress of earlier invocations", () => {
  expect(overTruth(growing, 0.6, { from: 0.5 })).toBeCloseTo(1, 2);
});

test("nothing is promised before the run has moved", () => {
  const forecast = new Forecast();
  expect([0, 1].map((seconds) => forecast.secondsLeft({ seconds, fraction: 0, work: seconds }))).toEqual([NaN, NaN]);
});
