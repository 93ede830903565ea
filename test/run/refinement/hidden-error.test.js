import { expect, test } from "vitest";
import { simulate } from "../../../orchestrator/index.js";
import { drivenDensity, refine } from "./flows.js";

test("coarse runs that all lose a driven wave agree, but estimate their error from what enters", async () => {
  const problem = drivenDensity((t) => `1 + 0.01 * sin(2 * pi * 3000 * ${t})`);
  const [stop, estimates] = [new AbortController(), []];
  const onLadder = ({ runs, estimate }) => runs.length > 1 && estimates.push(estimate) > 1 && stop.abort();
  const study = simulate(problem, { accuracy: 1e-3, degree: 2, threads: 1, onLadder, signal: stop.signal });
  await expect(study).rejects.toThrow(/abort/);
  // The wave fills 0.8 of the box, and the mean of |sin| is 2 / pi.
  const lost = (0.01 * 0.8 * 2) / Math.PI;
  for (const estimate of estimates) expect(Math.abs(Math.log(estimate / lost))).toBeLessThan(Math.log(1.5));
});

test("a single jump that enters through a side needs no more runs than one in the initial data", async () => {
  const problem = drivenDensity((t) => `(${t} > 0.1 ? 2 : 1)`);
  const { met, truth, runs } = await refine({ problem, accuracy: 1e-3 });
  expect([met, truth < 1e-3, runs.length]).toEqual([true, true, 3]);
});
