import { expect, test } from "vitest";
import { expandingCloud, expectConservation, expectRest, orderOf, radialSod } from "./physics.js";
import { meanError, referenceDensity, run } from "./runs.js";

// Every run has two tracers, so that few kernels need compiling.
const TRACED = { tracers: ["inner", "outer"] };
const RADIAL = ["sphere", "shell", "axisymmetric", "annulus"];

test.each(RADIAL)("uniform gas stays at rest, with levels and limited cells: %s", (shape) => expectRest(shape));

test.each(RADIAL)("a closed %s keeps its mass, its energy and its tracers", (shape) => expectConservation(shape));

test.each(RADIAL)("an expanding cloud converges at third order: %s", async (shape) => {
  expect(await orderOf(expandingCloud(shape, TRACED), { degree: 2 }, 8)).toBeGreaterThan(2.8);
});

test("a spherical blast matches its reference", async () => {
  const { field } = await run({ ...radialSod("spherical", { cells: 50, levels: 7 }), ...TRACED });
  expect(meanError(field, referenceDensity("spherical-sod"))).toBeLessThan(1e-4);
});
