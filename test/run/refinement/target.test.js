import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { integrate, resolveProblem, resume, simulate, solveRiemann } from "../../../orchestrator/index.js";
import { packagePath } from "../../../orchestrator/paths.js";
import { checkTarget } from "../../../orchestrator/run/refinement/target.js";
import { scratch } from "../../results/scratch.js";
import { drifting, TUBE } from "./flows.js";

const path = scratch();

/** The mean of |u − exact u| over that of |u|. */
const velocityError = ({ summary, solution }) => summary.error.u.l1 / integrate(solution, "abs(u)");

test("the error of a field is relative to that field, however much of the box is at rest", async () => {
  const problem = { ...TUBE, t_end: 0.05 };
  const result = await simulate(problem, { accuracy: 1e-2, accuracyOf: "u", threads: 1 });
  const { of, met, estimate } = result.summary.accuracy;
  expect({ of, met }).toEqual({ of: "u", met: true });
  expect(velocityError(result)).toBeLessThan(1e-2);
  expect(estimate).toBeLessThan(3 * velocityError(result));
});

test("a column of the history reaches its exact final value", async () => {
  const problem = { ...TUBE, history: { probes: { shocked: 0.77 } } };
  const { summary } = await simulate(problem, { accuracy: 1e-3, accuracyOf: "shocked_p", threads: 1 });
  const exact = solveRiemann({ rho: 1, p: 1 }, { rho: 0.125, p: 0.1 }, 1.4).star.p;
  expect(summary.accuracy.met).toBe(true);
  expect(Math.abs(summary.history.shocked_p / exact - 1)).toBeLessThan(1e-3);
});

test("an isothermal gas's pressure can be measured, and a velocity across the domain only where the gas has it", () => {
  const gas = (initial) => resolveProblem({ ...TUBE, sound_speed: 1, initial, solution: undefined });
  expect(() => checkTarget(gas({ rho: 1 }), "p")).not.toThrow();
  expect(() => checkTarget(gas({ rho: 1, v: "x" }), "v")).not.toThrow();
  expect(() => checkTarget(gas({ rho: 1 }), "v")).toThrow(/no field "v"/);
});

test("resume turns a study to another field, and keeps to it afterwards", async () => {
  const out = path("turned");
  const first = await simulate(TUBE, { accuracy: 1e-2, out, threads: 1 });
  const stopped = (await resume(out, { accuracyOf: "u", budget: 1e-3, threads: 1 })).summary.accuracy;
  expect(stopped).toMatchObject({ of: "u", met: false, estimate: null });
  expect(stopped.reason).toMatch(/three comparable runs.*budget/);
  expect(stopped.runs.map(({ cells }) => cells)).toEqual([first.summary.settings.mesh.cells]);
  const result = await resume(out, { budget: 600, threads: 1 });
  expect(result.summary.accuracy).toMatchObject({ of: "u", met: true });
  expect(velocityError(result)).toBeLessThan(1e-2);
});

test("a stored study of version 2 goes on to the accuracy of its own field", async () => {
  cpSync(packagePath("test", "fixtures", "ladder-2"), path("stored"), { recursive: true });
  const result = await resume(path("stored"), { budget: 600, threads: 1 });
  expect(result.summary.accuracy).toMatchObject({ of: "u", met: true });
  expect(velocityError(result)).toBeLessThan(1e-2);
});

test("resume refuses accuracyOf for a run that had no accuracy", async () => {
  await simulate(TUBE, { degree: 2, cells: 10, out: path("plain"), threads: 1 });
  await expect(resume(path("plain"), { accuracyOf: "u" })).rejects.toThrow(
    /--accuracy-of is for a run with --accuracy/,
  );
});

test("an accuracy that a nearly uniform density meets warns of the variable that varies", async () => {
  const warningsOf = async (problem, options) => {
    const warnings = [];
    await simulate(problem, {
      accuracy: 1e-2,
      degree: 2,
      threads: 1,
      onWarning: (text) => warnings.push(text),
      ...options,
    });
    return warnings;
  };
  // A quarter of a period after it starts from a density wave, a standing sound wave is all velocity.
  const wave = "1e-2 * cos(2 * pi * x)";
  const initial = { rho: `1 + ${wave}`, p: `1 / gamma + ${wave}` };
  const standing = { ...drifting(() => "1", 0.25), initial };
  expect(await warningsOf(standing)).toEqual([expect.stringMatching(/met by the density.*--accuracy-of u\.$/)]);
  expect(await warningsOf(standing, { accuracyOf: "u" })).toEqual([]);
  expect(await warningsOf(TUBE)).toEqual([]);
  expect(await warningsOf(drifting(() => "3", 0.1))).toEqual([]);
});
