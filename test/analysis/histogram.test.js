import { expect, test } from "vitest";
import { amplitudeHistogram } from "../../orchestrator/analysis/histogram.js";
import { packagePath } from "../../orchestrator/paths.js";
import { simulate } from "../../orchestrator/run/simulate.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { still } from "./flows.js";

const REFERENCE = packagePath("benchmarks", "reference", "shu-osher.csv");
const window = { x: [-1.5, 3] };

test("the Shu-Osher reference has 4.92 bits in 32 bins, and 5.24 in 40", () => {
  const { entropy, range } = amplitudeHistogram(REFERENCE, { window });
  expect(entropy).toBeCloseTo(4.92, 2);
  expect(range).toEqual([expect.closeTo(1.349, 3), expect.closeTo(1.682, 3)]);
  expect(amplitudeHistogram(REFERENCE, { window, bins: 40 }).entropy).toBeCloseTo(5.24, 2);
});

test("degree 4 on 400 cells with HLLC and MC is within 0.05 bits of the reference", async () => {
  const settings = { degree: 4, cells: 400, levels: 0, flux: "hllc", slope: "mc", threads: 1 };
  const { solution } = await simulate(builtIn("shu-osher"), settings);
  for (const range of [undefined, amplitudeHistogram(REFERENCE, { window }).range]) {
    expect(Math.abs(amplitudeHistogram(solution, { window, range }).entropy - 4.92)).toBeLessThan(0.05);
  }
});

test.each([1, 2])("in %dD a ramp fills its bins evenly, however the mesh is refined", (dimension) => {
  const domain = dimension === 2 ? { x: [0, 1], y: [0, 3] } : { x: [0, 1] };
  const problem = bareProblem({ domain, cells: [3, 3], levels: 3 });
  const ramp = syntheticSolution(
    problem,
    still((x) => 1 + x),
    { split: ({ x }) => x < 0.3 },
  );
  const { probabilities, entropy } = amplitudeHistogram(ramp, { bins: 8 });
  expect(probabilities).toEqual(Array(8).fill(expect.closeTo(1 / 8, 4)));
  expect(entropy).toBeCloseTo(3, 5);
  const clipped = amplitudeHistogram(ramp, { bins: 2, range: [1.25, 1.5], window: { x: [0, 0.5] } });
  expect([...clipped.probabilities, clipped.outside]).toEqual([0.75, 0.25, 0.5].map((p) => expect.closeTo(p, 3)));
});

test("a uniform field has no entropy, and bad bins or windows are refused", () => {
  const solution = syntheticSolution(
    bareProblem(),
    still(() => 0.3),
  );
  for (const field of ["rho", "u"]) expect(amplitudeHistogram(solution, { field }).entropy).toBe(0);
  expect(() => amplitudeHistogram(solution, { bins: 0 })).toThrow(/bins is 0/);
  expect(() => amplitudeHistogram(solution, { window: { x: [2, 3] } })).toThrow(/lies outside/);
  expect(() => amplitudeHistogram(solution, { window: { x: [1, 0] } })).toThrow(/the lower first/);
});
